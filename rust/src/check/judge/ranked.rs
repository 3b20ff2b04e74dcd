//! A set of words with one bit for each possible member.

use crate::check::error::{Result, refuse};
use crate::check::words::Cause;

/// Its universe is the words whose low and high halves are of the same class. A word's rank is
/// then the sum of two table entries.
#[derive(Debug)]
pub struct RankedSet {
    low_bits: usize,
    /// The place of each low half among those of its class.
    places: Vec<u32>,
    /// How many words have a smaller high half.
    offsets: Vec<u64>,
    size: u64,
    marks: Vec<u64>,
}

impl RankedSet {
    /// Both halves have `bits` bits, classes are at most `bits`, and each word has `layers` marks.
    pub fn new(
        bits: usize,
        layers: u64,
        low_class: impl Fn(u64) -> Option<usize>,
        high_class: impl Fn(u64) -> Option<usize>,
    ) -> Result<Self> {
        let (mut counts, mut places) = (vec![0u32; bits + 1], vec![0; 1 << bits]);
        for (low, place) in (0..).zip(&mut places) {
            if let Some(class) = low_class(low) {
                (*place, counts[class]) = (counts[class], counts[class] + 1);
            }
        }
        let (mut size, mut offsets) = (0, vec![0; 1 << bits]);
        for (high, offset) in (0..).zip(&mut offsets) {
            *offset = size;
            size += high_class(high).map_or(0, |class| u64::from(counts[class]));
        }
        let words = (size * layers).div_ceil(64);
        // The pages cost nothing until they are used.
        let Ok(marks) = bytemuck::try_zeroed_vec(words.try_into().unwrap_or(usize::MAX)) else {
            return refuse(None, Cause::CannotAllocate { megabytes: words * 8 / 1_000_000 });
        };
        Ok(Self { low_bits: bits, places, offsets, size, marks })
    }

    #[inline]
    pub fn rank(&self, word: u64) -> u64 {
        let low = word as usize & (self.places.len() - 1);
        self.offsets[(word >> self.low_bits) as usize] + u64::from(self.places[low])
    }

    /// Set a mark, and tell whether it is new.
    #[inline]
    pub fn mark(&mut self, rank: u64) -> bool {
        let (word, bit) = (&mut self.marks[(rank / 64) as usize], 1 << (rank % 64));
        std::mem::replace(word, *word | bit) & bit == 0
    }

    /// The least word without a mark, in a set of one layer whose universe is `possible`.
    pub fn first_absent(&self, possible: impl Fn(u64) -> bool) -> Option<u64> {
        let full = self.marks.iter().position(|&word| word != u64::MAX)?;
        let rank = 64 * full as u64 + u64::from(self.marks[full].trailing_ones());
        let high = self.offsets.partition_point(|&offset| offset <= rank) as u64 - 1;
        let mut words = (0..1 << self.low_bits).map(|low| high << self.low_bits | low);
        words.find(|&word| rank < self.size && possible(word) && self.rank(word) == rank)
    }
}
