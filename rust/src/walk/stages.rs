//! The engine's two stages, apart, for benchmarks. For n from 4 to 31, without switches.

use super::Backend;
use super::descent::{Descent, Heading, Leg};
use super::emission::Emitter;
use crate::Cycle;
use crate::construction::Frame;

/// The legs of a stretch of the cycle.
pub struct Legs {
    cycle: Cycle,
    frame: Frame,
    legs: Vec<Leg>,
}

/// Analysis alone: the number of flips in the first `count` legs.
pub fn analyse(cycle: &Cycle, count: usize, backend: Backend) -> usize {
    let mut steps = 0;
    for_each_leg(cycle, count, backend, |leg| steps += 2 * leg.length);
    steps
}

/// Those legs, kept for `emit`.
pub fn legs(cycle: &Cycle, count: usize) -> Legs {
    let mut legs = Vec::new();
    let frame = for_each_leg(cycle, count, Backend::PORTABLE, |leg| legs.push(leg));
    Legs { cycle: cycle.clone(), frame, legs }
}

/// Returns the frame at which they begin.
fn for_each_leg(
    cycle: &Cycle,
    count: usize,
    backend: Backend,
    mut visit: impl FnMut(Leg),
) -> Frame {
    let frame = cycle.settled_start().1;
    let mut descent = Descent::<[u64; 1]>::new(&frame.tree, Heading::Forward, backend);
    backend.run(
        #[inline(always)]
        || {
            for _ in 0..count {
                visit(descent.next_leg());
            }
        },
    );
    frame
}

/// Emission alone: the flips of these legs, written to `out`, which has some room to spare.
pub fn emit(Legs { cycle, frame, legs }: &Legs, out: &mut [u8], backend: Backend) {
    let (mut emitter, mut written) = (Emitter::new(cycle, frame), 0);
    backend.run(
        #[inline(always)]
        || {
            for leg in legs {
                let out = &mut out[written..][..emitter.room()];
                // SAFETY: `out` has room, and these are the legs from this frame, in order.
                unsafe { emitter.emit::<[u64; 1]>(leg, None, out) };
                written += 2 * leg.length;
            }
        },
    );
}
