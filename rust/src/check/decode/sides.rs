//! Holding the columns beside the items to their roles.

use crate::check::bits::{block_size, cycle_size};
use crate::check::plan::{Role, Side};
use crate::check::table::number::NO_VALUE;
use crate::check::verdict::{Fault, Kind};
use crate::check::words::Note;

/// What is known of a row once its items are read.
#[derive(Clone, Copy, Debug)]
pub struct RowFacts {
    pub line: u64,
    /// The index of its last combination.
    pub index: u64,
    /// The flip that leads to that combination, if any does.
    pub flip: Option<u32>,
    /// The items in the row before it.
    pub items_above: u64,
}

/// What a column of flips says about the step after the last row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Closing {
    Flip(u32),
    NoPosition { value: u64 },
}

/// One column, as the rows go by.
#[derive(Debug)]
pub struct Watch<'a> {
    side: &'a Side,
    n: usize,
    has_begun: bool,
    first: Option<u64>,
    last: Option<u64>,
    /// The first row at which it breaks with its role.
    broken_at: Option<RowFacts>,
}

impl<'a> Watch<'a> {
    pub fn new(side: &'a Side, n: usize) -> Self {
        Self { side, n, has_begun: false, first: None, last: None, broken_at: None }
    }

    pub fn side(&self) -> &'a Side {
        self.side
    }

    /// Take the cell of the next row, which may lack one.
    pub fn take(&mut self, value: Option<u64>, row: RowFacts) {
        if !self.has_begun {
            (self.has_begun, self.first) = (true, value);
        }
        let holds = match (self.side.role, row.flip) {
            (Role::RowNumbers, _) => self.counts_on(value, row.items_above),
            (Role::Flips(naming), Some(flip)) => {
                let stated = if naming.leads_out { self.last } else { value };
                stated == Some(naming.name(flip, self.n))
            }
            _ => true,
        };
        if !holds {
            self.broken_at.get_or_insert(row);
        }
        self.last = value;
    }

    /// A count goes on by one or by the items of a row, and may begin again, as with each block.
    fn counts_on(&self, value: Option<u64>, items_above: u64) -> bool {
        let Some((value, last)) = value.zip(self.last) else { return true };
        Some(value) == self.first || [1, items_above].contains(&value.wrapping_sub(last))
    }

    /// The line at which row numbers stop counting.
    pub fn broken_count(&self) -> Option<u64> {
        self.broken_at.filter(|_| self.side.role == Role::RowNumbers).map(|row| row.line)
    }

    /// The first flip that does not agree with the combinations.
    pub fn fault(&self) -> Option<Fault> {
        let row = self.broken_at.filter(|_| self.side.role != Role::RowNumbers)?;
        let reason = format!("the flip in {} does not lead to this item", self.side.title);
        Some(Fault::new(Kind::NotAdjacent, row.index, reason).on(row.line))
    }

    /// The flip that closes a listing of so many combinations. Only a whole cycle or block has
    /// one: a flip never stands in for a combination that is missing.
    pub fn closing(&self, count: u64) -> Option<Closing> {
        let Role::Flips(naming) = self.side.role else { return None };
        let (is_cycle, is_block) = (count == cycle_size(self.n), count == block_size(self.n));
        let value = match naming.leads_out {
            true => self.last.filter(|_| is_cycle || is_block)?,
            false => self.first.filter(|_| is_cycle)?,
        };
        let flip = (1..=2 * self.n as u32 + 1).find(|&flip| naming.name(flip, self.n) == value);
        // Programs write 0, -1 or NaN where they have no flip.
        let is_placeholder = value == 0 || value == NO_VALUE;
        flip.map(Closing::Flip).or((!is_placeholder).then_some(Closing::NoPosition { value }))
    }

    pub fn note(&self) -> Note {
        let title = self.side.title.clone();
        match self.side.role {
            Role::RowNumbers => Note::RowNumbers { title },
            Role::Flips(naming) => Note::FlipColumn { title, naming: naming.to_string() },
            Role::SetAside => Note::SetAside { title },
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::check::testing::*;

    fn table(flips: &[u64]) -> String {
        let row = |(string, flip)| format!("{string},{flip}\n");
        strings().iter().zip(flips).map(row).collect()
    }

    #[test]
    fn a_flip_does_not_stand_in_for_a_missing_combination() {
        assert_eq!(outcome(&table(&FLIPS)), "valid");
        assert_eq!(outcome(&table(&FLIPS[..19])), "short 19");
    }

    #[test]
    fn every_flip_must_agree_and_the_last_must_close() {
        for (at, wrong, fault) in [
            (7, 1, "not-adjacent 8"),
            (19, 3, "not-closed 20"),
            (19, 9, "not-closed 20"),
            (19, 0, "valid"),
        ] {
            let mut flips = FLIPS;
            flips[at] = wrong;
            assert_eq!(outcome(&table(&flips)), fault);
        }
    }

    #[test]
    fn row_numbers_may_begin_again_but_not_jump() {
        assert_eq!(outcome(&each_step(|at| format!("{}: {}", at % 4, FLIPS[at]))), "valid");
        let jumps = each_step(|at| format!("{}: {}", at + at / 9, FLIPS[at]));
        assert!(refusal(&jumps).starts_with("line 10: column 1 does not count on"));
    }
}
