//! The descent and the emitter, run together as a source of flips.

use super::bits::Limbs;
use super::descent::{Descent, Heading, Leg};
use super::emission::{Emitter, LONGEST_LEG};
use super::switches::Switches;
use super::widened::Widened;
use super::{Backend, Lane, Source};
use crate::construction::{Direction, Frame, LEAST_GLUED_N};
use crate::{Combination, Cycle};

/// A source of the cycle's flips, and the few that come before its first.
pub fn begin<L: Lane>(cycle: &Cycle, backend: Backend) -> (Vec<L>, Box<dyn Source<L>>) {
    if cycle.n() < LEAST_GLUED_N {
        return (Vec::new(), Box::new(Stepper(cycle.clone(), cycle.start().clone())));
    }
    let (slots, frame) = cycle.settled_start();
    let lead = slots.into_iter().map(|slot| L::narrow(cycle.flip_of(slot))).collect();
    (lead, L::tour(cycle, &frame, backend))
}

// A tour is costly to compile, so each size of word has one only in the narrowest lane that holds
// its flips.

pub fn in_u8(cycle: &Cycle, frame: &Frame, backend: Backend) -> Box<dyn Source<u8>> {
    match cycle.n() {
        ..32 => Tour::<[u64; 1], u8>::boxed(cycle, frame, backend),
        32..64 => Tour::<[u64; 2], u8>::boxed(cycle, frame, backend),
        _ => Tour::<[u64; 4], u8>::boxed(cycle, frame, backend),
    }
}

pub fn in_u16(cycle: &Cycle, frame: &Frame, backend: Backend) -> Box<dyn Source<u16>> {
    match cycle.n() {
        ..128 => Widened::boxed(in_u8(cycle, frame, backend), backend),
        128..256 => Tour::<[u64; 8], u16>::boxed(cycle, frame, backend),
        256..512 => Tour::<[u64; 16], u16>::boxed(cycle, frame, backend),
        512..1024 => Tour::<[u64; 32], u16>::boxed(cycle, frame, backend),
        _ => Tour::<Box<[u64]>, u16>::boxed(cycle, frame, backend),
    }
}

pub fn in_u32(cycle: &Cycle, frame: &Frame, backend: Backend) -> Box<dyn Source<u32>> {
    match cycle.n() {
        ..128 => Widened::boxed(in_u8(cycle, frame, backend), backend),
        128..32_768 => Widened::boxed(in_u16(cycle, frame, backend), backend),
        _ => Tour::<Box<[u64]>, u32>::boxed(cycle, frame, backend),
    }
}

struct Tour<S, L> {
    cycle: Cycle,
    backend: Backend,
    descent: Descent<S>,
    emitter: Emitter<L>,
    switches: Switches<S>,
    /// What is left of a leg that was too long to emit at once.
    rest: Option<Leg>,
}

impl<S: Limbs, L: Lane> Tour<S, L> {
    /// Only words on the heap have legs longer than [`LONGEST_LEG`].
    const ON_HEAP: bool = S::COUNT == usize::MAX;

    fn boxed(cycle: &Cycle, frame: &Frame, backend: Backend) -> Box<dyn Source<L>> {
        assert!(Self::ON_HEAP || frame.tree.sides() <= LONGEST_LEG);
        let heading = if cycle.is_reversed() { Heading::Backward } else { Heading::Forward };
        Box::new(Self {
            cycle: cycle.clone(),
            backend,
            descent: Descent::new(&frame.tree, heading, backend),
            emitter: Emitter::new(cycle, frame),
            switches: Switches::of(cycle.inner()),
            rest: None,
        })
    }

    #[inline(always)]
    fn pour_legs(&mut self, out: &mut [L], direction: Direction) -> usize {
        let spare = out.len().checked_sub(self.emitter.room()).expect("there is room for a leg");
        let mut written = 0;
        loop {
            let leg = self.next_leg(direction);
            let met = self.switches.met(self.cycle.inner(), &self.descent, &leg);
            // SAFETY: `written` is at most `spare`, the two stages began at the same frame, and
            // `next_leg` splits a leg that is too long.
            unsafe {
                let out = out.get_unchecked_mut(written..);
                match direction {
                    Direction::Forward => self.emitter.emit::<S>(&leg, met, out),
                    Direction::Backward => self.emitter.emit_backward::<S>(&leg, met, out),
                }
            }
            written += 2 * leg.length;
            // On the heap a single analysis can be all the work that a caller should wait for.
            if written > spare || Self::ON_HEAP && !leg.quick && self.rest.is_none() {
                return written;
            }
        }
    }

    #[inline(always)]
    fn next_leg(&mut self, direction: Direction) -> Leg {
        let mut leg = match (self.rest, direction) {
            (Some(rest), _) if Self::ON_HEAP => rest,
            (_, Direction::Forward) => self.descent.next_leg(),
            (_, Direction::Backward) => self.descent.previous_leg(),
        };
        if Self::ON_HEAP {
            (leg, self.rest) = leg.split(LONGEST_LEG, direction);
        }
        leg
    }
}

impl<S: Limbs, L: Lane> Source<L> for Tour<S, L> {
    fn room(&self) -> usize {
        self.emitter.room()
    }

    fn pour(&mut self, out: &mut [L]) -> usize {
        if self.cycle.is_reversed() {
            self.backend.run(
                #[inline(always)]
                || self.pour_legs(out, Direction::Backward),
            )
        } else {
            self.backend.run(
                #[inline(always)]
                || self.pour_legs(out, Direction::Forward),
            )
        }
    }

    fn current(&self) -> Combination {
        self.cycle.combination_of(&self.emitter.frame().vertex())
    }
}

/// The memoryless rule as a source, for the small cycles that have no spanning tree.
struct Stepper(Cycle, Combination);

impl<L: Lane> Source<L> for Stepper {
    fn room(&self) -> usize {
        1
    }

    fn pour(&mut self, out: &mut [L]) -> usize {
        let flip = self.0.flip_after(&self.1).expect("the combination is the cycle's own");
        self.1.flip(flip);
        out[0] = L::narrow(flip);
        1
    }

    fn current(&self) -> Combination {
        self.1.clone()
    }
}
