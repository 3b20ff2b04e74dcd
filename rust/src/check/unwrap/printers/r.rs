//! What R prints.

use regex_lite::Captures;

use super::matrix::rows_of_columns;
use super::pattern::{regex, rewrite};

/// Each element of a list stands under its number: `[[2]]`, and then `[1] 0 4 5`.
pub fn list(text: &str) -> String {
    rewrite(text, r"^\[\[(\d+)\]\]\n *\[1\]", "\n${1}:")
}

/// The columns of a matrix are called `[,1]`, `[,2]` and so on.
pub fn matrix_header(text: &str) -> String {
    rewrite(text, r"\[,(\d+)\]", "V${1}")
}

/// `dput` writes a matrix as one vector, column by column, and then its size.
pub fn dput_matrix(text: &str) -> String {
    let matrix = regex(r"structure\(c\(([^()]*)\),\s*\.?[dD]im = c\((\d+)L?,\s*(\d+)L?\)\)");
    let as_rows = |found: &Captures<'_>| {
        let cells = Vec::from_iter(found[1].split(',').map(str::trim));
        rows_of_columns(&cells, &found[2], &found[3]).unwrap_or_else(|| found[0].into())
    };
    matrix.replace_all(text, as_rows).into_owned()
}

/// Every vector begins with `[1]`. Only a count that goes on, as in `[27]`, numbers the rows.
pub fn vectors(text: &str) -> String {
    let index = regex(r"(?m)^ *\[(\d+)\] ");
    if index.captures_iter(text).any(|found| &found[1] != "1") {
        return text.into();
    }
    index.replace_all(text, "").into_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_list_has_numbered_rows() {
        assert_eq!(list("[[1]]\n[1] 0 3\n\n[[2]]\n[1] 1 3"), "\n1: 0 3\n\n\n2: 1 3");
    }

    #[test]
    fn a_matrix_has_named_columns() {
        assert_eq!(matrix_header(" [,1] [,2]\n[1,] 0 3"), " V1 V2\n[1,] 0 3");
    }

    #[test]
    fn dput_gives_the_columns_of_a_matrix() {
        let text = "structure(c(0, 1, 0,\n3, 3, 1), dim = c(3L, 2L))";
        assert_eq!(dput_matrix(text), "[0 3] [1 3] [0 1] ");
    }

    #[test]
    fn only_an_index_that_goes_on_is_kept() {
        assert_eq!(vectors("[1] 0 3\n[1] 1 3"), "0 3\n1 3");
        assert_eq!(vectors("[1] 3 4\n[3] 1 3"), "[1] 3 4\n[3] 1 3");
    }
}
