//! The flips of a leg, a vector at a time.
//!
//! At index j and slot b, f flips the slots b + dist[j] and b, and both move on by one. So a leg is
//! `dist`, interleaved with zeros, plus a ramp. Both are stored as they come out, scaled to the
//! shift, which leaves one modular subtraction for each flip.

use std::hint::select_unpredictable as select;

use super::Lane;
use super::descent::Leg;
use crate::Cycle;
use crate::construction::arithmetic::{product, wrap};
use crate::construction::{Frame, Move, Switch};

/// Flips are written this many at a time.
const CHUNK: usize = 32;

/// Up to this many chunks, writing all that a leg might need costs less than asking how many.
const ALWAYS_WRITTEN: usize = 4;

/// The slots of a crossing less those of f in the tree that it leads to: none, pull, push.
const CROSSINGS: [[isize; 6]; 3] = [[0; 6], [1, 0, 0, 0, 0, 0], [0, 0, -1, 1, 0, -1]];

pub struct Emitter<L> {
    sides: usize,
    /// The tree's scaled `dist` at the even places, for four turns. The middle two are read, so no
    /// leg wraps; the outer two take the writes that would otherwise have to.
    dist: Vec<L>,
    /// The flip of each slot, twice, and on for as far as a leg can run.
    ramp: Vec<L>,
    scaled: Vec<L>,
    unscaled: Vec<L>,
    crossings: [[L; CHUNK]; 3],
    /// Where the next leg begins, and with which of the `crossings`.
    index: usize,
    slot: usize,
    crossing: usize,
}

impl<L: Lane> Emitter<L> {
    pub fn new(cycle: &Cycle, Frame { tree, slot, .. }: &Frame) -> Self {
        let (sides, modulus) = (tree.sides(), cycle.modulus());
        let scaled: Vec<L> =
            cycle.flips_by_slot().take(modulus).map(|flip| L::narrow(modulus - flip)).collect();
        let mut unscaled = vec![L::default(); modulus];
        for (value, scaled) in scaled.iter().enumerate() {
            unscaled[scaled.widen()] = L::narrow(value);
        }
        let mut dist = vec![L::default(); 8 * sides + CHUNK];
        for index in 0..2 * sides {
            dist[2 * (sides + index)] = scaled[tree.dist(index)];
        }
        let mut ramp = vec![L::default(); 2 * (modulus + sides) + CHUNK];
        for (pair, flip) in ramp.chunks_mut(2).zip(cycle.flips_by_slot()) {
            pair.fill(L::narrow(flip));
        }
        let crossings = CROSSINGS.map(|slots| {
            let slot = |i| slots.get(i).map_or(0, |&slot| modulus.wrapping_add_signed(slot));
            std::array::from_fn(|i| scaled[slot(i) % modulus])
        });
        Self { sides, dist, ramp, scaled, unscaled, crossings, index: 0, slot: *slot, crossing: 0 }
    }

    /// The most that `emit` writes.
    pub fn room(&self) -> usize {
        (2 * self.sides).next_multiple_of(CHUNK)
    }

    /// The slot at which the next leg begins, and whether it begins with a crossing.
    pub fn place(&self) -> (usize, bool) {
        (self.slot, self.crossing != 0)
    }

    /// Writes the flips of `leg` to the front of `out`, and moves to its end.
    #[inline(always)]
    pub fn emit(&mut self, leg: &Leg, out: &mut [L]) {
        let (sides, room) = (self.sides, self.room());
        let modulus = L::narrow(sides + 1);
        let count = if room <= ALWAYS_WRITTEN * CHUNK { room } else { (2 * leg.length).max(1) };
        let count = count.next_multiple_of(CHUNK);
        let dist = self.dist[2 * (sides + self.index)..][..count].as_chunks().0;
        let ramp = self.ramp[2 * self.slot..][..count].as_chunks().0;
        let out = out[..count].as_chunks_mut().0;

        let first = minus(&ramp[0], &self.crossings[self.crossing], modulus);
        out[0] = minus(&first, &dist[0], modulus);
        for chunk in 1..out.len() {
            out[chunk] = minus(&ramp[chunk], &dist[chunk], modulus);
        }

        self.slot = wrap(self.slot + leg.length, sides + 1);
        self.index = wrap(wrap(self.index + leg.length, sides) + sides - leg.rewind, sides);
        self.crossing = leg.end.map_or(0, |action| 1 + action as usize);
        if let Some(action) = leg.end {
            self.cross(action == Move::Pull);
        }
    }

    /// Mends the flips just emitted, from the one that arrives at the switch's vertex on.
    #[cold]
    pub fn switch(&mut self, switch: &Switch, flips: &mut [L]) {
        let modulus = self.sides + 1;
        let scaled = |slots| L::narrow(product(self.scaled[1].widen(), slots, modulus));
        let (detour, turn) = (scaled(switch.detour), scaled(switch.turn));
        flips[0] = flips[0].minus(detour, L::narrow(modulus));
        flips.iter_mut().for_each(|flip| *flip = flip.minus(turn, L::narrow(modulus)));
        self.slot = wrap(self.slot + switch.turn, modulus);
    }

    /// In x an edge opens at the index, and a leaf follows. In y the leaf comes first.
    #[inline(always)]
    fn cross(&mut self, pulls: bool) {
        let (sides, at) = (self.sides, self.index);
        let (old_edge, edge, leaf) = select(pulls, (at, at + 2, at), (at + 2, at, at + 1));
        let old_span = self.unscaled[self.dist[2 * (sides + old_edge)].widen()].widen();
        let span = old_span + old_edge - edge;
        let sides_of = |span: usize| (self.scaled[span], self.scaled[sides - span]);
        let ((opens, closes), (leaf_opens, leaf_closes)) = (sides_of(span), sides_of(1));
        for turn in 0..3 {
            let dist = &mut self.dist[2 * turn * sides..];
            dist[2 * edge] = opens;
            dist[2 * (edge + span)] = closes;
            dist[2 * leaf] = leaf_opens;
            dist[2 * leaf + 2] = leaf_closes;
        }
    }
}

#[inline(always)]
fn minus<L: Lane>(flips: &[L; CHUNK], residues: &[L; CHUNK], modulus: L) -> [L; CHUNK] {
    let mut out = *flips;
    for (flip, &residue) in out.iter_mut().zip(residues) {
        *flip = flip.minus(residue, modulus);
    }
    out
}
