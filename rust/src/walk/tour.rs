//! The descent and the emitter, run together as a source of flips.

use super::bits::Limbs;
use super::descent::{Descent, Heading, Mark};
use super::emission::Emitter;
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
        _ => Tour::<Box<[u64]>, L>::boxed(cycle, &frame, backend),
    };
    (slots.into_iter().map(|slot| L::narrow(cycle.flip_of(slot))).collect(), source)
}

struct Tour<S, L> {
    cycle: Cycle,
    backend: Backend,
    descent: Descent<S>,
    emitter: Emitter<L>,
    switches: Vec<Mark<S>>,
}

impl<S: Limbs, L: Lane> Tour<S, L> {
    fn boxed(cycle: &Cycle, frame: &Frame, backend: Backend) -> Box<dyn Source<L>> {
        Box::new(Self {
            cycle: cycle.clone(),
            backend,
            descent: Descent::new(&frame.tree, Heading::Forward),
            emitter: Emitter::new(cycle, frame),
            switches: cycle.inner().switches.iter().map(|switch| Mark::new(&switch.tree)).collect(),
        })
    }

    #[inline(always)]
    fn pour_legs(&mut self, out: &mut [L]) -> usize {
        // On the heap a single leg can be all the work that a caller should wait for.
        let last_start = if S::COUNT == usize::MAX { 0 } else { out.len() - self.emitter.room() };
        let mut written = 0;
        loop {
            let leg = self.descent.next_leg(self.backend);
            self.emitter.emit(&leg, &mut out[written..]);
            for (i, mark) in self.switches.iter().enumerate() {
                if let Some(pairs) = self.descent.arrival(&leg, mark) {
                    let flips = &mut out[written..][2 * pairs - 1..2 * leg.length];
                    self.emitter.switch(&self.cycle.inner().switches[i], flips);
                }
            }
            written += 2 * leg.length;
            if written > last_start {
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
