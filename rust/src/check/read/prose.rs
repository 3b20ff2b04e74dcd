//! The lines that hold no items, and what they state: n, a count, the shift or the start.

use super::form::{Shape, digits, subset};
use super::number::{is_bit_string, respell, value};
use super::row::{MARKS, Row, counts_up, show, unreadable, words};
use crate::check::bits::{MASK_N, from_mask, to_combination};
use crate::check::{Result, refuse};

const MAX_RUNNING: usize = 100;
/// The most lines that are named in notes. Of so many statements on one topic, some disagree.
const MAX_KEPT: usize = 32;
const STARTS: [&str; 7] = ["start", "init", "first", "begin", "origin", "x0", "v0"];
const ENDS: [&str; 7] = ["end", "ends", "ending", "last", "final", "stop", "stops"];
const SIZES: [&str; 8] = ["count", "total", "length", "len", "size", "steps", "rows", "items"];
const ITEMS: [&str; 6] = ["flips", "swaps", "combinations", "vertices", "subsets", "edges"];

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
    /// Sorted, so that what is called the start comes first.
    pub statements: Vec<Statement>,
    pub notes: Vec<String>,
    /// The lines since the last item.
    pub running: usize,
    lines: usize,
}

pub fn is_start(word: &str) -> bool {
    STARTS.iter().any(|stem| word.starts_with(stem))
}

/// The bits that a stated start may mean at `n`. Those that are written as bits have any weight.
pub fn meanings((topic, _, values): &Statement, n: usize) -> Vec<Vec<u8>> {
    let (count, width) = (values.len(), 2 * n + 2);
    if count >= 3 && values.iter().all(|&bit| bit <= 1) {
        let bits = Vec::from_iter(values.iter().map(|&bit| bit as u8));
        // The first flips may not show all of n.
        let fits = (count - 1) / 2 == n || count > width && to_combination(&bits).is_some();
        return Vec::from_iter((fits || *topic == Topic::Start).then_some(bits));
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

/// What numbers state between these words, if anything. `list` is the topic of an unnamed list.
fn topic(before: &[&str], values: &[u64], after: &[&str], list: Topic) -> Option<Topic> {
    let is_unit = |word| ITEMS.contains(word) || SIZES[5..].contains(word);
    let has_start = before.iter().any(|word| is_start(word));
    let count = values.len() + usize::from(before.ends_with(&["("])) + usize::from(has_start);
    let is_bits = values.len() >= 3 && values.iter().all(|&bit| bit <= 1);
    match (before, values, after) {
        ([.., "n", ":"], [_], _) => Some(Topic::N),
        ([.., "shift"] | [.., "shift", ":"], [_], _) => Some(Topic::Shift),
        ([.., word, ":"], [_], _) if SIZES.contains(word) => Some(Topic::Count),
        (_, [_], [word, ..]) if is_unit(word) && after.get(1) != Some(&":") => Some(Topic::Count),
        ([.., word, ":"], [mask], _) if *mask > 1 && is_start(word) => Some(Topic::Start),
        _ if count < 4 && !is_bits => None,
        _ if has_start => Some(Topic::Start),
        _ if before.iter().any(|word| ENDS.contains(word)) => None,
        _ => Some(list),
    }
}

impl Prose {
    /// Keep what a text states; tell whether it has no more other numbers than letters.
    fn read(&mut self, text: &[u8], line: u64, list: Topic) -> bool {
        let text = String::from_utf8_lossy(text).to_lowercase().replace("_0", "0");
        let text = text.replace(['(', '[', '{'], " ( ").replace([':', '='], " : ");
        let tokens = text.split(|mark| " \t,;)]}\"'#%*$_".contains(mark));
        let tokens = Vec::from_iter(tokens.filter(|token| !token.is_empty()));
        let number = |token: &&str| respell(token.as_bytes());
        let are_alike = |a: &&str, b: &&str| number(a).is_some() == number(b).is_some();
        let (runs, mut letters) = (Vec::from_iter(tokens.chunk_by(are_alike)), 0);
        let words = |at: usize| runs.get(at).copied().unwrap_or_default();
        for (at, run) in runs.iter().enumerate() {
            let numbers = Vec::from_iter(run.iter().filter_map(number));
            let values = match numbers.iter().rfind(|text| is_bit_string(text)) {
                Some(string) if run.len() < 3 => Vec::from_iter(digits(string)),
                _ => numbers.iter().map(|text| value(text)).collect(),
            };
            match topic(words(at.wrapping_sub(1)), &values, words(at + 1), list) {
                _ if values.is_empty() => letters += run.concat().replace(MARKS, "").len() as i64,
                // Columns may be numbered.
                Some(Topic::Item) | None if run.len() > 2 && counts_up(values.clone()) => {}
                Some(topic) => self.state((topic, line, values)),
                None => letters -= run.len() as i64,
            }
        }
        letters >= 0
    }

    /// Set a row aside as prose.
    pub fn hear(&mut self, row: &Row) -> Result<()> {
        (self.running, self.lines) = (self.running + 1, self.lines + 1);
        if self.running > MAX_RUNNING || !self.read(&row.text, row.line, Topic::Item) {
            return refuse(row.line, unreadable(&row.key));
        }
        let text = show(&Vec::from_iter(words(&row.text)).join(&b' '));
        self.notes.truncate(MAX_KEPT);
        self.notes.push(match self.notes.len() {
            MAX_KEPT => format!("in all, {} lines are set aside as text", self.lines),
            _ => format!("line {} is set aside as text: {text:?}", row.line),
        });
        Ok(())
    }

    pub fn hear_comment(&mut self, comment: &[u8], line: u64) {
        self.read(comment, line, Topic::Remark);
        self.lines += 1;
        self.notes = vec![format!("comments set aside: {}, the last on line {line}", self.lines)];
    }

    pub fn state(&mut self, new: Statement) {
        let mut same = self.statements.iter().filter(|old| old.0 == new.0);
        if same.clone().count() < MAX_KEPT && same.all(|old| old.2 != new.2) {
            self.statements.push(new);
            self.statements.sort();
        }
    }

    /// What may be the start: its topic, line and meanings. A list may have none.
    pub fn starts(&self, shape: Shape) -> Vec<(Topic, u64, Vec<Vec<u8>>)> {
        // Comments remark on single steps if they hold many combinations, or stand beside such.
        let remarks = self.statements.iter().filter(|said| said.0 == Topic::Remark);
        let are_few = remarks.filter(|said| !meanings(said, shape.n).is_empty()).count() <= 3;
        let start = |said @ (topic, line, values): &Statement| {
            let meanings = meanings(said, shape.n);
            let is_list = values.len() >= 4 && values.iter().any(|&value| value > 1);
            let counts = match topic {
                Topic::Item => is_list || !meanings.is_empty(),
                Topic::Remark => shape.is_steps() && are_few && !meanings.is_empty(),
                _ => *topic == Topic::Start,
            };
            counts.then_some((*topic, *line, meanings))
        };
        self.statements.iter().filter_map(start).collect()
    }
}
