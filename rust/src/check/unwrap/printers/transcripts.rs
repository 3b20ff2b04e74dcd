//! What people and interactive programs put before a value.

use super::pattern::rewrite;

/// The prompts of PARI (`%1 =`) and Maxima (`(%o1)`), SQL's `INSERT`, the name that pandas gives
/// an index that was saved twice, and the range that R's `str` prints.
pub fn prompts(text: &str) -> String {
    let text = rewrite(text, r"^(?:INSERT INTO [^\n]*? VALUES|%\d+ =|\(%o\d+\))|\[1:\d+\]", "");
    rewrite(&text, r"^Unnamed: 0,", ",")
}

/// A row number such as `#7` begins no comment.
pub fn hash_numbers(text: &str) -> String {
    rewrite(text, r"^( *)#(\d+):?( +[\d({\[])", "${1}${2}:${3}")
}

/// A number such as `2.` alone above a block of rows is a heading, and no item.
pub fn numbered_headings(text: &str) -> String {
    let is_heading = |line: &str| {
        let number = line.trim().strip_suffix(['.', ':', ')']).unwrap_or_default();
        !number.is_empty() && number.bytes().all(|byte| byte.is_ascii_digit())
    };
    let has_several_numbers = |line: &str| {
        let numbers = line.split(|sign: char| !sign.is_ascii_digit());
        numbers.filter(|number| !number.is_empty()).nth(1).is_some()
    };
    let mut lines = text.split_inclusive('\n').peekable();
    let mut plain = String::with_capacity(text.len());
    while let Some(line) = lines.next() {
        if is_heading(line) && lines.peek().is_some_and(|next| has_several_numbers(next)) {
            plain.push_str(&format!("block {}\n", line.trim().trim_end_matches(['.', ':', ')'])));
        } else {
            plain.push_str(line);
        }
    }
    plain
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn prompts_go() {
        assert_eq!(prompts("INSERT INTO t VALUES(1);\n%2 = [3]\nUnnamed: 0,a"), "(1);\n [3]\n,a");
    }

    #[test]
    fn a_hash_before_a_row_number_goes() {
        assert_eq!(hash_numbers("#1 0101\n#2 is odd"), "1: 0101\n#2 is odd");
    }

    #[test]
    fn a_number_above_rows_is_a_heading() {
        assert_eq!(numbered_headings("1.\n0 3\n2.\n3.\n"), "block 1\n0 3\n2.\n3.\n");
    }
}
