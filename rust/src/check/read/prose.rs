//! The lines that hold no items, and what they state: n, a count, the shift or the start.

use super::form::{digits, subset};
use super::number::is_bit_string;
use super::row::{MARKS, Row, counts_up, has_word, show, unreadable};
use crate::check::bits::{MASK_N, from_mask, to_combination};
use crate::check::verdict::{Result, refuse};

const MAX_RUNNING: usize = 100;
/// The most lines that are named in notes. Of so many statements on one topic, some disagree.
const MAX_KEPT: usize = 32;
const STARTS: &str = "start init first begin origin x0 v0";
const ENDS: &str = "end ends ending last final stop stops";
const SIZES: &str = "count total length len size steps rows items";
const COUNTED: &str = "steps rows items flips swaps combinations vertices subsets edges";

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Topic {
    /// What its label calls the start.
    Start,
    /// Bits or a list under any other label, which are the start if they have the size of one.
    Item,
    /// The same in a comment.
    Remark,
    N,
    Count,
    Shift,
}

/// A topic, the line, and the numbers or bits.
pub type Statement = (Topic, u64, Vec<u64>);

#[derive(Clone, Default)]
pub struct Prose {
    pub statements: Vec<Statement>,
    pub notes: Vec<String>,
    /// The lines since the last item.
    pub running: usize,
    lines: usize,
}

pub fn is_start(word: &str) -> bool {
    STARTS.split(' ').any(|stem| word.starts_with(stem))
}

/// The bits that a stated start may mean at `n`. Those that are written as bits have any weight.
pub fn meanings((topic, _, values): &Statement, n: usize) -> Vec<Vec<u8>> {
    let (count, width) = (values.len(), 2 * n + 2);
    if count >= 3 && values.iter().all(|&bit| bit <= 1) {
        let fits = (count - 1) / 2 == n || *topic == Topic::Start;
        return Vec::from_iter(fits.then(|| values.iter().map(|&bit| bit as u8).collect()));
    }
    let meaning = |base| {
        let mut bits = vec![0; width - usize::from(count == n && n > 1)];
        match values[..] {
            [mask] if n <= MASK_N && mask >> (width - 1) <= 1 => from_mask(mask, &mut bits),
            _ => subset(values.iter().copied(), base, &mut bits).ok()?,
        }
        to_combination(&bits)
    };
    [0, 1].into_iter().filter_map(meaning).collect()
}

/// What a row states, and by how many its other numbers outnumber its letters.
pub fn statements(row: &Row) -> (Vec<Statement>, isize) {
    let gap = |place| String::from_utf8_lossy(row.gap(place)).replace(['_', '.'], " ");
    let is_cut = |&place: &usize| has_word(row.gap(place)) || row.gap(place).contains(&b':');
    let is_among = |word: &str, words: &str| words.split(' ').any(|other| other == word);
    let (mut found, mut label, mut from) = (Vec::new(), String::new(), 0);
    let mut loose = -(gap(row.cells.len()).replace(MARKS, "").len() as isize);
    for to in (1..row.cells.len()).filter(is_cut).chain(row.cells.last().map(|_| row.cells.len())) {
        loose -= gap(from).replace(MARKS, "").len() as isize;
        label =
            if has_word(row.gap(from)) { gap(from) } else { show(label.as_bytes()) + &gap(from) };
        let (before, after) = (label.to_lowercase(), gap(to).to_lowercase());
        let last = before.trim_matches(MARKS).rsplit(MARKS).next().unwrap_or("");
        let next = after.trim_start().split(MARKS).next().unwrap_or("");
        let words = if last.is_empty() { &after } else { &before }.split(MARKS);
        let (is_named, is_start) = (is_start(last), words.clone().any(is_start));
        let is_label = label.trim_end_matches([' ', '(']).ends_with(':');
        let (cells, item) =
            (&row.cells[from..to], if is_start { Topic::Start } else { Topic::Item });
        let values = cells.iter().map(|cell| cell.value);
        let is_list = match label.ends_with('(') {
            true => cells.len() + usize::from(is_start) >= 3,
            false => {
                from + usize::from(!last.is_empty()) > 0 && cells.len() + usize::from(is_start) >= 4
            }
        };
        let is_lone = cells.len() == 1 && cells[0].value < u64::MAX;
        let string = cells.iter().map(|cell| row.text_of(cell)).rfind(|text| is_bit_string(text));
        let mut state = |topic, values| found.push((topic, cells[0].line, values));
        match last {
            "n" if is_lone && is_label && label.contains('N') => {
                state(Topic::Count, values.collect())
            }
            "n" if is_lone && is_label => state(Topic::N, values.collect()),
            "shift" if is_lone => state(Topic::Shift, values.collect()),
            _ if !is_start && words.clone().any(|word| is_among(word, ENDS)) && cells.len() < 4 => {
            }
            _ if is_list && (is_start || label.ends_with('(') || !counts_up(values.clone())) => {
                state(item, values.collect())
            }
            _ if cells.len() < 3 && string.is_some() => {
                state(item, digits(string.unwrap_or(&[])).collect())
            }
            _ if is_lone && is_label && is_among(last, SIZES) => {
                state(Topic::Count, values.collect())
            }
            _ if is_lone && is_among(next, COUNTED) && !after.contains(':') => {
                state(Topic::Count, values.collect())
            }
            _ if cells.len() == 1 && cells[0].value > 1 && is_label && is_named => {
                state(item, values.collect())
            }
            _ if cells.len() >= 3 && counts_up(values) => {}
            _ => loose += cells.len() as isize,
        }
        from = to;
    }
    (found, loose)
}

impl Prose {
    /// Set a row aside as prose, which has no more loose numbers than letters.
    pub fn hear(&mut self, row: &Row) -> Result<()> {
        let (found, loose) = statements(row);
        (self.running, self.lines) = (self.running + 1, self.lines + 1);
        if loose > 0 || self.running > MAX_RUNNING {
            return refuse(row.line, unreadable(&row.key));
        }
        found.into_iter().for_each(|statement| self.state(statement));
        self.notes.truncate(MAX_KEPT);
        let text = show(&row.text)
            .split(MARKS)
            .filter(|word| !word.is_empty())
            .collect::<Vec<_>>()
            .join(" ");
        self.notes.push(match self.notes.len() {
            MAX_KEPT => format!("in all, {} lines are set aside as text", self.lines),
            _ => format!("line {} is set aside as text: {text:?}", row.line),
        });
        Ok(())
    }

    pub fn hear_comment(&mut self, comment: &[u8], line: u64) {
        let mut row = Row::default();
        row.push_text(comment, line);
        for (topic, line, values) in statements(&row).0 {
            self.state((if topic == Topic::Item { Topic::Remark } else { topic }, line, values));
        }
        self.lines += 1;
        self.notes = vec![match self.lines {
            1 => format!("line {line} has a comment"),
            count => format!("{count} lines have comments, the last is line {line}"),
        }];
    }

    /// Keep the statements sorted, so that what is called the start comes first.
    pub fn state(&mut self, new: Statement) {
        let same = self.statements.iter().filter(|old| old.0 == new.0);
        if same.clone().count() < MAX_KEPT && same.clone().all(|old| old.2 != new.2) {
            self.statements.push(new);
            self.statements.sort();
        }
    }

    /// What may be the start: its topic, line and meanings. A list may have none.
    pub fn starts(&self, n: usize, are_flips: bool) -> Vec<(Topic, u64, Vec<Vec<u8>>)> {
        // Comments remark on single steps if they hold many combinations, or stand beside such.
        let remarks = self.statements.iter().filter(|said| said.0 == Topic::Remark);
        let remarks = remarks.filter(|said| !meanings(said, n).is_empty()).count();
        let start = |said @ (topic, line, values): &Statement| {
            // The first flips may not show all of n.
            let ones = values.iter().fold(0, |sum: u64, &bit| sum.saturating_add(bit)) as usize;
            let is_level = ones.abs_diff(values.len() / 2) <= values.len() % 2 && are_flips;
            let meanings = meanings(said, n.max(if is_level { (values.len() - 1) / 2 } else { 0 }));
            let is_list = values.len() >= 4 && values.iter().any(|&value| value > 1);
            let counts = match topic {
                Topic::Item => is_list || !meanings.is_empty(),
                Topic::Remark => are_flips && remarks <= 3 && !meanings.is_empty(),
                _ => *topic == Topic::Start,
            };
            counts.then_some((*topic, *line, meanings))
        };
        self.statements.iter().filter_map(start).collect()
    }
}
