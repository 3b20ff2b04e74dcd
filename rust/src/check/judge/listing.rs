//! Items of every form become flips here, and go to the walk in batches.

use super::block::{self, Closing};
use super::guess::{Frame, Guess, MAX_FLIP, frames};
use super::lines::Lines;
use super::seen::Necklaces;
use super::walk::{Judgement, Walk};
use crate::check::bits::{self, Style, flip_between, n_of};
use crate::check::error::{Result, refuse};
use crate::check::options::{MAX_N, Options};
use crate::check::verdict::{Fault, Kind};
use crate::check::words::{Cause, Note};

/// The flips that go to the walk at once.
const BATCH: usize = 1 << 15;
/// The most flips that wait for a new guess at their start.
const MAX_GATHERED: u64 = 1 << 22;
/// The most bits of items that are read where n is too large for any proof.
const MAX_BITS: u64 = 1 << 28;

/// Refuse an n that the options rule out.
fn admit(n: usize, options: &Options, line: Option<u64>) -> Result<()> {
    let limit = options.keep_up_to.unwrap_or(MAX_N);
    match options.known_n() {
        _ if n == 0 => refuse(line, Cause::TooFewBits),
        Some(given) if given != n => refuse(line, Cause::OtherN { found: n, given }),
        _ if n > limit => refuse(line, Cause::AboveLimit { n, limit }),
        _ => Ok(()),
    }
}

/// What the shape of a listing of flips has told.
#[derive(Clone, Copy, Debug)]
pub struct FlipHints {
    /// The number that they count from.
    pub base: Option<u32>,
    /// It gives way to the n of a start.
    pub n: Option<usize>,
    /// No guess at n falls below this.
    pub least_n: usize,
}

#[derive(Debug, Default)]
pub struct Listing {
    options: Options,
    style: Style,
    /// Present for a listing of flips.
    flips: Option<Flips>,
    walk: Option<Walk>,
    /// The last item of a listing of combinations.
    previous: Vec<u8>,
    /// Flips that the walk has not had yet, as they were written.
    pending: Vec<u32>,
    /// How many more of them than a batch are gathered.
    extra: usize,
    /// The index of the next combination.
    index: u64,
    lines: Lines,
    fault: Option<Fault>,
}

#[derive(Debug, Default)]
struct Flips {
    guess: Guess,
    frame: Option<Frame>,
    /// How many of the pending flips the guess has seen.
    observed: usize,
    /// The number that they count from, where the source tells it.
    base: Option<u32>,
    /// Their n, where their shape tells it.
    n: Option<usize>,
    /// The first bit of the start, where swaps tell it.
    star: Option<u8>,
}

impl Listing {
    pub fn of_combinations(n: usize, style: Style, options: Options) -> Result<Self> {
        admit(n, &options, None)?;
        Ok(Self { options: Options { n: Some(n), ..options }, style, ..Self::default() })
    }

    pub fn of_flips(FlipHints { base, n, least_n }: FlipHints, options: Options) -> Self {
        let flips = Some(Flips { guess: Guess::at_least(least_n), base, n, ..Flips::default() });
        Self { options, flips, index: 1, ..Self::default() }
    }

    /// The number of items so far.
    pub fn count(&self) -> u64 {
        self.index - u64::from(self.flips.is_some())
    }

    /// The first combination, once that is known.
    pub fn start(&self) -> Option<&[u8]> {
        self.options.start.as_deref()
    }

    /// Follow flips that have no start, also those already taken, from the one of these
    /// combinations or vertices that they fit best.
    pub fn start_at(&mut self, meanings: &[Vec<u8>], line: u64) -> Result<()> {
        let (Some(flips), None) = (&mut self.flips, &self.options.start) else { return Ok(()) };
        let Flips { guess, observed, base, .. } = flips;
        guess.observe(&self.pending[std::mem::replace(observed, self.pending.len())..]);
        let starts = meanings.iter().rev().filter_map(|bits| bits::to_combination(bits));
        let start = starts.max_by_key(|start| guess.fit(start, guess.frame_at(start, *base).base));
        start.iter().try_for_each(|start| admit(n_of(start), &self.options, Some(line)))?;
        self.options.start = start;
        Ok(())
    }

    /// The combinations end with a step, as edges do: with the one so far, or else with this flip.
    pub fn close(&mut self, flip: Option<u32>) -> Result<()> {
        let mut next = self.previous.clone();
        let is_open = self.start() != Some(&next) && !self.is_done();
        let (Some(walk), true) = (&mut self.walk, is_open) else { return Ok(()) };
        walk.base = Some(1);
        let Some(flip) = flip.map(|flip| flip as usize) else { return Ok(()) };
        (next[0], next[flip]) = (1 - next[0], 1 - next[flip]);
        self.bits(&next, self.lines.line_of(self.index - 1).unwrap_or(0))
    }

    /// The combinations end with a stated flip that is no position.
    pub fn close_nowhere(&mut self, flip: u64) -> Result<()> {
        self.close(None)?;
        if self.is_done() {
            return Ok(());
        }
        let line = self.lines.line_of(self.index - 1).unwrap_or(0);
        self.reject(Kind::NotAdjacent, format!("the last flip, {flip}, is no position"), line)
    }

    /// Whether a fault was found; no item may be given after that.
    pub fn is_done(&self) -> bool {
        self.fault.is_some()
    }

    /// Take one flip; for a swap, with whether it removes the swapped element.
    #[inline]
    pub fn flip(&mut self, flip: u64, removes: Option<bool>, line: u64) -> Result<()> {
        if let (Some(removes), Some(flips)) = (removes, &mut self.flips) {
            let given = self.options.start.as_ref().map_or(removes.into(), |start| start[0]);
            if u64::from(*flips.star.get_or_insert(given) ^ u8::from(removes)) == self.index % 2 {
                let verb = if removes { "removes what is absent" } else { "adds what is there" };
                let reason = format!("the swap with flip {flip} {verb}");
                return self.reject(Kind::NotAdjacent, reason, line);
            }
        }
        if flip > u64::from(MAX_FLIP) {
            return refuse(line, Cause::FlipTooLarge);
        }
        self.flips(&[flip as u32], line, 0)
    }

    /// Take flips of at most `MAX_FLIP`, each `slope` lines below the one before.
    #[inline]
    pub fn flips(&mut self, flips: &[u32], line: u64, slope: u64) -> Result<()> {
        // Three points put the rest on a known run of lines.
        for step in 0..flips.len().min(3) as u64 {
            self.lines.note(self.index + step, line + step * slope);
        }
        self.index += flips.len() as u64;
        self.pending.extend_from_slice(flips);
        if self.pending.len() >= BATCH + self.extra { self.flush(false) } else { Ok(()) }
    }

    /// Take 2n+2 bits.
    pub fn bits(&mut self, item: &[u8], line: u64) -> Result<()> {
        let (n, skip, index) = (n_of(item), usize::from(self.style.vertices), self.index);
        if bits::weight(item) != n + 1 {
            let due = if skip == 1 { format!("{n} or {}", n + 1) } else { (n + 1).to_string() };
            let (item, ones) = (self.style.show(item), bits::weight(&item[skip..]));
            return self.reject(Kind::Weight, format!("{item} has weight {ones}, not {due}"), line);
        } else if self.walk.is_none() {
            return self.begin(item, line);
        } else if index * item.len() as u64 > MAX_BITS && !Necklaces::fit(n, self.options.memory) {
            self.flush(true)?;
            let cause = Cause::TooManyItems { n, sound: index };
            return if self.is_done() { Ok(()) } else { refuse(line, cause) };
        } else if let Some(flip) = flip_between(&self.previous, item) {
            self.previous.swap(0, flip as usize);
            return self.flips(&[flip], line, 0);
        } else if self.previous == item {
            return self.fail(line, |walk| walk.repeat(item, walk.steps()));
        }
        let (from, to) = (self.style.show(&self.previous), self.style.show(item));
        let mut reason = format!("no star transposition leads from {from} to {to}");
        let changes = self.previous.iter().zip(item).filter(|(a, b)| a != b);
        if !self.style.vertices && changes.count() == 2 {
            let end = if self.style.mirrored { ["highest", "right"] } else { ["lowest", "left"] };
            reason += &format!(": a swap moves the {} element, the {}most bit", end[0], end[1]);
        }
        self.reject(Kind::NotAdjacent, reason, line)
    }

    fn begin(&mut self, first: &[u8], line: u64) -> Result<()> {
        if let Some(start) = self.options.start.as_ref().filter(|&start| start != first) {
            let (found, given) = (self.style.show(first), self.style.show(start));
            return refuse(line, Cause::OtherStart { found, given });
        }
        self.walk = Some(Walk::new(first, None, self.style, &self.options)?);
        (self.previous, self.options.start) = (first.to_vec(), Some(first.to_vec()));
        self.lines.note(0, line);
        self.index = 1;
        Ok(())
    }

    /// Take the masks of items on successive lines, up to the first that is no plain next step,
    /// and give their number. The mask of a vertex has position 1 in its lowest bit.
    pub fn masks(&mut self, masks: &mut [u64], line: u64, flips: &mut Vec<u32>) -> Result<usize> {
        let width = self.previous.len();
        if self.walk.is_none() || width > 64 {
            return Ok(0);
        } else if self.style.mirrored {
            masks.iter_mut().for_each(|mask| *mask = mask.reverse_bits() >> (64 - width));
        }
        let (mut last, are_vertices) = (bits::to_mask(&self.previous), self.style.vertices);
        flips.resize(masks.len(), 0);
        let steps = masks.iter().zip(flips.iter_mut()).map_while(|(&mask, flip)| {
            let next = if are_vertices { mask << 1 | !last & 1 } else { mask };
            // Besides bit 0, one bit must change, and in the other direction.
            let (moved, opposite) = (next ^ last ^ 1, next ^ (last & 1).wrapping_sub(1));
            let is_step = moved & moved.wrapping_sub(1) == 0 && moved & opposite & !1 != 0;
            is_step.then(|| (*flip, last) = (moved.trailing_zeros(), next))
        });
        let done = steps.count();
        bits::from_mask(last, &mut self.previous);
        self.flips(&flips[..done], line, 1).map(|()| done)
    }

    /// The next item is wrong.
    pub fn reject(&mut self, kind: Kind, reason: String, line: u64) -> Result<()> {
        let fault = Fault::new(kind, self.index, reason);
        self.fault = (self.index == 0).then(|| fault.clone());
        self.fail(line, |_| fault)
    }

    /// The next item has this fault, unless an earlier one has any or the cycle is over.
    fn fail(&mut self, line: u64, fault: impl FnOnce(&Walk) -> Fault) -> Result<()> {
        self.flush(true)?;
        self.lines.note(self.index, line);
        if let (Some(walk), None) = (&self.walk, &self.fault) {
            self.fault = Some(walk.overrun().unwrap_or_else(|| fault(walk)));
        }
        Ok(())
    }

    fn flush(&mut self, finished: bool) -> Result<()> {
        if self.is_done() || !self.settle(finished)? {
            return Ok(());
        } else if let (Some(walk), None) = (&mut self.walk, &self.fault) {
            self.fault = walk.run(&self.pending)?;
        }
        self.pending.clear();
        if !self.is_done() {
            self.lines.trim();
        }
        Ok(())
    }

    /// Fit the walk to what the flips tell, and count the pending ones from 1; or wait for more.
    fn settle(&mut self, finished: bool) -> Result<bool> {
        let Some(flips) = &mut self.flips else { return Ok(true) };
        let Flips { guess, frame, observed, base, n, star } = flips;
        if frame.as_ref().is_none_or(|frame| Some(&frame.start) != self.options.start.as_ref()) {
            guess.observe(&self.pending[*observed..]);
            let new = match &self.options.start {
                Some(start) => guess.frame_at(start, *base),
                None => guess.frame(self.options.n.or(*n), *base, star.unwrap_or(1), finished),
            };
            if frame.as_ref() != Some(&new) {
                // A new frame costs a replay, so gather enough flips to make that rare.
                if self.walk.is_some() && !finished && *observed == 0 {
                    (*observed, self.extra) =
                        (self.pending.len(), self.index.min(MAX_GATHERED) as usize);
                    return Ok(false);
                }
                admit(n_of(&new.start), &self.options, None)?;
                let mut walk = Walk::new(&new.start, Some(new.base), self.style, &self.options)?;
                self.fault = self.walk.take().map_or(Ok(None), |old| walk.rerun(old))?;
                (self.walk, *frame) = (Some(walk), Some(new));
            }
            (*observed, self.extra) = (0, 0);
        }
        if frame.as_ref().is_some_and(|frame| frame.base == 0) {
            self.pending.iter_mut().for_each(|flip| *flip += 1);
        }
        Ok(true)
    }

    /// A block at n ≤ 4 may leave out so many positions that its flips fix neither their base nor
    /// their start. Give each frame in which these flips are a valid block, with its shift.
    fn frames_of_small_block(&self) -> Result<Vec<Closing<Frame>>> {
        let sizes = (1..=4).filter(|&n| bits::block_size(n) == self.pending.len() as u64);
        let sizes = sizes.filter(|&n| self.options.known_n().is_none_or(|given| given == n));
        let (Some(flips), None) = (&self.flips, &self.walk) else { return Ok(Vec::new()) };
        let fits = |Frame { base, start }: &Frame| {
            let has_star = start[0] == flips.star.unwrap_or(1);
            flips.base.unwrap_or(*base) == *base && self.start().map_or(has_star, |is| is == start)
        };
        let mut found = Vec::new();
        for frame in sizes.flat_map(frames).filter(fits) {
            let pending = Vec::from_iter(self.pending.iter().map(|flip| flip + 1 - frame.base));
            let mut walk = Walk::new(&frame.start, Some(frame.base), self.style, &self.options)?;
            if walk.run(&pending)?.is_none() {
                let shift = walk.finish(false, None)?.verdict.shift;
                found.extend(shift.map(|shift| Closing { shift, by: frame }));
            }
        }
        found.sort_by_key(|found| found.shift);
        found.dedup_by_key(|found| found.shift);
        Ok(found)
    }

    /// The verdict. A block that fits several shifts takes the `stated` one.
    pub fn finish(mut self, stated: Option<usize>) -> Result<Judgement> {
        let has_start = self.options.start.is_some();
        if self.count() == 0 && !self.is_done() && !(has_start && self.flips.is_some()) {
            return refuse(None, Cause::Empty);
        }
        let found = block::preferring(stated, self.frames_of_small_block()?);
        let shifts = Vec::from_iter(found.iter().map(|found| found.shift));
        if let (Some(flips), Some(Closing { by: frame, .. })) =
            (&mut self.flips, found.into_iter().next())
        {
            (flips.base, self.options.start) = (Some(frame.base), Some(frame.start));
        }
        self.flush(true)?;
        let at_end = !self.is_done();
        let frame = self.flips.as_ref().and_then(|flips| flips.frame.as_ref());
        let Judgement { mut verdict, notes: findings } = match (self.fault, self.walk) {
            (None, None) => unreachable!("an item or a start makes a walk"),
            (None, Some(walk)) => walk.finish(self.options.keep_up_to.is_some(), stated)?,
            (Some(fault), walk) => {
                let n = walk.map(|walk| walk.n).or(self.options.n).unwrap_or(0);
                Judgement { verdict: fault.verdict(n), notes: Vec::new() }
            }
        };
        if let Some(fault) = verdict.fault.as_mut().filter(|fault| fault.kind != Kind::Short) {
            // A fault that shows only at the end belongs to the last line.
            fault.line = self.lines.line_of(fault.index - u64::from(at_end));
            fault.earlier_line = fault.earlier.and_then(|index| self.lines.line_of(index));
        }
        let mut notes = Vec::new();
        if let Some(Frame { base, start }) = frame {
            let is_guessed = self.options.known_n().is_none() && verdict.fault.is_some();
            notes.push(Note::Base { base: *base });
            notes.extend((shifts.len() > 1).then_some(Note::ShiftsOfFlips { shifts }));
            notes.extend((!has_start).then(|| Note::FittedStart { start: self.style.show(start) }));
            notes.extend(is_guessed.then_some(Note::GuessedN));
        }
        notes.extend(findings);
        Ok(Judgement { verdict, notes })
    }
}
