//! The lines that hold no items, and what they state: n, a count, the shift or the start.

use super::number::{MIN_BITS, digits, is_bit_string, respell, value};
use super::row::{Row, counts_up, is_mark};
use crate::check::error::{Result, refuse};
use crate::check::words::{Cause, Note};

/// The most lines of prose in a row, which ends an endless text.
const MAX_RUNNING: usize = 100;
/// The most lines that are named in notes. Of so many statements on one topic, some disagree.
const MAX_KEPT: usize = 32;
/// Fewer numbers than this are a list only if brackets or a label say so.
pub const MIN_LIST: usize = 4;
const STARTS: [&str; 7] = ["start", "init", "first", "begin", "origin", "x0", "v0"];
const ENDS: [&str; 7] = ["end", "ends", "ending", "last", "final", "stop", "stops"];
const SIZES: [&str; 8] = ["count", "total", "length", "len", "size", "steps", "rows", "items"];
const UNITS: [&str; 9] =
    ["flips", "swaps", "combinations", "vertices", "subsets", "edges", "steps", "rows", "items"];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Topic {
    /// What its label calls the start.
    Start,
    /// Bits or a list under any other label, which are the start if they have the size of one.
    List,
    /// The same in a comment.
    Remark,
    N,
    Count,
    Shift,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Statement {
    pub topic: Topic,
    pub line: u64,
    /// The numbers, or the bits of a string. There is at least one.
    pub values: Vec<u64>,
}

impl Statement {
    pub fn is_bits(&self) -> bool {
        are_bits(&self.values)
    }

    /// Whether it is too long a list of numbers to be passed over.
    pub fn is_long_list(&self) -> bool {
        self.values.len() >= MIN_LIST && !self.is_bits()
    }
}

fn are_bits(values: &[u64]) -> bool {
    values.len() >= MIN_BITS && values.iter().all(|&bit| bit <= 1)
}

pub fn names_start(word: &str) -> bool {
    let word = word.to_lowercase().replace("_0", "0");
    STARTS.iter().any(|stem| word.starts_with(stem))
}

/// What numbers state between these words, if anything. `unnamed` is the topic of a plain list.
fn topic(before: &[&str], values: &[u64], after: &[&str], unnamed: Topic) -> Option<Topic> {
    match (before, values, after) {
        ([.., "n", ":"], [_], _) => return Some(Topic::N),
        ([.., "shift"] | [.., "shift", ":"], [_], _) => return Some(Topic::Shift),
        ([.., word, ":"], [_], _) if SIZES.contains(word) => return Some(Topic::Count),
        // In "2 flips: …" the word labels what follows.
        (_, [_], [word, rest @ ..]) if UNITS.contains(word) && !rest.starts_with(&[":"]) => {
            return Some(Topic::Count);
        }
        ([.., word, ":"], [mask], _) if *mask > 1 && names_start(word) => {
            return Some(Topic::Start);
        }
        _ => {}
    }
    let is_start = before.iter().any(|word| names_start(word));
    let signs_of_list = usize::from(before.ends_with(&["("])) + usize::from(is_start);
    if values.len() + signs_of_list < MIN_LIST && !are_bits(values) {
        None
    } else if is_start {
        Some(Topic::Start)
    } else {
        (!before.iter().any(|word| ENDS.contains(word))).then_some(unnamed)
    }
}

/// What one line says.
#[derive(Debug, Default)]
pub struct Sentence {
    pub statements: Vec<Statement>,
    letters: usize,
    /// The numbers that state nothing.
    idle_numbers: usize,
}

impl Sentence {
    pub fn of(row: &Row) -> Self {
        Self::parse(&row.text, row.line, Topic::List)
    }

    fn parse(text: &[u8], line: u64, unnamed: Topic) -> Self {
        let text = String::from_utf8_lossy(text).to_lowercase().replace("_0", "0");
        let text = text.replace(['(', '[', '{'], " ( ").replace([':', '='], " : ");
        let tokens = text.split(|mark| " \t,;)]}\"'#%*$_".contains(mark));
        let tokens = Vec::from_iter(tokens.filter(|token| !token.is_empty()));
        let is_number = |token: &str| respell(token.as_bytes()).is_some();
        let runs = Vec::from_iter(tokens.chunk_by(|a, b| is_number(a) == is_number(b)));
        let mut sentence = Self::default();
        for (at, run) in runs.iter().enumerate() {
            if !is_number(run[0]) {
                sentence.letters += run.concat().bytes().filter(|&byte| !is_mark(byte)).count();
                continue;
            }
            let values = values_of(run);
            let before = at.checked_sub(1).map_or(&[][..], |at| runs[at]);
            let after = runs.get(at + 1).copied().unwrap_or_default();
            let numbers_columns = run.len() > 2 && counts_up(values.iter().copied());
            match topic(before, &values, after, unnamed) {
                Some(Topic::List) | None if numbers_columns => {}
                Some(topic) => sentence.statements.push(Statement { topic, line, values }),
                None => sentence.idle_numbers += run.len(),
            }
        }
        sentence
    }
}

/// The values of a run of numbers; or its bits, if it is a string with at most a row number.
fn values_of(run: &[&str]) -> Vec<u64> {
    let numbers = Vec::from_iter(run.iter().filter_map(|token| respell(token.as_bytes())));
    match numbers.iter().rfind(|text| is_bit_string(text)) {
        Some(string) if run.len() <= 2 => digits(string).collect(),
        _ => numbers.iter().map(|text| value(text)).collect(),
    }
}

#[derive(Clone, Debug, Default)]
pub struct Prose {
    /// Sorted, so that what is called the start comes first.
    pub statements: Vec<Statement>,
    pub notes: Vec<Note>,
    /// The lines since the last item.
    running: usize,
    lines: usize,
}

impl Prose {
    /// Set a row aside as prose, unless it has more idle numbers than letters.
    pub fn hear(&mut self, row: &Row) -> Result<()> {
        self.running += 1;
        self.lines += 1;
        let sentence = Sentence::of(row);
        if self.running > MAX_RUNNING || sentence.idle_numbers > sentence.letters {
            return refuse(row.line, Cause::Unreadable { text: row.first_word.clone() });
        }
        sentence.statements.into_iter().for_each(|statement| self.state(statement));
        self.notes.truncate(MAX_KEPT);
        self.notes.push(match self.notes.len() {
            MAX_KEPT => Note::MoreText { lines: self.lines },
            _ => Note::Text { line: row.line, text: row.quote() },
        });
        Ok(())
    }

    /// An item ends a run of prose.
    pub fn interrupt(&mut self) {
        self.running = 0;
    }

    /// Keep what a remark states. It may hold any other numbers.
    pub fn hear_remark(&mut self, remark: &[u8], line: u64) {
        let sentence = Sentence::parse(remark, line, Topic::Remark);
        sentence.statements.into_iter().for_each(|statement| self.state(statement));
    }

    /// As [`Prose::hear_remark`], and count it in a note.
    pub fn hear_comment(&mut self, comment: &[u8], line: u64) {
        self.hear_remark(comment, line);
        self.lines += 1;
        self.notes = vec![Note::Comments { count: self.lines, last_line: line }];
    }

    pub fn state(&mut self, new: Statement) {
        let mut on_topic = self.statements.iter().filter(|old| old.topic == new.topic);
        if on_topic.clone().count() < MAX_KEPT && on_topic.all(|old| old.values != new.values) {
            self.statements.push(new);
            self.statements.sort();
        }
    }

    /// Keep the statements of other prose too.
    pub fn adopt(&mut self, other: Option<&Self>) {
        let statements = other.into_iter().flat_map(|other| &other.statements);
        statements.for_each(|statement| self.state(statement.clone()));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn stated(text: &str) -> Vec<(Topic, Vec<u64>)> {
        let sentence = Sentence::parse(text.as_bytes(), 1, Topic::List);
        sentence.statements.into_iter().map(|it| (it.topic, it.values)).collect()
    }

    #[test]
    fn labels_and_units_make_statements() {
        assert_eq!(stated("n = 2, shift 3"), [(Topic::N, vec![2]), (Topic::Shift, vec![3])]);
        assert_eq!(stated("(20 rows)"), [(Topic::Count, vec![20])]);
        assert_eq!(stated("x_0: 101"), [(Topic::Start, vec![1, 0, 1])]);
        assert_eq!(stated("weights 9 9 8 7"), [(Topic::List, vec![9, 9, 8, 7])]);
    }

    #[test]
    fn other_numbers_state_nothing() {
        for text in ["Page 1 of 2", "it ends at 100011", "step 0 1 2 3"] {
            assert_eq!(stated(text), [], "{text}");
        }
    }
}
