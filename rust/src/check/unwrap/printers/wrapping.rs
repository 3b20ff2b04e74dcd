//! Lines that a printer has broken to fit a terminal.

use super::pattern::regex;

/// GAP ends a line with a backslash, even in the middle of a number. The joined line is followed
/// by empty ones, so that later lines keep their numbers.
pub fn backslashes(text: &str) -> String {
    let (mut plain, mut joined) = (String::with_capacity(text.len()), 0);
    for line in text.split_inclusive('\n') {
        // Comments and LaTeX have backslashes of their own.
        match line.strip_suffix("\\\n").filter(|start| !start.contains(['\\', '#', '%'])) {
            Some(start) => {
                plain.push_str(start);
                joined += 1;
            }
            None => {
                plain.push_str(line);
                plain.push_str(&"\n".repeat(std::mem::take(&mut joined)));
            }
        }
    }
    plain
}

/// Octave, R and pandas print a wide table as blocks of columns, one below the other and each
/// under a heading. Put the blocks side by side again.
pub fn column_blocks(text: &str) -> String {
    let octave = r" *Columns? \d[\w :]*";
    let r = r"(?: +(?:\[,\d+\]|[VX]\d+))+ *";
    let pandas = r"  .*  \\";
    let heading = regex(&format!("^(?:{octave}|{r}|{pandas})$"));
    let is_heading =
        |line: &str| line.contains(['C', '[', 'V', 'X', '\\']) && heading.is_match(line);

    let lines = Vec::from_iter(text.split('\n'));
    let is_blank = |at: usize| lines[at].trim().is_empty();
    let Some(first) = lines.iter().position(|line| is_heading(line)) else { return text.into() };
    let filled = Vec::from_iter((first..lines.len()).filter(|&at| !is_blank(at)));
    // A block has its heading and at least one row.
    let begins_block = |&at: &usize| is_heading(lines[at]) || is_blank(at - 1);
    let Some(more_rows) = filled.iter().skip(2).position(begins_block) else { return text.into() };

    let cells = |&at: &usize| Vec::from_iter(lines[at].split_whitespace());
    let mut blocks = filled.chunks_exact(2 + more_rows);
    let first_block = blocks.next().unwrap_or_default();
    let mut rows = Vec::from_iter(first_block.iter().map(cells));
    let mut plain = Vec::from_iter(lines.iter().map(|line| line.to_string()));
    for block in blocks {
        let more = Vec::from_iter(block.iter().map(cells));
        // R and pandas repeat the label of each row.
        let has_labels = !more[0][0].starts_with("Column");
        if has_labels && rows.iter().zip(&more).skip(1).any(|(row, more)| row[0] != more[0]) {
            break;
        }
        for (index, (row, more)) in rows.iter_mut().zip(more).enumerate() {
            row.extend(&more[usize::from(has_labels && index > 0)..]);
        }
        block.iter().for_each(|&at| plain[at].clear());
    }
    for (&at, mut row) in first_block.iter().zip(rows) {
        row.retain(|&cell| cell != "\\");
        plain[at] = row.join(" ");
    }
    plain.join("\n")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn continued_lines_are_joined_and_later_ones_keep_their_numbers() {
        assert_eq!(backslashes("10\\\n01\n0 \\\\\n1"), "1001\n\n0 \\\\\n1");
    }

    #[test]
    fn blocks_of_columns_are_put_side_by_side() {
        let r = "  [,1]\n[1,] 1\n[2,] 2\n  [,2]\n[1,] 3\n[2,] 4";
        assert_eq!(column_blocks(r), "[,1] [,2]\n[1,] 1 3\n[2,] 2 4\n\n\n");
        let octave = " Columns 1 and 2:\n\n 3 4\n\n Column 3:\n\n 1";
        assert_eq!(column_blocks(octave), "Columns 1 and 2: Column 3:\n\n3 4 1\n\n\n\n");
    }

    #[test]
    fn a_table_with_other_rows_is_no_block_of_the_first() {
        let text = " V1\na 1\nb 2\n V1\nc 3\nd 4";
        assert_eq!(column_blocks(text).trim_start(), text.trim_start());
    }
}
