//! The descent and the emitter, run together as a source of flips.

use super::bits::Limbs;
use super::descent::{Descent, Heading};
use super::emission::Emitter;
use super::switches::Switches;
use super::{Backend, Lane, Source};
use crate::construction::{Frame, LEAST_GLUED_N};
use crate::{Combination, Cycle};

/// A source of the cycle's flips, and the few that come before its first.
pub fn begin<L: Lane>(cycle: &Cycle, backend: Backend) -> (Vec<L>, Box<dyn Source<L>>) {
    if cycle.n() < LEAST_GLUED_N {
        return (Vec::new(), Box::new(Stepper(cycle.clone(), cycle.start().clone())));
    }
    let (slots, frame) = cycle.inner().settle(cycle.start_vertex());
    let source = match cycle.n() {
        ..32 => Tour::<[u64; 1], L>::boxed(cycle, &frame, backend),
        32..64 => Tour::<[u64; 2], L>::boxed(cycle, &frame, backend),
        64..128 => Tour::<[u64; 4], L>::boxed(cycle, &frame, backend),
        128..256 if L::MAX > 0xFF => Tour::<[u64; 8], L>::boxed(cycle, &frame, backend),
        256..512 if L::MAX > 0xFF => Tour::<[u64; 16], L>::boxed(cycle, &frame, backend),
        512..1024 if L::MAX > 0xFF => Tour::<[u64; 32], L>::boxed(cycle, &frame, backend),
        _ => Tour::<Box<[u64]>, L>::boxed(cycle, &frame, backend),
    };
    (slots.into_iter().map(|slot| L::narrow(cycle.flip_of(slot))).collect(), source)
}

struct Tour<S, L> {
    cycle: Cycle,
    backend: Backend,
    descent: Descent<S>,
    emitter: Emitter<L>,
    switches: Switches<S>,
}

impl<S: Limbs, L: Lane> Tour<S, L> {
    fn boxed(cycle: &Cycle, frame: &Frame, backend: Backend) -> Box<dyn Source<L>> {
        Box::new(Self {
            cycle: cycle.clone(),
            backend,
            descent: Descent::new(&frame.tree, Heading::Forward, backend),
            emitter: Emitter::new(cycle, frame),
            switches: Switches::of(cycle.inner()),
        })
    }

    #[inline(always)]
    fn pour_legs(&mut self, out: &mut [L]) -> usize {
        let spare = out.len().checked_sub(self.emitter.room()).expect("there is room for a leg");
        let mut written = 0;
        loop {
            let leg = self.descent.next_leg();
            // SAFETY: `written` is at most `spare`, and the two stages began at the same frame.
            unsafe { self.emitter.emit::<S>(&leg, out.get_unchecked_mut(written..)) };
            if self.switches.may_meet(&leg)
                && let Some((switch, pairs)) =
                    self.switches.met(self.cycle.inner(), &self.descent, leg)
            {
                self.emitter.switch(switch, &mut out[written..][2 * pairs - 1..2 * leg.length]);
            }
            written += 2 * leg.length;
            // On the heap a single analysis can be all the work that a caller should wait for.
            if written > spare || S::COUNT == usize::MAX && !leg.climbs {
                return written;
            }
        }
    }
}

impl<S: Limbs, L: Lane> Source<L> for Tour<S, L> {
    fn room(&self) -> usize {
        self.emitter.room()
    }

    fn pour(&mut self, out: &mut [L]) -> usize {
        self.backend.run(
            #[inline(always)]
            || self.pour_legs(out),
        )
    }

    fn current(&self) -> Combination {
        let ((slot, crossed), plane) = (self.emitter.place(), self.descent.plane());
        let tree = if crossed { plane.crossed(0) } else { plane };
        self.cycle.combination_of(&Frame { tree, slot, upper: false }.vertex())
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
