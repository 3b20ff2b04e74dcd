//! Tables in HTML.

use regex_lite::Captures;

use super::pattern::{regex, rewrite};

/// Each `<tr>` becomes one line with tabs between its cells, and the other tags go.
pub fn table(text: &str) -> String {
    let cell = regex(r"(?s)<t[dh]\b[^<>]*>(.*?)</t[dh]>");
    let as_line = |row: &Captures<'_>| {
        let cells = cell.captures_iter(&row[0]).map(|cell| cell[1].replace('\n', " "));
        let line_ends = row[0].matches('\n').count().max(1);
        Vec::from_iter(cells).join("\t") + &"\n".repeat(line_ends)
    };
    let rows = regex(r"(?s)<tr\b.*?</tr>").replace_all(text, as_line);
    rewrite(&rows, r"</?[a-zA-Z][^<>\n]*>", "")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_row_is_a_line() {
        let text = "<table border=\"1\"><tr>\n<th>0</th>\n<td><b>101</b></td></tr></table>";
        assert_eq!(table(text), "0\t101\n\n");
    }
}
