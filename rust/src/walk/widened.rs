//! Flips in a wider type than they need.

use super::{Backend, Lane, Source};
use crate::Combination;

/// The narrow flips are made about this many at a time, so that they stay in the nearest cache.
const PORTION: usize = 4096;

pub struct Widened<Narrow> {
    source: Box<dyn Source<Narrow>>,
    buffer: Vec<Narrow>,
    backend: Backend,
}

impl<Narrow: Lane> Widened<Narrow> {
    pub fn boxed<L: Lane + From<Narrow>>(
        source: Box<dyn Source<Narrow>>,
        backend: Backend,
    ) -> Box<dyn Source<L>> {
        let buffer = vec![Narrow::default(); source.room() + PORTION];
        Box::new(Self { source, buffer, backend })
    }
}

impl<Narrow: Lane, L: Lane + From<Narrow>> Source<L> for Widened<Narrow> {
    fn room(&self) -> usize {
        self.source.room()
    }

    fn pour(&mut self, out: &mut [L]) -> usize {
        let fitting = out.len().min(self.buffer.len());
        let count = self.source.pour(&mut self.buffer[..fitting]);
        self.backend.run(
            #[inline(always)]
            || {
                for (wide, &flip) in out.iter_mut().zip(&self.buffer[..count]) {
                    *wide = L::from(flip);
                }
            },
        );
        count
    }

    fn current(&self) -> Combination {
        self.source.current()
    }
}
