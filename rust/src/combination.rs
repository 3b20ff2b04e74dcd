//! The items of the cycle.

use std::{fmt, str::FromStr};

use crate::Error;

/// A subset of n+1 of the elements 0..=2n+1. It prints and parses as bits, element 0 first.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Combination(Vec<bool>);

impl Combination {
    /// The combination that holds element i where `bits[i]` is true.
    pub fn new(bits: Vec<bool>) -> Result<Self, Error> {
        let ones = bits.iter().filter(|&&bit| bit).count();
        if ones >= 2 && bits.len() == 2 * ones { Ok(Self(bits)) } else { Err(Error::Unbalanced) }
    }

    /// Whether each element is in the subset.
    pub fn bits(&self) -> &[bool] {
        &self.0
    }

    /// Swaps positions 0 and `flip`.
    ///
    /// # Panics
    /// If `flip` is over 2n+1.
    pub fn flip(&mut self, flip: usize) {
        self.0.swap(0, flip);
    }

    /// Rotates all but element 0 to the right, which is what a block does, by its shift.
    pub(crate) fn rotate(&mut self, places: usize) {
        let vertex = &mut self.0[1..];
        vertex.rotate_right(places % vertex.len());
    }

    /// Bit i of limb k is element 64k + i.
    pub(crate) fn limbs(&self) -> Vec<u64> {
        let pack = |bits: &[bool]| bits.iter().rfold(0, |limb, &bit| limb << 1 | u64::from(bit));
        self.0.chunks(64).map(pack).collect()
    }
}

impl FromStr for Combination {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        if !text.bytes().all(|byte| matches!(byte, b'0' | b'1')) {
            return Err(Error::Unbalanced);
        }
        Self::new(text.bytes().map(|byte| byte == b'1').collect())
    }
}

impl fmt::Display for Combination {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.iter().map(|&bit| if bit { '1' } else { '0' }).collect::<String>())
    }
}
