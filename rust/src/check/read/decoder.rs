//! Streaming rows under one reading, and accounting for every number that is no item.

use super::form::{Code, digits, is_size};
use super::prose::{Prose, Topic};
use super::reading::{Item, Reading};
use super::row::{Cell, Row, counts_up};
use super::{columns::Role, fast::Scratch};
use crate::check::bits::{block_size, cycle_size, shorten, to_combination, to_text};
use crate::check::{Fault, Kind, Options, Result, Verdict, listing::Listing, refuse};

pub struct Decoder {
    pub reading: Reading,
    pub listing: Listing,
    prose: Prose,
    rows: u64,
    has_words: bool,
    /// The line of a first row 0, 1, 2, … that no trial of the whole has shown to be an item.
    pub header: Option<u64>,
}

impl Decoder {
    pub fn new(reading: Reading, prose: Prose, options: &Options) -> Result<Self> {
        let (shape, mut options) = (reading.shape, options.clone());
        options.start.iter_mut().filter(|_| shape.mirrored).for_each(|start| start.reverse());
        let mut listing = match shape.code {
            Code::Pairs(0 | 1, _) => Listing::of_flips(Some(1), options),
            _ if shape.is_steps() => Listing::of_flips(reading.base, options),
            _ => Listing::of_combinations(shape.n, shape.style(), options)?,
        };
        // A start with several meanings waits for the flips to tell them apart.
        if let Some((_, line, meanings)) = prose.starts(shape).first().filter(|s| s.2.len() == 1) {
            listing.start_at(meanings, *line)?;
        }
        Ok(Self { reading, listing, prose, rows: 0, has_words: false, header: None })
    }

    /// Take all that is left of `source`: by its short cut where that works, and else row by row.
    pub fn drain<S>(
        &mut self,
        source: &mut S,
        short_cut: fn(&mut S, &mut Self, &mut Scratch) -> Result<bool>,
        next_row: impl Fn(&mut S, &mut Row) -> Result<bool>,
    ) -> Result<()> {
        let (mut row, mut scratch, mut failures) = (Row::default(), Scratch::default(), 0u64);
        let is_plain = self.reading.sides.is_empty() && !self.reading.edges;
        while !self.listing.is_done() {
            // A try has its cost, so a short cut that keeps failing is tried seldom.
            let is_due = is_plain && (failures < 4 || failures % 64 == 0);
            if is_due && short_cut(source, self, &mut scratch)? {
                (failures, self.prose.running) = (0, 0);
            } else if next_row(source, &mut row)? {
                failures += 1;
                self.take(&row)?;
            } else {
                break;
            }
        }
        Ok(())
    }

    /// Give the items of a row to the listing, up to its first fault.
    pub fn take(&mut self, row: &Row) -> Result<()> {
        let Self { reading, listing, prose, .. } = self;
        // A lone number counts the items so far only where they end, and where it is no item.
        let (count, shape) = (listing.count(), reading.shape);
        let is_plain = shape.n > 1 && !shape.is_steps() && shape.code != Code::Masks;
        let ends =
            |n| count >= cycle_size(n) && is_size(count) || is_plain && count == block_size(n);
        if listing.is_done() {
            return Ok(());
        } else if !reading.rows.takes(row) {
            return prose.hear(row);
        } else if row.values().eq([count]) && ends(shape.n) && reading.width > 0 {
            prose.notes.push(format!("line {} gives the count", row.line));
            return Ok(());
        } else if self.rows == 0 && row.text.starts_with(b"0 ,") && counts_up(row.values()) {
            self.header = Some(row.line);
        }
        (self.rows, prose.running) = (self.rows + 1, 0);
        self.has_words |= !row.key.is_empty();
        let take = |item: Item, cells: &[Cell]| {
            let line = cells[0].line;
            match item {
                Item::Bits(bits, _) => listing.bits(bits, line)?,
                Item::Link => {}
                Item::Flip(flip, removes) => listing.flip(flip, removes, line)?,
                Item::Start(text) => {
                    prose.state((Topic::Start, line, digits(text).collect()));
                    listing.start_at(&[text.iter().map(|bit| bit & 1).collect()], line)?;
                }
                Item::Slip((Some(kind), reason)) => listing.reject(kind, reason, line)?,
                Item::Slip((None, cause)) => return refuse(line, cause),
            }
            Ok(!listing.is_done())
        };
        reading.read(row, take).map(drop)
    }

    /// Hold what is stated of the start against the real one. The first statement may be a fault;
    /// the others must be rotations of it, which is where blocks begin.
    fn misfit(&mut self) -> Result<Option<Fault>> {
        let shape = self.reading.shape;
        for (at, (topic, line, meanings)) in self.prose.starts(shape).into_iter().enumerate() {
            self.listing.start_at(&meanings, line)?;
            let real = self.listing.start().unwrap_or(&[0]);
            let mirrors = meanings.iter().map(|bits| bits.iter().rev().copied().collect());
            let starts = mirrors.filter(|_| shape.mirrored).chain(meanings.clone());
            let starts = Vec::from_iter(starts.filter_map(|bits| to_combination(&bits)));
            let is_turned = |it: &[u8]| memchr::memmem::find(&real[1..].repeat(2), it).is_some();
            if starts.iter().any(|start| start == real || at > 0 && is_turned(&start[1..])) {
                self.prose.notes.extend((at == 0).then(|| format!("line {line} gives the start")));
                continue;
            }
            let is_start = at == 0 && (shape.is_steps() || topic == Topic::Start);
            let is_first = self.listing.count() + 1 == cycle_size(shape.n);
            let (kind, problem) = match is_start && !meanings.is_empty() {
                false => (None, "the numbers here are neither items nor the start; remove them"),
                _ if starts.is_empty() => (Some(Kind::Weight), "lies outside the middle levels"),
                _ if shape.is_steps() => (None, "the start here differs from the given start"),
                _ if is_first => (None, "this start may be the missing first item; put it first"),
                _ => (Some(Kind::NotAdjacent), "is not the first item"),
            };
            let Some(kind) = kind else { return refuse(line, problem) };
            let reason = format!("the stated start {} {problem}", shorten(&to_text(&meanings[0])));
            return Ok(Some(Fault::new(kind, 0, reason).on(line)));
        }
        Ok(None)
    }

    /// The verdict. Its first note names the form.
    pub fn finish(mut self, comments: Option<&Prose>) -> Result<Verdict> {
        let comments = comments.cloned().unwrap_or_default();
        comments.statements.into_iter().for_each(|said| self.prose.state(said));
        let (count, shape) = (self.listing.count(), self.reading.shape);
        let has_start = count > 0 || !self.listing.is_done();
        let mut faults = Vec::from_iter(if has_start { self.misfit()? } else { None });
        let Reading { sides, edges, is_regrouped, .. } = self.reading;
        let closing = sides.iter().find_map(|side| side.closing(shape.n, count));
        if edges || closing.is_some() {
            self.listing.close(closing.filter(|_| !edges))?;
        }
        let shift = self.prose.statements.iter().find(|said| said.0 == Topic::Shift);
        let mut verdict = self.listing.finish(shift.map(|said| said.2[0] as usize))?;
        let (mut notes, mut doubts, n) = (vec![shape.name()], Vec::new(), verdict.n as u64);
        for side in &sides {
            let (title, role) = (side.title(), side.role().0);
            let part = ["holds row numbers", "holds the flips", "is set aside"];
            notes.push(format!("{title} {}", part[role.min(Role::Named) as usize]));
            if let Some((index, line)) = side.failure() {
                let reason = format!("the flip in {title} does not lead to this item");
                let fault = Fault::new(Kind::NotAdjacent, index, reason).on(line);
                faults.extend((role == Role::Flips).then_some(fault));
                doubts.push((line, format!("{title} does not count on here; mend or remove it")));
            }
        }
        let (steps, block) = (verdict.steps, block_size(verdict.n));
        let counts = [count, self.rows, steps, block, n, n + 1, 2 * n + 1, 2 * n + 2];
        for (topic, line, values) in &self.prose.statements {
            let (shift, value) = (verdict.shift.unwrap_or(0) as u64, values[0]);
            let (name, real) = match topic {
                Topic::N if ![n, shape.width() as u64, count, steps].contains(&value) => ("n", n),
                Topic::Count if !counts.contains(&value) => ("count", count),
                Topic::Shift if value != shift => ("shift", shift),
                _ => continue,
            };
            let real = if real == 0 { "none".into() } else { real.to_string() };
            doubts.push((*line, format!("the {name} is {real}, not {value} as stated here")));
        }
        let faults = verdict.fault.take().into_iter().chain(faults);
        if let Some(mut fault) = faults.min_by_key(|fault| fault.index) {
            if let (Some(line), Some(0), 2..) = (self.header, fault.earlier, fault.index) {
                return refuse(line, "this row comes again and may be a header; name the columns");
            } else if is_regrouped {
                (fault.line, fault.earlier_line) = (None, None);
            }
            verdict = Verdict { notes: verdict.notes, ..fault.verdict(verdict.n) };
        } else if let Some((line, cause)) = doubts.into_iter().min() {
            return refuse(line, cause);
        }
        let ways = [
            (shape.code == Code::Strings(true), "dropped leading zeros are put back"),
            (shape.mirrored, "the swapped element is the last, so items are read from the right"),
            (is_regrouped, "an item is not a row: the cells are regrouped, as by columns"),
            (edges, "the items are the ends of edges"),
            (self.has_words, "the words beside the items are set aside"),
        ];
        notes.extend(ways.iter().filter(|way| way.0).map(|way| way.1.into()));
        verdict.notes = [notes, self.prose.notes, comments.notes, verdict.notes].concat();
        Ok(verdict)
    }
}
