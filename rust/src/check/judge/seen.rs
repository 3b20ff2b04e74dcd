//! Three ways to remember where a walk has been.

use std::hash::{BuildHasher, RandomState};

use rustc_hash::FxHashSet;

use super::ranked::RankedSet;
use crate::check::bits::{MASK_N, block_size, cycle_size, from_mask, n_of, to_mask};
use crate::check::error::Result;

/// The largest n at which `memory` bytes are enough for a whole cycle, and for a block.
pub fn largest_n(memory: u64) -> (usize, usize) {
    let whole = (1..=MASK_N).take_while(|&n| Combinations::bytes(n) <= memory);
    (whole.count(), (1..=MASK_N).take_while(|&n| Necklaces::fit(n, memory)).count())
}

/// Follow flips on a mask while each is a star transposition and `mark` finds its end new.
#[inline]
fn follow(current: &mut [u8], flips: &[u32], mut mark: impl FnMut(u64) -> bool) -> usize {
    let mut pairs = [0; 64];
    (1..current.len()).for_each(|flip| pairs[flip] = 1 << flip | 1);
    let (mut mask, mut done) = (to_mask(current), 0);
    for &flip in flips {
        let pair: u64 = pairs.get(flip as usize).copied().unwrap_or(0);
        if mask & pair == 0 || !mask & pair == 0 || !mark(mask ^ pair) {
            break;
        }
        (mask, done) = (mask ^ pair, done + 1);
    }
    from_mask(mask, current);
    done
}

/// One bit for each combination.
#[derive(Debug)]
pub struct Combinations {
    set: RankedSet,
}

impl Combinations {
    /// The marks, and the block that the history holds beside them.
    pub fn bytes(n: usize) -> u64 {
        cycle_size(n) / 8 + block_size(n)
    }

    pub fn new(start: &[u8]) -> Result<Self> {
        let (half, ones) = (start.len() / 2, |bits: u64| Some(bits.count_ones() as usize));
        let mut set = RankedSet::new(half, 1, ones, |high| Some(half - ones(high)?))?;
        set.mark(set.rank(to_mask(start)));
        Ok(Self { set })
    }

    /// Take flips up to the first that is unsound or reaches a marked place; give their number.
    pub fn advance(&mut self, current: &mut [u8], flips: &[u32]) -> usize {
        follow(current, flips, |mask| self.set.mark(self.set.rank(mask)))
    }

    pub fn missing(&self, n: usize) -> Option<Vec<u8>> {
        let mask = self.set.first_absent(|mask| mask.count_ones() as usize == n + 1)?;
        Some((0..2 * n + 2).map(|at| (mask >> at & 1) as u8).collect())
    }
}

/// One bit for each necklace.
///
/// Read a lower vertex, or the complement of an upper one, as a path on which a one goes up and
/// a zero down. By the cycle lemma, the rotation that begins after the path's first lowest point
/// is a Dyck path and one more step down. That Dyck path's rank names the necklace.
#[derive(Debug)]
pub struct Necklaces {
    length: u32,
    pieces: Box<[Piece; 1 << PIECE]>,
    set: RankedSet,
}

/// A few steps of a path.
#[derive(Clone, Copy, Debug)]
struct Piece {
    /// 64 × its lowest height + the steps to there, so that the first lowest point is the least.
    lowest: i16,
    /// 64 × its rise.
    rise: i16,
}

/// The steps of a piece, whose table stays in the cache, and the pieces of the longest path.
const PIECE: u32 = 11;
const PIECES: u32 = 4;

impl Necklaces {
    pub fn fit(n: usize, memory: u64) -> bool {
        2 * n < (PIECE * PIECES) as usize && block_size(n) / 8 <= memory
    }

    pub fn new(start: &[u8]) -> Result<Self> {
        let n = n_of(start);
        let step = |up: u64, height: usize| (height + 2 * up as usize).checked_sub(1);
        let height = |path: u64| (0..n).try_fold(0, |from, at| step(path >> at & 1, from));
        let backwards = |path: u64| height(!path.reverse_bits() >> (64 - n));
        let piece = |path: usize| {
            let (mut lowest, mut height) = (i16::MAX, 0);
            for step in 0..PIECE as i16 {
                height += if path >> step & 1 == 1 { 64 } else { -64 };
                lowest = lowest.min(height + step + 1);
            }
            Piece { lowest, rise: height }
        };
        let (length, pieces) = (2 * n as u32 + 1, Box::new(std::array::from_fn(piece)));
        let mut necklaces = Self { length, pieces, set: RankedSet::new(n, 2, height, backwards)? };
        necklaces.mark(to_mask(start));
        Ok(necklaces)
    }

    #[inline]
    fn mark(&mut self, mask: u64) -> bool {
        let (all, lower) = ((1 << self.length) - 1, mask & 1);
        let path = (mask >> 1 ^ lower.wrapping_sub(1)) & all;
        // Steps up after the end leave the lowest point where it is.
        let padded = path | !all;
        let (mut lowest, mut here) = (i32::MAX, 0);
        for piece in 0..PIECES {
            let Piece { lowest: low, rise } =
                self.pieces[(padded >> (piece * PIECE)) as usize % (1 << PIECE)];
            lowest = lowest.min(here + i32::from(low));
            here += i32::from(rise) + PIECE as i32;
        }
        let turn = lowest as u32 % 64;
        let dyck = (path >> turn | path << (self.length - turn)) & all;
        self.set.mark(2 * self.set.rank(dyck) + lower)
    }

    /// As [`Combinations::advance`].
    pub fn advance(&mut self, current: &mut [u8], flips: &[u32]) -> usize {
        follow(current, flips, |mask| self.mark(mask))
    }
}

/// A hash of each combination met, for any n. Equal hashes prove nothing: the walk looks closer.
#[derive(Debug)]
pub struct Hashes {
    /// A combination's hash is the XOR of the keys of its ones.
    keys: Vec<u64>,
    current: u64,
    set: FxHashSet<u64>,
}

impl Hashes {
    pub fn new(start: &[u8]) -> Self {
        let random = RandomState::new();
        let keys = (0..start.len()).map(|at| random.hash_one(at)).collect();
        let mut hashes = Self { keys, current: 0, set: FxHashSet::default() };
        hashes.current = hashes.hash(start);
        hashes.set.insert(hashes.current);
        hashes
    }

    fn hash(&self, bits: &[u8]) -> u64 {
        self.keys.iter().zip(bits).fold(0, |hash, (key, &bit)| hash ^ (key * u64::from(bit)))
    }

    /// As [`Combinations::advance`].
    pub fn advance(&mut self, current: &mut [u8], flips: &[u32]) -> usize {
        for (done, &flip) in flips.iter().enumerate() {
            let flip = flip as usize;
            let is_sound = current.get(flip).is_some_and(|&bit| bit != current[0]);
            if !is_sound || !self.set.insert(self.current ^ self.keys[0] ^ self.keys[flip]) {
                return done;
            }
            self.pass(flip);
            current.swap(0, flip);
        }
        flips.len()
    }

    /// Take a flip whose end has its hash in the set.
    pub fn pass(&mut self, flip: usize) {
        self.current ^= self.keys[0] ^ self.keys[flip];
    }

    /// Tries the balanced fillings of the first 28 positions, which outnumber the hashes.
    pub fn missing(&self) -> Option<Vec<u8>> {
        const FREE: usize = 28;
        let mut bits: Vec<u8> = (0..self.keys.len()).map(|at| at as u8 % 2).collect();
        bits[..FREE].fill(0);
        let rest = self.hash(&bits);
        (0..1u64 << FREE).filter(|mask| mask.count_ones() as usize == FREE / 2).find(|&mask| {
            from_mask(mask, &mut bits[..FREE]);
            !self.set.contains(&(rest ^ self.hash(&bits[..FREE])))
        })?;
        Some(bits)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::bits::rotated;

    #[test]
    fn marks_tell_necklaces_apart_as_least_rotations_do() {
        let mut random = fastrand::Rng::with_seed(1);
        for n in [1, 2, 3, 5, 6, 10, 11, 16, 17] {
            let mut bits: Vec<u8> = (0..2 * n + 2).map(|at| at as u8 % 2).collect();
            let least = |bits: &[u8]| (0..=2 * n).map(|by| rotated(bits, by)).min();
            let mut necklaces = Necklaces::new(&bits).unwrap();
            let mut naive = FxHashSet::from_iter([least(&bits)]);
            for _ in 0..2000 {
                random.shuffle(&mut bits);
                assert_eq!(necklaces.mark(to_mask(&bits)), naive.insert(least(&bits)));
                let turned = rotated(&bits, random.usize(..=2 * n));
                assert!(!necklaces.mark(to_mask(&turned)));
            }
        }
    }
}
