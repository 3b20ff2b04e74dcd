//! Items of every form become flips here, and go to the walk in batches.

use super::bits::{self, Style, flip_between, n_of};
use super::guess::{Frame, Guess, MAX_FLIP};
use super::lines::Lines;
use super::seen::Necklaces;
use super::verdict::{Fault, Kind, Result, Verdict, refuse};
use super::walk::{Items, Walk};
use super::{MAX_N, Options, block};

const BATCH: usize = 1 << 15;
/// The most bits of items that are read where n is too large for any proof.
const MAX_BITS: u64 = 1 << 28;

/// Refuse an n that the options rule out.
pub fn admit(n: usize, options: &Options, line: Option<u64>) -> Result<()> {
    let limit = options.keep_up_to.unwrap_or(MAX_N);
    match options.known_n() {
        Some(given) if given != n => {
            refuse(line, format!("the listing has n = {n}, not the given n = {given}"))
        }
        _ if n > limit => refuse(line, format!("the listing has n = {n}; the limit is {limit}")),
        _ => Ok(()),
    }
}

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
    batch: usize,
    /// The index of the next combination.
    index: u64,
    lines: Lines,
    fault: Option<Fault>,
}

#[derive(Default)]
struct Flips {
    guess: Guess,
    frame: Option<Frame>,
    /// How many of the pending flips the guess has seen.
    observed: usize,
    /// The number that they count from, where the source tells it.
    base: Option<u32>,
    /// The first bit of the start, where swaps tell it.
    star: Option<u8>,
}

impl Listing {
    pub fn of_combinations(n: usize, style: Style, options: Options) -> Self {
        Self {
            options: Options { n: Some(n), ..options },
            style,
            flips: None,
            walk: None,
            previous: Vec::new(),
            pending: Vec::new(),
            batch: BATCH,
            index: 0,
            lines: Lines::default(),
            fault: None,
        }
    }

    pub fn of_flips(base: Option<u32>, options: Options) -> Self {
        Self {
            options: options.clone(),
            flips: Some(Flips { base, ..Flips::default() }),
            index: 1,
            ..Self::of_combinations(0, Style::default(), options)
        }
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
        if let (Some(Flips { guess, observed, base, .. }), None) =
            (&mut self.flips, &self.options.start)
        {
            guess.observe(&self.pending[std::mem::replace(observed, self.pending.len())..]);
            let starts = meanings.iter().rev().filter_map(|bits| bits::to_combination(bits));
            let start =
                starts.max_by_key(|start| guess.fit(start, guess.frame_at(start, *base).base));
            start.iter().try_for_each(|start| admit(n_of(start), &self.options, Some(line)))?;
            self.options.start = start;
        }
        Ok(())
    }

    /// The combinations end with a step, as edges do: with the one so far, or else with this flip.
    pub fn close(&mut self, flip: Option<usize>) -> Result<()> {
        let (mut next, is_open) = (self.previous.clone(), self.start() != Some(&self.previous));
        let Some(walk) = self.walk.as_mut().filter(|_| is_open && self.fault.is_none()) else {
            return Ok(());
        };
        walk.items = Items::Flips(1);
        let Some(flip) = flip else { return Ok(()) };
        (next[0], next[flip]) = (1 - next[0], 1 - next[flip]);
        self.bits(&mut next, self.lines.line_of(self.index - 1).unwrap_or(0))
    }

    /// Whether a fault was found; no item may be given after that.
    pub fn is_done(&self) -> bool {
        self.fault.is_some()
    }

    /// Take one flip.
    #[inline]
    pub fn flip(&mut self, flip: u64, line: u64) -> Result<()> {
        if flip > u64::from(MAX_FLIP) {
            let cause = format!("a number is too large for a flip: n is at most {MAX_N}");
            return refuse(line, cause);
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
        if self.pending.len() >= self.batch {
            self.flush(false)?;
        }
        Ok(())
    }

    /// Take the flip of a swap that removes the swapped element, or else adds it.
    pub fn swap(&mut self, flip: u64, removes: bool, line: u64) -> Result<()> {
        let (odd, given) = ((self.index - 1) as u8 % 2, self.start().map(|start| start[0]));
        let star =
            |flips: &mut Flips| *flips.star.get_or_insert(given.unwrap_or(u8::from(removes)));
        let problem = match (removes, self.flips.as_mut().map_or(0, star) ^ odd) {
            (true, 0) => "removes the swapped element, which is not there",
            (false, 1) => "adds the swapped element, which is there already",
            _ => return self.flip(flip, line),
        };
        self.reject(Kind::NotAdjacent, format!("the swap with flip {flip} {problem}"), line)
    }

    /// Take 2n+2 bits. For a vertex, the first is a place to write in.
    pub fn bits(&mut self, item: &mut [u8], line: u64) -> Result<()> {
        let (n, skip) = (n_of(item), usize::from(self.style.vertices));
        let ones = bits::weight(&item[skip..]);
        if ones != n + 1 && ones + skip != n + 1 {
            let due = if skip == 1 { format!("{n} or {}", n + 1) } else { (n + 1).to_string() };
            let reason = format!("{} has weight {ones}, not {due}", self.style.show(item));
            return self.reject(Kind::Weight, reason, line);
        }
        if self.style.vertices {
            item[0] = u8::from(ones == n);
        }
        if self.walk.is_none() {
            return self.begin(item, line);
        }
        if self.index * item.len() as u64 > MAX_BITS && !Necklaces::fit(n, self.options.memory) {
            self.flush(true)?;
            let cause = format!(
                "the listing is too long to check at n = {n}: its first {} items are sound, but \
                 no proof for this n fits in memory",
                self.index
            );
            return if self.is_done() { Ok(()) } else { refuse(line, cause) };
        }
        if let Some(flip) = flip_between(&self.previous, item) {
            self.previous.swap(0, flip as usize);
            return self.flips(&[flip], line, 0);
        }
        if self.previous == item {
            return self.fail(line, |walk| walk.repeat(item, walk.steps()));
        }
        let (from, to) = (self.style.show(&self.previous), self.style.show(item));
        let mut reason = format!("no star transposition leads from {from} to {to}");
        let changes = self.previous.iter().zip(&*item).filter(|(a, b)| a != b);
        if !self.style.vertices && changes.count() == 2 {
            reason += match self.style.mirrored {
                false => ": the swap must move the lowest element, which is the leftmost bit",
                true => ": the swap must move the highest element, which is the rightmost bit",
            };
        }
        self.reject(Kind::NotAdjacent, reason, line)
    }

    fn begin(&mut self, first: &[u8], line: u64) -> Result<()> {
        if let Some(start) = self.options.start.as_ref().filter(|&start| start != first) {
            let (first, start) = (self.style.show(first), self.style.show(start));
            return refuse(
                line,
                format!("the listing begins at {first}, not at the start {start}"),
            );
        }
        self.walk =
            Some(Walk::new(first.to_vec(), Items::Combinations, self.style, &self.options)?);
        (self.previous, self.options.start) = (first.to_vec(), Some(first.to_vec()));
        self.lines.note(0, line);
        self.index = 1;
        Ok(())
    }

    /// Take the masks of items on successive lines, up to the first that is no plain next step,
    /// and give their number. The mask of a vertex has position 1 in its lowest bit.
    pub fn masks(&mut self, masks: &mut [u64], line: u64, flips: &mut Vec<u32>) -> Result<usize> {
        if self.walk.is_none() || self.previous.len() > 64 {
            return Ok(0);
        }
        if self.style.mirrored {
            masks
                .iter_mut()
                .for_each(|mask| *mask = mask.reverse_bits() >> (64 - self.previous.len()));
        }
        let mut previous = bits::to_mask(&self.previous);
        flips.resize(masks.len(), 0);
        let done = match self.style.vertices {
            true => steps(&mut previous, masks, flips, |previous, mask| mask << 1 | !previous & 1),
            false => steps(&mut previous, masks, flips, |_, mask| mask),
        };
        bits::from_mask(previous, &mut self.previous);
        self.flips(&flips[..done], line, 1)?;
        Ok(done)
    }

    /// The next item is wrong.
    pub fn reject(&mut self, kind: Kind, reason: String, line: u64) -> Result<()> {
        let fault = Fault::new(kind, self.index, reason);
        if self.index == 0 {
            self.lines.note(0, line);
            self.fault = Some(fault);
            return Ok(());
        }
        self.fail(line, |_| fault)
    }

    /// The next item has this fault, unless an earlier one has any or the cycle is over.
    fn fail(&mut self, line: u64, fault: impl FnOnce(&Walk) -> Fault) -> Result<()> {
        self.flush(true)?;
        if let (Some(walk), None) = (&self.walk, &self.fault) {
            self.lines.note(self.index, line);
            self.fault = Some(walk.overrun().unwrap_or_else(|| fault(walk)));
        }
        Ok(())
    }

    fn flush(&mut self, finished: bool) -> Result<()> {
        if self.is_done() || !self.settle(finished)? {
            return Ok(());
        }
        if let (Some(walk), None) = (&mut self.walk, &self.fault) {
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
        let Some(flips) = &mut self.flips else {
            return Ok(true);
        };
        if flips
            .frame
            .as_ref()
            .is_none_or(|frame| Some(&frame.start) != self.options.start.as_ref())
        {
            flips.guess.observe(&self.pending[flips.observed..]);
            let star = flips.star.unwrap_or(1);
            let frame = match &self.options.start {
                Some(start) => flips.guess.frame_at(start, flips.base),
                None => flips.guess.frame(self.options.n, flips.base, star, finished),
            };
            if flips.frame.as_ref() != Some(&frame) {
                // A new frame costs a replay, so gather enough flips to make that rare.
                if self.walk.is_some() && !finished && flips.observed == 0 {
                    flips.observed = self.pending.len();
                    self.batch = self.pending.len() + self.index.min(1 << 22) as usize;
                    return Ok(false);
                }
                admit(n_of(&frame.start), &self.options, None)?;
                let items = Items::Flips(frame.base);
                let mut walk = Walk::new(frame.start.clone(), items, self.style, &self.options)?;
                if let (Some(old), Some(old_frame)) = (self.walk.take(), &flips.frame) {
                    self.fault = walk.rerun(old, old_frame.base, frame.base)?;
                }
                (self.walk, flips.frame) = (Some(walk), Some(frame));
            }
            (flips.observed, self.batch) = (0, BATCH);
        }
        if flips.frame.as_ref().is_some_and(|frame| frame.base == 0) {
            self.pending.iter_mut().for_each(|flip| *flip += 1);
        }
        Ok(true)
    }

    /// A block at n ≤ 4 may leave out so many positions that its flips fix neither their base nor
    /// their start. Give each frame in which these flips are a valid block, with its shift.
    fn frames_of_small_block(&self) -> Result<Vec<(usize, Frame)>> {
        let is_block = |&n: &usize| {
            bits::block_size(n) == self.pending.len() as u64
                && self.options.known_n().is_none_or(|given| given == n)
        };
        let (Some(flips), None, Some(n)) = (&self.flips, &self.walk, (1..=4).find(is_block)) else {
            return Ok(Vec::new());
        };
        let mut found = Vec::new();
        for frame in Frame::all(
            n,
            flips.base,
            self.start().map(|start| start[0]).or(flips.star).unwrap_or(1),
        ) {
            if self.options.start.as_ref().is_none_or(|start| *start == frame.start) {
                let pending: Vec<u32> =
                    self.pending.iter().map(|flip| flip + 1 - frame.base).collect();
                let mut walk = Walk::new(
                    frame.start.clone(),
                    Items::Flips(frame.base),
                    self.style,
                    &self.options,
                )?;
                if walk.run(&pending)?.is_none() {
                    found.extend(walk.finish(false, None)?.shift.map(|shift| (shift, frame)));
                }
            }
        }
        found.sort_by_key(|found| found.0);
        found.dedup_by_key(|found| found.0);
        Ok(found)
    }

    /// The verdict. A block that fits several shifts takes the `stated` one.
    pub fn finish(mut self, stated: Option<usize>) -> Result<Verdict> {
        let has_start = self.options.start.is_some();
        if self.count() == 0 && !self.is_done() && !(has_start && self.flips.is_some()) {
            return refuse(None, "the listing is empty");
        }
        let found = block::preferring(stated, self.frames_of_small_block()?);
        let (shifts, frames): (Vec<_>, Vec<_>) = found.into_iter().unzip();
        if let (Some(flips), Some(frame)) = (&mut self.flips, frames.into_iter().next()) {
            (flips.base, self.options.start) = (Some(frame.base), Some(frame.start));
        }
        self.flush(true)?;
        let at_end = !self.is_done();
        let frame = self.flips.as_ref().and_then(|flips| flips.frame.as_ref());
        let mut verdict = match (self.fault, self.walk) {
            (None, None) => unreachable!("an item or a start makes a walk"),
            (None, Some(walk)) => walk.finish(self.options.keep_up_to.is_some(), stated)?,
            (Some(fault), _) => Verdict {
                n: frame.map(|frame| n_of(&frame.start)).or(self.options.n).unwrap_or(0),
                steps: fault.index.saturating_sub(1),
                fault: Some(fault),
                ..Verdict::default()
            },
        };
        if let Some(fault) = verdict.fault.as_mut().filter(|fault| fault.kind != Kind::Short) {
            // A fault that shows only at the end belongs to the last line.
            fault.line = self.lines.line_of(fault.index - u64::from(at_end));
            fault.earlier_line = fault.earlier.and_then(|index| self.lines.line_of(index));
        }
        if let Some(Frame { base, start }) = frame {
            let mut notes = vec![format!("positions count from {base}")];
            if shifts.len() > 1 {
                notes.push(format!("the block fits the shifts {shifts:?}, by its start; the least is given, and --start (start= in Python) settles it"));
            }
            if !has_start {
                let start = self.style.show(start);
                notes.push(format!("no start is given; the flips fit {start}"));
            }
            if self.options.known_n().is_none() && verdict.fault.is_some() {
                notes.push("n is worked out from the flips; --n (n= in Python) sets it".into());
            }
            verdict.notes.splice(0..0, notes);
        }
        Ok(verdict)
    }
}

/// Write the flips from `last` through the masks while there are such; give their number.
#[inline]
fn steps(
    last: &mut u64,
    masks: &[u64],
    flips: &mut [u32],
    complete: impl Fn(u64, u64) -> u64,
) -> usize {
    let mut previous = *last;
    let sound = masks.iter().zip(flips).map_while(|(&mask, flip)| {
        let next = complete(previous, mask);
        // Besides bit 0, one bit must change, and in the other direction.
        let moved = next ^ previous ^ 1;
        let opposite = next ^ (previous & 1).wrapping_sub(1);
        if moved & moved.wrapping_sub(1) != 0 || moved & opposite & !1 == 0 {
            return None;
        }
        (*flip, previous) = (moved.trailing_zeros(), next);
        Some(())
    });
    let count = sound.count();
    *last = previous;
    count
}
