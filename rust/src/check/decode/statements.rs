//! Holding what the text states against the listing.

use memchr::memmem;

use crate::check::bits::{block_size, cycle_size, shorten, to_combination, to_text};
use crate::check::error::{Result, refuse};
use crate::check::judge::Listing;
use crate::check::plan::{Form, meanings};
use crate::check::table::prose::{Prose, Statement, Topic};
use crate::check::verdict::{Fault, Kind, Verdict};
use crate::check::words::{Cause, Note};

/// Comments with more combinations than this remark on single steps, and state no start.
const MAX_REMARKED_STARTS: usize = 3;

/// A statement that may be of the start.
#[derive(Debug)]
pub struct StatedStart {
    is_called_start: bool,
    pub line: u64,
    /// The bits that it may mean. A list of other numbers has none.
    pub meanings: Vec<Vec<u8>>,
}

pub fn stated_starts(prose: &Prose, form: Form) -> Vec<StatedStart> {
    let has_meaning = |statement: &&Statement| !meanings(statement, form.n).is_empty();
    let remarks = prose.statements.iter().filter(|it| it.topic == Topic::Remark);
    let remarks_count =
        form.spelling.is_steps() && remarks.filter(has_meaning).count() <= MAX_REMARKED_STARTS;
    let counts = |statement: &&Statement| match statement.topic {
        Topic::Start => true,
        Topic::List => statement.is_long_list() || has_meaning(statement),
        Topic::Remark => remarks_count && has_meaning(statement),
        Topic::N | Topic::Count | Topic::Shift => false,
    };
    let start = |statement: &Statement| StatedStart {
        is_called_start: statement.topic == Topic::Start,
        line: statement.line,
        meanings: meanings(statement, form.n),
    };
    prose.statements.iter().filter(counts).map(start).collect()
}

/// Hold each stated start against the real one. The first may be a fault of the listing. The
/// others must be rotations of it, which is where blocks begin.
pub fn check_starts(prose: &mut Prose, form: Form, listing: &mut Listing) -> Result<Option<Fault>> {
    for (index, stated) in stated_starts(prose, form).into_iter().enumerate() {
        listing.start_at(&stated.meanings, stated.line)?;
        let mirrored = stated.meanings.iter().map(|bits| bits.iter().rev().copied().collect());
        let meanings = mirrored.filter(|_| form.pivot_last).chain(stated.meanings.clone());
        let starts = Vec::from_iter(meanings.filter_map(|bits| to_combination(&bits)));
        let fits = |start: &Vec<u8>| {
            listing
                .start()
                .is_some_and(|real| real == start || (index > 0 && is_rotation(start, real)))
        };
        if starts.iter().any(fits) {
            prose.notes.extend((index == 0).then_some(Note::Start { line: stated.line }));
            continue;
        }
        let is_steps = form.spelling.is_steps();
        if index > 0 || stated.meanings.is_empty() || !(is_steps || stated.is_called_start) {
            return refuse(stated.line, Cause::StrayNumbers);
        }
        let (kind, problem) = if starts.is_empty() {
            (Kind::Weight, "lies outside the middle levels")
        } else if is_steps {
            return refuse(stated.line, Cause::StartsDiffer);
        } else if listing.count() + 1 == cycle_size(form.n) {
            return refuse(stated.line, Cause::StartMayBeFirstItem);
        } else {
            (Kind::NotAdjacent, "is not the first item")
        };
        let start = shorten(&to_text(&stated.meanings[0]));
        let reason = format!("the stated start {start} {problem}");
        return Ok(Some(Fault::new(kind, 0, reason).on(stated.line)));
    }
    Ok(None)
}

fn is_rotation(combination: &[u8], other: &[u8]) -> bool {
    combination.len() == other.len()
        && memmem::find(&other[1..].repeat(2), &combination[1..]).is_some()
}

pub fn stated_shift(prose: &Prose) -> Option<usize> {
    let statement = prose.statements.iter().find(|it| it.topic == Topic::Shift)?;
    Some(statement.values[0] as usize)
}

/// The sizes of what was read.
#[derive(Clone, Copy, Debug)]
pub struct Sizes {
    pub items: u64,
    pub rows: u64,
    /// The bits with which an item is written.
    pub width: u64,
}

/// Refuse a valid listing whose stated n, count or shift is not its own.
pub fn check_sizes(prose: &Prose, verdict: &Verdict, sizes: Sizes) -> Result<()> {
    let (n, shift) = (verdict.n as u64, verdict.shift.map(|shift| shift as u64));
    // People also say n for the number of bits or of items, and "size" for any of these.
    let meant_by_n = [n, sizes.width, sizes.items, verdict.steps];
    let widths = [n, n + 1, 2 * n + 1, 2 * n + 2];
    let counts = [sizes.items, sizes.rows, verdict.steps, block_size(verdict.n)];
    let misstated = prose.statements.iter().filter_map(|statement| {
        let stated = statement.values[0];
        let (subject, real) = match statement.topic {
            Topic::N if !meant_by_n.contains(&stated) => ("n", Some(n)),
            Topic::Count if !counts.contains(&stated) && !widths.contains(&stated) => {
                ("count", Some(sizes.items))
            }
            Topic::Shift if stated != shift.unwrap_or(0) => ("shift", shift),
            _ => return None,
        };
        Some((statement.line, Cause::Misstated { subject, stated, real }))
    });
    misstated.min_by_key(|(line, _)| *line).map_or(Ok(()), |(line, cause)| refuse(line, cause))
}

#[cfg(test)]
mod tests {
    use crate::check::testing::*;

    #[test]
    fn a_stated_start_must_fit_wherever_it_stands() {
        assert_eq!(outcome(&format!("{}# start: 100011", lines([FLIPS]))), "valid");
        assert_eq!(outcome(&format!("{}# start: 110001", lines([FLIPS]))), "weight 2");
        assert_eq!(outcome(&format!("{}start: 110001", lines(subsets()))), "not-adjacent 0");
    }

    #[test]
    fn stated_sizes_must_agree() {
        assert_eq!(outcome(&format!("n = 2, shift 1\n{}20 steps", lines(subsets()))), "valid");
        for (text, cause) in
            [("n = 3", "n is 2"), ("shift 2", "shift is 1"), ("total: 9", "count is 20")]
        {
            assert!(refusal(&format!("{}{text}", lines(subsets()))).contains(cause));
        }
    }
}
