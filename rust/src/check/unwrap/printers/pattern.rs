//! Rewriting text by regular expressions.

use regex_lite::Regex;

pub fn regex(pattern: &str) -> Regex {
    Regex::new(pattern).expect("each printer's test compiles its patterns")
}

/// Replace every match. `^` and `$` stand for the ends of a line, and `${1}` for the first group.
pub fn rewrite(text: &str, pattern: &str, replacement: &str) -> String {
    regex(&format!("(?m){pattern}")).replace_all(text, replacement).into_owned()
}
