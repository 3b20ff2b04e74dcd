//! What the rules know besides the cells.

use crate::check::options::Known;
use crate::check::table::Medium;

#[derive(Clone, Copy, Debug)]
pub struct Hints<'a> {
    pub medium: Medium,
    /// What the user named, which always stands.
    pub form: Option<Known>,
    pub column: Option<&'a str>,
    pub n: Option<usize>,
    pub has_start: bool,
}

impl Hints<'_> {
    /// Whether the digits of a cell were written one by one, so that each may mean something.
    pub fn has_digits(&self) -> bool {
        self.medium != Medium::Array
    }
}
