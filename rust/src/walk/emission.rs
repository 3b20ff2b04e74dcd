//! The flips of a leg, a vector at a time.
//!
//! At index j and slot b, f flips the slots b + dist[j] and b, and both move on by one. So a leg is
//! `dist`, interleaved with zeros, plus a ramp. Both are stored as they come out, scaled to the
//! shift, which leaves one modular subtraction for each flip.

use std::hint::select_unpredictable as select;

use super::Lane;
use super::bits::Limbs;
use super::descent::Leg;
use super::pages::{prefer_huge_pages, zeros};
use super::switches::Met;
use crate::Cycle;
use crate::construction::arithmetic::{inverse, product, wrap};
use crate::construction::{Frame, Move, PlaneTree, Switch};

/// Flips are written this many at a time, and in pairs of such chunks.
const CHUNK: usize = 32;

/// The most pairs that are emitted at once, so that buffers stay in the nearest cache at any n.
pub const LONGEST_LEG: usize = 2048;

/// For a word of one limb, this many flips hold any leg.
const SHORT_ROOM: usize = 4 * CHUNK;

/// The slots of a pull, a push and no crossing, less those of f in the tree that each leads to.
const CROSSINGS: [[isize; 6]; 3] = [[1, 0, 0, 0, 0, 0], [0, 0, -1, 1, 0, -1], [0; 6]];

pub struct Emitter<L> {
    sides: usize,
    room: usize,
    /// The tree's scaled `dist` at the even places, for four turns. The second is read, and as much
    /// of the third as keeps a leg from wrapping; the rest takes writes that would have to wrap.
    dist: Vec<L>,
    /// The flip of each slot, twice, and on for as far as a leg can run.
    ramp: Vec<L>,
    /// Scaling and its inverse. Like `dist`, they hold only residues modulo 2n+1.
    scaled: Vec<L>,
    unscaled: Vec<L>,
    /// The entries of a leaf in `dist`.
    leaf: [L; 4],
    crossings: [[L; CHUNK]; 3],
    /// Where the next leg begins, below 2n and 2n+1, and with which crossing.
    index: usize,
    slot: usize,
    crossing: Option<Move>,
    /// Where a leg is written before it is turned round, behind `SHORT_ROOM` lanes of padding.
    forwards: Vec<L>,
}

impl<L: Lane> Emitter<L> {
    pub fn new(cycle: &Cycle, Frame { tree, slot, .. }: &Frame) -> Self {
        let (sides, modulus, zero) = (tree.sides(), cycle.modulus(), L::default());
        assert!(sides + 1 == modulus && *slot < modulus && modulus <= L::MAX);
        let longest = sides.min(LONGEST_LEG);
        let room = (2 * longest).next_multiple_of(2 * CHUNK);
        let scale = modulus - cycle.flip_of(1);
        let scaled: Vec<L> = multiples(scale, modulus);
        let unscaled = multiples(inverse(scale, modulus), modulus);

        // The pages of the other turns are left untouched, but for a few writes.
        let mut dist = vec![zero; 8 * sides + room + 4];
        let pairs = &mut dist.as_chunks_mut().0[sides..][..sides + longest];
        prefer_huge_pages(pairs);
        for (pair, &dist) in pairs.iter_mut().zip(tree.dists()) {
            *pair = [scaled[dist as usize], zero];
        }
        pairs.copy_within(..longest, sides);

        let mut ramp: Vec<L> = zeros(2 * modulus + room);
        for pairs in ramp.as_chunks_mut().0.chunks_mut(modulus) {
            for (pair, scaled) in pairs.iter_mut().zip(&scaled) {
                *pair = [L::narrow(modulus - scaled.widen()); 2];
            }
        }
        let leaf = [scaled[1], zero, scaled[sides - 1], zero];
        let crossings = CROSSINGS.map(|slots| {
            let scale = |slot: &isize| scaled[wrap(modulus.wrapping_add_signed(*slot), modulus)];
            std::array::from_fn(|i| slots.get(i).map_or(zero, scale))
        });
        let (index, slot, crossing) = (0, *slot, None);
        let forwards = vec![zero; SHORT_ROOM + room];
        Self {
            sides,
            room,
            dist,
            ramp,
            scaled,
            unscaled,
            leaf,
            crossings,
            index,
            slot,
            crossing,
            forwards,
        }
    }

    /// The most that `emit` writes.
    pub fn room(&self) -> usize {
        self.room
    }

    /// The frame at which the next leg begins.
    pub fn frame(&self) -> Frame {
        let sides = self.sides;
        let dist = |i| self.dist[2 * (sides + wrap(self.index + i, sides))];
        let opens = |i| i + self.unscaled[dist(i).widen()].widen() < sides;
        let tree = PlaneTree::from_word(&Vec::from_iter((0..sides).map(opens)));
        // `dist` is already that of the tree to which a pending crossing leads.
        let tree = if self.crossing.is_some() { tree.crossed(0) } else { tree };
        Frame { tree, slot: self.slot, upper: false }
    }

    /// Writes the flips of `leg` to the front of `out`, and moves to its end.
    ///
    /// # Safety
    /// `out` has `room`, and `leg` is the next of a descent that began at this emitter's frame. It
    /// is no longer than [`LONGEST_LEG`].
    #[inline(always)]
    pub unsafe fn emit<S: Limbs>(&mut self, leg: &Leg, met: Option<Met>, out: &mut [L]) {
        // SAFETY: the caller's promise.
        unsafe { self.write_leg::<S>(leg, self.crossing, met, out) };
        self.slot = wrap(self.slot + leg.length, self.sides + 1);
        if let Some(Met { switch, .. }) = met {
            self.slot = wrap(self.slot + switch.turn, self.sides + 1);
        }
        self.index = wrap(self.index + leg.length, self.sides);
        self.crossing = leg.end;
        if let Some(action) = leg.end {
            self.cross(action == Move::Pull);
        }
    }

    /// Moves back to the beginning of `leg`, and writes its flips to the front of `out`, last first.
    ///
    /// # Safety
    /// As for `emit`, with a descent that heads backward.
    #[inline(always)]
    pub unsafe fn emit_backward<S: Limbs>(&mut self, leg: &Leg, met: Option<Met>, out: &mut [L]) {
        let (sides, modulus) = (self.sides, self.sides + 1);
        self.slot = wrap(self.slot + modulus - leg.length, modulus);
        if let Some(Met { switch, .. }) = met {
            self.slot = wrap(self.slot + modulus - switch.turn, modulus);
        }
        self.index = wrap(self.index + sides - leg.length, sides);
        let mut forwards = std::mem::take(&mut self.forwards);
        // SAFETY: `forwards` has `room` behind its padding, and the padding takes the reads that
        // run past the leg's first flip. `out` has `room` too.
        unsafe {
            let crossing = leg.end.map(Move::opposite);
            self.write_leg::<S>(leg, crossing, met, forwards.get_unchecked_mut(SHORT_ROOM..));
            for at in (0..self.lanes_for::<S>(leg)).step_by(CHUNK) {
                let chunk: [L; CHUNK] = read(&forwards, SHORT_ROOM + 2 * leg.length - CHUNK - at);
                write::<L, CHUNK>(out, at, std::array::from_fn(|i| chunk[CHUNK - 1 - i]));
            }
        }
        self.forwards = forwards;
        if let Some(action) = leg.end {
            self.cross(action == Move::Pull);
        }
    }

    /// How many lanes to write for a leg. For a short word, writing all that a leg might need costs
    /// less than asking how much.
    #[inline(always)]
    fn lanes_for<S: Limbs>(&self, leg: &Leg) -> usize {
        if S::COUNT == 1 { self.room.min(SHORT_ROOM) } else { 2 * leg.length }
    }

    /// Writes the flips of a leg that begins here with `crossing`, as the cycle runs forward.
    ///
    /// # Safety
    /// `out` has `room`, and the leg is no longer than a turn or than [`LONGEST_LEG`].
    #[inline(always)]
    unsafe fn write_leg<S: Limbs>(
        &self,
        leg: &Leg,
        crossing: Option<Move>,
        met: Option<Met>,
        out: &mut [L],
    ) {
        let (sides, modulus) = (self.sides, L::narrow(self.sides + 1));
        // SAFETY: every chunk lies within `room`. `out` has that much, and `new` leaves as much
        // behind each index and each slot.
        unsafe {
            let dist = self.dist.get_unchecked(2 * (sides + self.index)..);
            let ramp = self.ramp.get_unchecked(2 * self.slot..);
            let crossing = self.crossings[crossing.map_or(2, |action| action as usize)];
            write(out, 0, minus(minus(read(ramp, 0), crossing, modulus), read(dist, 0), modulus));
            write(out, CHUNK, minus(read(ramp, CHUNK), read(dist, CHUNK), modulus));
            let mut at = 2 * CHUNK;
            while at < self.lanes_for::<S>(leg) {
                for at in [at, at + CHUNK] {
                    write(out, at, minus(read(ramp, at), read(dist, at), modulus));
                }
                at += 2 * CHUNK;
            }
        }
        if let Some(Met { switch, pairs }) = met {
            self.mend(switch, &mut out[2 * pairs - 1..2 * leg.length]);
        }
    }

    /// Applies a switch to flips, from the one that arrives at the switch's vertex on.
    #[cold]
    fn mend(&self, switch: &Switch, flips: &mut [L]) {
        let modulus = self.sides + 1;
        let scaled = |slots| L::narrow(product(self.scaled[1].widen(), slots, modulus));
        let (detour, turn) = (scaled(switch.detour), scaled(switch.turn));
        flips[0] = flips[0].minus(detour, L::narrow(modulus));
        flips.iter_mut().for_each(|flip| *flip = flip.minus(turn, L::narrow(modulus)));
    }

    /// In x an edge opens at the index, and a leaf follows. In y the leaf comes first.
    #[inline(always)]
    fn cross(&mut self, pulls: bool) {
        let (sides, at) = (self.sides, self.index);
        let (old_edge, edge, leaf) = select(pulls, (at, at + 2, at), (at + 2, at, at + 1));
        let (dist, leaf_entries) = (&mut self.dist[..], self.leaf);
        // SAFETY: the tables are read at residues. `at` and the span are below a turn, so with the
        // two turns of `base` the writes stay within the four turns of `dist`.
        unsafe {
            let [old] = read(dist, 2 * (sides + old_edge));
            let [old_span] = read(&self.unscaled, old.widen());
            let span = old_span.widen() + old_edge - edge;
            assert!(span < sides);
            let opens: [L; 1] = read(&self.scaled, span);
            let closes: [L; 1] = read(&self.scaled, sides - span);
            for base in [0, 2 * sides, 4 * sides] {
                write(dist, base + 2 * edge, opens);
                write(dist, base + 2 * (edge + span), closes);
                write(dist, base + 2 * leaf, leaf_entries);
            }
        }
    }
}

/// The first `modulus` multiples of `factor`, as residues.
fn multiples<L: Lane>(factor: usize, modulus: usize) -> Vec<L> {
    let (mut residues, mut multiple) = (zeros(modulus), 0);
    for residue in &mut residues {
        *residue = L::narrow(multiple);
        multiple = wrap(multiple + factor, modulus);
    }
    residues
}

/// # Safety
/// `at + N` is at most the length of `from`.
#[inline(always)]
unsafe fn read<L: Lane, const N: usize>(from: &[L], at: usize) -> [L; N] {
    debug_assert!(at + N <= from.len());
    // SAFETY: the caller's promise; an array of lanes is aligned as one lane is.
    unsafe { from.as_ptr().add(at).cast::<[L; N]>().read() }
}

/// # Safety
/// `at + N` is at most the length of `to`.
#[inline(always)]
unsafe fn write<L: Lane, const N: usize>(to: &mut [L], at: usize, lanes: [L; N]) {
    debug_assert!(at + N <= to.len());
    // SAFETY: as in `read`.
    unsafe { to.as_mut_ptr().add(at).cast::<[L; N]>().write(lanes) }
}

#[inline(always)]
fn minus<L: Lane>(mut flips: [L; CHUNK], residues: [L; CHUNK], modulus: L) -> [L; CHUNK] {
    for i in 0..CHUNK {
        flips[i] = flips[i].minus(residues[i], modulus);
    }
    flips
}
