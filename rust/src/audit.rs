//! The step-by-step check behind a certificate. It knows the engine by its flips alone.

use crate::index::MAX_CUT_N;
use crate::{Backend, Combination, Cycle, Error, Flips, Options};

/// What a stretch of flips did, from a lower vertex to a lower vertex.
#[derive(Clone, Debug)]
pub struct Audit {
    /// Where it ended; none if some flip was no star transposition.
    pub end: Option<Combination>,
    /// How many of the lower vertices met have k runs of ones, read as a cycle. That is the number
    /// of leaves of their words, so over a block these are the Narayana numbers.
    pub lower: Vec<u64>,
    /// The same for the upper vertices.
    pub upper: Vec<u64>,
}

/// Follows the first `pairs` pairs of flips of `cycle`, which starts at a lower vertex.
pub fn audit(
    cycle: &Cycle,
    pairs: u64,
    backend: Backend,
    proceed: &mut dyn FnMut() -> bool,
) -> Result<Audit, Error> {
    if cycle.n() > MAX_CUT_N {
        return Err(Error::Uncut(cycle.n()));
    }
    let options = Options { replay_bytes: 0, backend };
    let mut flips = Flips::<u8>::new(cycle, pairs.saturating_mul(2), options)?;
    let mut auditor = Auditor::at(cycle.start());
    let mut buffer = vec![0; 1 << 14];
    while flips.remaining() > 0 {
        if !proceed() {
            return Err(Error::Interrupted);
        }
        let count = flips.fill(&mut buffer);
        backend.run(
            #[inline(always)]
            || auditor.follow(&buffer[..count]),
        );
    }
    Ok(auditor.finish())
}

struct Auditor {
    modulus: usize,
    /// Bit p is position p, and bit 0 repeats position 2n+1 to close the cycle.
    vertex: u64,
    /// The bits that each flip changes: all of them for a flip that is out of range.
    changes: [u64; 256],
    faults: u64,
    counts: [[u64; 65]; 2],
}

impl Auditor {
    fn at(start: &Combination) -> Self {
        let modulus = start.bits().len() - 1;
        let changes = std::array::from_fn(|flip| {
            if (1..=modulus).contains(&flip) { 1 << flip | u64::from(flip == modulus) } else { !0 }
        });
        let vertex = start.limbs()[0] & !1 | u64::from(start.bits()[modulus]);
        Self { modulus, vertex, changes, faults: 0, counts: [[0; 65]; 2] }
    }

    #[inline(always)]
    fn follow(&mut self, flips: &[u8]) {
        let runs = |vertex: u64| (vertex >> 1 & !vertex).count_ones() as usize;
        let (mut vertex, mut faults) = (self.vertex, self.faults);
        for pair in flips.as_chunks::<2>().0 {
            let [up, down] = pair.map(|flip| self.changes[usize::from(flip)]);
            self.counts[0][runs(vertex)] += 1;
            faults |= vertex & up;
            vertex ^= up;
            self.counts[1][runs(vertex)] += 1;
            faults |= !vertex & down;
            vertex ^= down;
        }
        (self.vertex, self.faults) = (vertex, faults);
    }

    fn finish(self) -> Audit {
        let bits = (0..=self.modulus).map(|p| p == 0 || self.vertex >> p & 1 == 1);
        let end = Combination::new(bits.collect()).ok().filter(|_| self.faults == 0);
        let [lower, upper] = self.counts.map(|counts| counts[..=self.modulus / 2].to_vec());
        Audit { end, lower, upper }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn follow(flips: &[u8]) -> Audit {
        let mut auditor = Auditor::at(&"100011".parse().unwrap());
        auditor.follow(flips);
        auditor.finish()
    }

    #[test]
    fn a_block_meets_each_word_once() {
        let audit = follow(&[3, 4, 1, 3]);
        assert_eq!(audit.end.unwrap().to_string(), "110001");
        assert_eq!((audit.lower, audit.upper), (vec![0, 1, 1], vec![0, 1, 1]));
    }

    #[test]
    fn flips_that_are_no_star_transpositions_are_faults() {
        for flips in [[4, 3], [3, 1], [0, 4], [3, 6], [255, 255]] {
            assert_eq!(follow(&flips).end, None, "{flips:?}");
        }
    }
}
