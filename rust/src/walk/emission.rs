//! The flips of a leg, a vector at a time.
//!
//! At index j and slot b, f flips the slots b + dist[j] and b, and both move on by one. So a leg is
//! `dist`, interleaved with zeros, plus a ramp. Both are stored as they come out, scaled to the
//! shift, which leaves one modular subtraction for each flip.

use std::hint::select_unpredictable as select;

use super::Lane;
use super::bits::Limbs;
use super::descent::Leg;
use crate::Cycle;
use crate::construction::arithmetic::{product, wrap};
use crate::construction::{Frame, Move, Switch};

/// Flips are written this many at a time, and in pairs of such chunks.
const CHUNK: usize = 32;

/// The slots of a pull, a push and no crossing, less those of f in the tree that each leads to.
const CROSSINGS: [[isize; 6]; 3] = [[1, 0, 0, 0, 0, 0], [0, 0, -1, 1, 0, -1], [0; 6]];

pub struct Emitter<L> {
    sides: usize,
    room: usize,
    /// The tree's scaled `dist` at the even places, for four turns. The middle two are read, so no
    /// leg wraps; the outer two take the writes that would otherwise have to.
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
}

impl<L: Lane> Emitter<L> {
    pub fn new(cycle: &Cycle, Frame { tree, slot, .. }: &Frame) -> Self {
        let (sides, modulus, zero) = (tree.sides(), cycle.modulus(), L::default());
        assert!(sides + 1 == modulus && *slot < modulus && modulus <= L::MAX);
        let room = (2 * sides).next_multiple_of(2 * CHUNK);
        let scaled: Vec<L> =
            cycle.flips_by_slot().take(modulus).map(|flip| L::narrow(modulus - flip)).collect();
        let mut unscaled = vec![zero; modulus];
        for (value, scaled) in scaled.iter().enumerate() {
            unscaled[scaled.widen()] = L::narrow(value);
        }
        let mut dist = vec![zero; 6 * sides + room + 4];
        for index in 0..2 * sides {
            dist[2 * (sides + index)] = scaled[tree.dist(index)];
        }
        let mut ramp = vec![zero; 2 * modulus + room];
        for (pair, flip) in ramp.as_chunks_mut().0.iter_mut().zip(cycle.flips_by_slot()) {
            *pair = [L::narrow(flip); 2];
        }
        let leaf = [scaled[1], zero, scaled[sides - 1], zero];
        let crossings = CROSSINGS.map(|slots| {
            let scale = |slot: &isize| scaled[wrap(modulus.wrapping_add_signed(*slot), modulus)];
            std::array::from_fn(|i| slots.get(i).map_or(zero, scale))
        });
        let (index, slot, crossing) = (0, *slot, None);
        Self { sides, room, dist, ramp, scaled, unscaled, leaf, crossings, index, slot, crossing }
    }

    /// The most that `emit` writes.
    pub fn room(&self) -> usize {
        self.room
    }

    /// The slot at which the next leg begins, and whether it begins with a crossing.
    pub fn place(&self) -> (usize, bool) {
        (self.slot, self.crossing.is_some())
    }

    /// Writes the flips of `leg` to the front of `out`, and moves to its end.
    ///
    /// # Safety
    /// `out` has `room`, and `leg` is the next of a descent that began at this emitter's frame.
    #[inline(always)]
    pub unsafe fn emit<S: Limbs>(&mut self, leg: &Leg, out: &mut [L]) {
        let (sides, modulus) = (self.sides, L::narrow(self.sides + 1));
        // SAFETY: no leg is longer than a turn, so every chunk lies within `room`. `out` has that
        // much, and `new` leaves as much behind each index and each slot.
        unsafe {
            let dist = self.dist.get_unchecked(2 * (sides + self.index)..);
            let ramp = self.ramp.get_unchecked(2 * self.slot..);
            let crossing = self.crossings[self.crossing.map_or(2, |action| action as usize)];
            write(out, 0, minus(minus(read(ramp, 0), crossing, modulus), read(dist, 0), modulus));
            write(out, CHUNK, minus(read(ramp, CHUNK), read(dist, CHUNK), modulus));
            // For a short word, writing all that a leg might need costs less than asking how much.
            let end = if S::COUNT == 1 { self.room.min(4 * CHUNK) } else { 2 * leg.length };
            let mut at = 2 * CHUNK;
            while at < end {
                for at in [at, at + CHUNK] {
                    write(out, at, minus(read(ramp, at), read(dist, at), modulus));
                }
                at += 2 * CHUNK;
            }
        }
        self.slot = wrap(self.slot + leg.length, sides + 1);
        self.index = wrap(self.index + leg.advance, sides);
        self.crossing = leg.end;
        if let Some(action) = leg.end {
            self.cross(action == Move::Pull);
        }
    }

    /// Mends the flips just emitted, from the one that arrives at the switch's vertex on.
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
