//! Following flips from a start, up to the first fault or a verdict on the whole.

use super::seen::{Combinations, Hashes, Necklaces, largest_n};
use super::{block, history::History};
use crate::check::bits::{self, Style, block_size, cycle_size, flip_between, n_of, rotated};
use crate::check::error::{Result, refuse};
use crate::check::options::Options;
use crate::check::verdict::{Fault, Kind, Verdict};
use crate::check::words::{Cause, Note};

/// Up to this n the marks for all combinations are small, and are made at once.
const SMALL_N: usize = 13;
/// The most steps that are remembered by hashes; less than a block for any n above `SMALL_N`.
const MAX_HASHED: u64 = 1 << 22;

/// A walk moves down this list as it grows, so that a short listing or a block stays cheap.
#[derive(Debug)]
enum Seen {
    Hashes(Hashes),
    Necklaces(Necklaces),
    Combinations(Combinations),
}

/// A verdict, with its notes not yet worded.
#[derive(Debug)]
pub struct Judgement {
    pub verdict: Verdict,
    pub notes: Vec<Note>,
}

#[derive(Debug)]
pub struct Walk {
    pub n: usize,
    /// For a listing of flips, the number that they count from. It decides how the cycle may end.
    pub base: Option<u32>,
    style: Style,
    memory: u64,
    start: Vec<u8>,
    current: Vec<u8>,
    seen: Seen,
    history: History,
}

impl Walk {
    pub fn new(start: &[u8], base: Option<u32>, style: Style, options: &Options) -> Result<Self> {
        let (n, memory) = (n_of(start), options.memory);
        let seen = match n {
            ..=SMALL_N => Seen::Combinations(Combinations::new(start)?),
            _ => Seen::Hashes(Hashes::new(start)),
        };
        let (start, history) = (start.to_vec(), History::new(n, options.poll));
        Ok(Self { n, base, style, memory, current: start.clone(), start, seen, history })
    }

    pub fn steps(&self) -> u64 {
        self.history.len()
    }

    /// Follow the flips of another walk, which may have counted them from another number.
    pub fn rerun(&mut self, old: Self) -> Result<Option<Fault>> {
        drop(old.seen);
        let (mut outcome, [from, to]) = (Ok(None), [old.base, self.base].map(|it| it.unwrap_or(1)));
        old.history.replay(|flips| {
            outcome = self.run(&Vec::from_iter(flips.iter().map(|flip| flip + from - to)));
            matches!(outcome, Ok(None))
        })?;
        outcome
    }

    /// Follow the flips, counted from 1, up to the first fault.
    pub fn run(&mut self, mut flips: &[u32]) -> Result<Option<Fault>> {
        loop {
            let room = self.reach().saturating_sub(self.steps());
            let piece = &flips[..room.min(flips.len() as u64) as usize];
            let done = match &mut self.seen {
                Seen::Hashes(seen) => seen.advance(&mut self.current, piece),
                Seen::Necklaces(seen) => seen.advance(&mut self.current, piece),
                Seen::Combinations(seen) => seen.advance(&mut self.current, piece),
            };
            self.history.push(&flips[..done])?;
            let Some(&flip) = flips.get(done) else { return Ok(None) };
            let before = self.steps();
            if let Some(fault) = self.examine(flip)? {
                return Ok(Some(fault));
            }
            flips = &flips[done + (self.steps() - before) as usize..];
        }
    }

    /// The number of steps that the present marks can judge.
    fn reach(&self) -> u64 {
        match self.seen {
            Seen::Hashes(_) => MAX_HASHED.min(Combinations::bytes(self.n) / 256),
            Seen::Necklaces(_) => block_size(self.n) - 1,
            Seen::Combinations(_) => cycle_size(self.n) - 1,
        }
    }

    /// Deal with a flip that the marks would not take: fault it, take it, or get finer marks.
    fn examine(&mut self, flip: u32) -> Result<Option<Fault>> {
        let (index, position) = (self.steps() + 1, flip as usize);
        if index == cycle_size(self.n) && flip_between(&self.current, &self.start) == Some(flip) {
            return self.take(flip);
        } else if let Some(fault) = self.overrun().or_else(|| self.unsound(flip)) {
            return Ok(Some(fault));
        }
        let mut next = self.current.clone();
        next.swap(0, position);
        let ends_block = index == block_size(self.n) && matches!(self.seen, Seen::Necklaces(_));
        if ends_block && block::shift_between(&self.start, &next).is_some() {
            return self.take(flip);
        } else if let Some(earlier) = self.history.find(&self.start, &next)? {
            return Ok(Some(self.repeat(&next, earlier)));
        }
        let (true, Seen::Hashes(hashes)) = (index <= self.reach(), &mut self.seen) else {
            return self.refine().map(|()| None);
        };
        hashes.pass(position);
        self.take(flip)
    }

    fn take(&mut self, flip: u32) -> Result<Option<Fault>> {
        self.current.swap(0, flip as usize);
        Ok(self.history.push(&[flip]).map(|()| None)?)
    }

    fn refine(&mut self) -> Result<()> {
        if matches!(self.seen, Seen::Hashes(_)) && Necklaces::fit(self.n, self.memory) {
            let (necklaces, distinct) = self.mark_necklaces()?;
            if distinct == self.steps() {
                self.seen = Seen::Necklaces(necklaces);
                return Ok(());
            }
        }
        if Combinations::bytes(self.n) > self.memory {
            let (n, sound, largest_n) = (self.n, self.steps(), largest_n(self.memory).0);
            return refuse(None, Cause::TooManySteps { n, sound, largest_n });
        }
        let (mut all, mut current) = (Combinations::new(&self.start)?, self.start.clone());
        self.history.replay(|flips| all.advance(&mut current, flips) == flips.len())?;
        self.seen = Seen::Combinations(all);
        Ok(())
    }

    /// Mark the necklaces of the walk so far, and count the steps before one comes again.
    fn mark_necklaces(&self) -> Result<(Necklaces, u64)> {
        let mut necklaces = Necklaces::new(&self.start)?;
        let (mut current, mut distinct) = (self.start.clone(), 0);
        self.history.replay(|flips| {
            let done = necklaces.advance(&mut current, flips);
            distinct += done as u64;
            done == flips.len()
        })?;
        Ok((necklaces, distinct))
    }

    fn fault(&self, kind: Kind, reason: String) -> Fault {
        Fault::new(kind, self.steps() + 1, reason)
    }

    /// The fault of a next item that does not close the cycle, if all combinations are there.
    pub fn overrun(&self) -> Option<Fault> {
        let (size, closes) = (cycle_size(self.n), flip_between(&self.current, &self.start));
        if self.steps() + 1 < size {
            return None;
        } else if self.steps() == size || closes.is_some() && self.base.is_none() {
            let reason = format!("the listing goes on after all {size} combinations");
            return Some(self.fault(Kind::Long, reason));
        }
        let (last, first) = (self.style.show(&self.current), self.style.show(&self.start));
        let reason = match closes {
            Some(_) => format!("the last flip does not lead from {last} back to {first}"),
            None => format!("no star transposition leads from the last, {last}, to {first}"),
        };
        Some(self.fault(Kind::NotClosed, reason))
    }

    fn unsound(&self, flip: u32) -> Option<Fault> {
        let (n, base) = (self.n, self.base.unwrap_or(1));
        let (name, last) = (i64::from(flip + base) - 1, 2 * n + base as usize);
        if flip == 0 || flip as usize > 2 * n + 1 {
            let reason = format!("flip {name} is none of the positions {base}..{last} of n = {n}");
            return Some(self.fault(Kind::NotAdjacent, reason));
        }
        let vertex = bits::shorten(&bits::to_text(&self.current[1..]));
        let ones = if self.current[0] == 1 { n - 1 } else { n + 2 };
        let reason = format!("flip {name} takes the vertex {vertex} to weight {ones}");
        let fault = self.fault(Kind::Weight, reason + ", out of the middle levels");
        (self.current[0] == self.current[flip as usize]).then_some(fault)
    }

    /// The fault of a next item that is `combination` again.
    pub fn repeat(&self, combination: &[u8], earlier: u64) -> Fault {
        let reason = format!("{} stood before at index {earlier}", self.style.show(combination));
        let (earlier, combination) = (Some(earlier), Some(bits::to_text(combination)));
        Fault { earlier, combination, ..self.fault(Kind::Repeat, reason) }
    }

    /// The verdict on a listing that ends here with no fault so far.
    pub fn finish(mut self, keep: bool, stated: Option<usize>) -> Result<Judgement> {
        let (size, items) = (cycle_size(self.n), self.steps() + u64::from(self.base.is_none()));
        let mut verdict = Verdict { n: self.n, steps: size, ..Verdict::default() };
        let mut notes = Vec::new();
        if self.steps() + 1 == size {
            let Some(flip) = flip_between(&self.current, &self.start) else {
                let fault = self.overrun().expect("all combinations are there");
                return Ok(Judgement { verdict: fault.verdict(self.n), notes });
            };
            self.take(flip)?;
            notes.extend(self.base.map(|_| Note::ClosingLeftOut));
        } else if items > size {
            notes.push(Note::FirstRepeated);
        }
        if self.steps() == size {
            verdict.shift = self.history.shift();
        } else {
            if items == block_size(self.n) {
                verdict.shift = self.finish_block(stated, &mut notes)?;
            }
            if verdict.shift.is_none() {
                return Ok(Judgement { verdict: self.short().verdict(self.n), notes });
            }
            verdict.implied = true;
        }
        let flips = keep.then(|| self.all_flips(verdict.shift.unwrap_or(0))).transpose()?;
        verdict.cycle = flips.map(|flips| (self.start, flips));
        Ok(Judgement { verdict, notes })
    }

    /// The shift with which the listing, which has the length of a block, implies a cycle.
    fn finish_block(
        &mut self,
        stated: Option<usize>,
        notes: &mut Vec<Note>,
    ) -> Result<Option<usize>> {
        let distinct = match self.seen {
            Seen::Necklaces(_) => self.steps(),
            _ => self.mark_necklaces()?.1,
        };
        if distinct + 1 < block_size(self.n) {
            notes.push(Note::BlockMeetsNecklaceTwice { index: distinct + 1 });
            return Ok(None);
        }
        let mut shifts = Vec::new();
        if self.base.is_none() {
            let closings = block::preferring(stated, block::closings(&self.start, &self.current));
            shifts.extend(closings.iter().map(|closing| closing.shift));
            closings.first().map(|closing| self.take(closing.by)).transpose()?;
        } else {
            shifts.extend(block::shift_between(&self.start, &self.current));
        }
        let least = shifts.first().copied();
        match shifts.len() {
            0 => notes.push(Note::BlockDoesNotTurn),
            1 => {}
            _ => notes.push(Note::ShiftsOfCombinations { shifts }),
        }
        Ok(least)
    }

    fn short(&self) -> Fault {
        let turns = [1, 2].map(|places| rotated(&self.start, places));
        let missing = match &self.seen {
            Seen::Hashes(seen) => seen.missing(),
            Seen::Combinations(seen) => seen.missing(self.n),
            // Only the last step can have come back to the necklace of the start.
            Seen::Necklaces(_) => turns.into_iter().find(|turned| *turned != self.current),
        };
        let size = match cycle_size(self.n) {
            u64::MAX => format!("C({}, {})", 2 * self.n + 2, self.n + 1),
            size => size.to_string(),
        };
        let count = self.steps() + 1;
        let mut reason = format!("the listing ends after {count} of {size} combinations");
        reason.extend(missing.iter().map(|it| format!("; {} is missing", self.style.show(it))));
        let combination = missing.as_deref().map(bits::to_text);
        Fault { combination, ..self.fault(Kind::Short, reason) }
    }

    fn all_flips(&self, shift: usize) -> Result<Vec<u8>> {
        let mut flips = Vec::new();
        self.history.replay(|piece| {
            flips.extend(piece.iter().map(|&flip| flip as u8));
            true
        })?;
        for at in 0..cycle_size(self.n) as usize - flips.len() {
            flips.push(((usize::from(flips[at]) + shift - 1) % (2 * self.n + 1) + 1) as u8);
        }
        Ok(flips)
    }
}
