//! The lines that hold no items, and what they state: n, a count, the shift or the start.

use super::form::{Shape, digits, subset};
use super::number::{is_bit_string, respell, value};
use super::row::{Row, counts_up, show, unreadable, words};
use crate::check::bits::{MASK_N, from_mask, to_combination};
use crate::check::verdict::{Result, refuse};

const MAX_RUNNING: usize = 100;
/// The most lines that are named in notes. Of so many statements on one topic, some disagree.
const MAX_KEPT: usize = 32;
const STARTS: [&str; 7] = ["start", "init", "first", "begin", "origin", "x0", "v0"];
const ENDS: [&str; 7] = ["end", "ends", "ending", "last", "final", "stop", "stops"];
const SIZES: [&str; 8] = ["count", "total", "length", "len", "size", "steps", "rows", "items"];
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

impl Prose {
    /// Keep what a text states, with `item` as the topic of what no label explains; and tell
    /// whether it is prose, which has no more other numbers than letters.
    pub fn read(&mut self, text: &[u8], line: u64, item: Topic) -> bool {
        let text = String::from_utf8_lossy(text).replace("_0", "0").replace('_', " ");
        let text = text.replace(['(', '[', '{'], " ( ").replace([':', '='], " : ");
        let tokens = text.split(|mark| " \t,;)]}\"'#%*$".contains(mark)).filter(|t| !t.is_empty());
        let tokens = Vec::from_iter(tokens.map(|token| (token, respell(token.as_bytes()))));
        let (mut label, mut loose, mut at) = (Vec::<String>::new(), 0, 0);
        for run in tokens.chunk_by(|a, b| a.1.is_some() == b.1.is_some()) {
            let numbers = Vec::from_iter(run.iter().filter_map(|token| token.1.as_deref()));
            let names = run.iter().map(|token| token.0).filter(|name| !matches!(*name, ":" | "("));
            let before = |back| tokens[..at].iter().nth_back(back).map_or("", |token| token.0);
            let after = |on: usize| tokens.get(at + run.len() + on).map_or("", |token| token.0);
            let (is_label, is_opened) = (before(0) == ":", before(0) == "(");
            let (last, is_lone) = (label.last().map_or("", String::as_str), numbers.len() == 1);
            let item = if label.iter().any(|word| is_start(word)) { Topic::Start } else { item };
            let least = 4 - usize::from(is_opened) - usize::from(item == Topic::Start);
            let mut values = Vec::from_iter(numbers.iter().map(|text| value(text)));
            let is_count = is_label && (before(1) == "N" || SIZES.contains(&last))
                || COUNTED.split(' ').any(|word| word == after(0)) && after(1) != ":";
            let topic = match numbers.iter().rfind(|text| is_bit_string(text)) {
                _ if numbers.is_empty() => {
                    loose -= names.clone().map(str::len).sum::<usize>() as isize;
                    label = names
                        .clone()
                        .next()
                        .map_or(label, |_| names.map(str::to_lowercase).collect());
                    None
                }
                _ if is_lone && is_count => Some(Topic::Count),
                _ if is_lone && is_label && last == "n" => Some(Topic::N),
                _ if is_lone && last == "shift" => Some(Topic::Shift),
                _ if item != Topic::Start
                    && run.len() < 4
                    && label.iter().any(|w| ENDS.contains(&&**w)) =>
                {
                    None
                }
                Some(string) if run.len() < 3 => {
                    values = digits(string).collect();
                    Some(item)
                }
                _ if run.len() >= 3
                    && item != Topic::Start
                    && counts_up(values.iter().copied()) =>
                {
                    None
                }
                _ if run.len() >= least
                    || is_label && is_start(last) && values[0] > 1 && is_lone =>
                {
                    Some(item)
                }
                _ => {
                    loose += run.len() as isize;
                    None
                }
            };
            topic.into_iter().for_each(|topic| self.state((topic, line, values.clone())));
            at += run.len();
        }
        loose <= 0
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
        self.notes = vec![match self.lines {
            1 => format!("line {line} has a comment"),
            count => format!("{count} lines have comments, the last is line {line}"),
        }];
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
        let (n, are_steps) = (shape.n, shape.is_steps());
        // Comments remark on single steps if they hold many combinations, or stand beside such.
        let remarks = self.statements.iter().filter(|said| said.0 == Topic::Remark);
        let are_few = remarks.filter(|said| !meanings(said, n).is_empty()).count() <= 3;
        let start = |said @ (topic, line, values): &Statement| {
            let meanings = meanings(said, n);
            let is_list = values.len() >= 4 && values.iter().any(|&value| value > 1);
            let counts = match topic {
                Topic::Item => is_list || !meanings.is_empty(),
                Topic::Remark => are_steps && are_few && !meanings.is_empty(),
                _ => *topic == Topic::Start,
            };
            counts.then_some((*topic, *line, meanings))
        };
        self.statements.iter().filter_map(start).collect()
    }
}
