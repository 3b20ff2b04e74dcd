//! What Octave and MATLAB print and save.

use regex_lite::Captures;

use super::matrix::rows_of_columns;
use super::pattern::{regex, rewrite};

/// Each cell of a row or a column of cells follows its place: `[2,1] = 0101`.
pub fn cell_array(text: &str) -> String {
    rewrite(text, r"^ *\[(?:(\d+),1|1,(\d+))\] =( .+)", "(${1}${2}:${3})")
}

/// A saved matrix of integers is its size, and then one cell on each line, column by column.
pub fn integer_matrix(text: &str) -> String {
    let matrix = regex(r"# ndims: 2\n *(\d+) (\d+)\n((?: *\d+\n)+)");
    let as_rows = |found: &Captures<'_>| {
        let cells = Vec::from_iter(found[3].split_whitespace());
        match rows_of_columns(&cells, &found[1], &found[2]) {
            Some(rows) => format!("\n\n{rows}{}", "\n".repeat(cells.len())),
            None => found[0].into(),
        }
    };
    matrix.replace_all(text, as_rows).into_owned()
}

/// One number stands some lines below its name, where it would pass for an item.
pub fn scalars(text: &str) -> String {
    let saved = rewrite(text, r"^# name: (\w+)\n# type: scalar\n", "\n\n${1} = ");
    rewrite(&saved, r"^(\w+ =)(\n\n *)(\d+\n(?:\n|\z))", "${2}${1} ${3}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cells_are_numbered_rows() {
        assert_eq!(cell_array("  [1,1] = 101\n  [2,1] = 100"), "(1: 101)\n(2: 100)");
    }

    #[test]
    fn an_integer_matrix_is_stored_by_columns() {
        assert_eq!(integer_matrix("# ndims: 2\n 2 2\n 0\n 1\n 3\n 3\n").trim(), "[0 3] [1 3]");
    }

    #[test]
    fn a_scalar_joins_its_name() {
        assert_eq!(scalars("# name: n\n# type: scalar\n3\n"), "\n\nn = 3\n");
        assert_eq!(scalars("n =\n\n  3\n\nf =\n\n 1\n 3\n"), "\n\n  n = 3\n\nf =\n\n 1\n 3\n");
    }
}
