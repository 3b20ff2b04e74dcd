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

/// Analysis alone: the first `count` legs.
pub fn analyse(cycle: &Cycle, count: usize, backend: Backend) -> Legs {
    let frame = cycle.inner().settle(cycle.start_vertex()).1;
    let mut descent = Descent::<[u64; 1]>::new(&frame.tree, Heading::Forward, backend);
    let mut legs = Vec::with_capacity(count);
    backend.run(
        #[inline(always)]
        || {
            for _ in 0..count {
                legs.push(descent.next_leg());
            }
        },
    );
    Legs { cycle: cycle.clone(), frame, legs }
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
                unsafe { emitter.emit(leg, out) };
                written += 2 * leg.length;
            }
        },
    );
}

impl Legs {
    /// How many flips they hold.
    pub fn steps(&self) -> usize {
        self.legs.iter().map(|leg| 2 * leg.length).sum()
    }
}
