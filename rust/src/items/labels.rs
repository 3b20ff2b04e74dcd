//! The formats that name elements: swaps and subsets, and numbers as text.

use super::{LABEL_BYTES, for_each_element, masks};
use crate::Lane;

pub fn write_swaps<L: Lane>(limbs: &mut [u64], flips: &[L], out: &mut [L]) {
    // Element 0 leaves and comes back by turns, so its bit is all that swaps have to keep.
    let holds_zero = limbs[0] as usize & 1;
    out.fill(L::default());
    for (i, (swap, &flip)) in out.as_chunks_mut::<2>().0.iter_mut().zip(flips).enumerate() {
        swap[(holds_zero + i) % 2] = flip;
    }
    limbs[0] ^= flips.len() as u64 % 2;
}

pub fn write_subsets<L: Lane>(limbs: &mut [u64], flips: &[L], out: &mut [L]) {
    let mut at = 0;
    for flip in flips {
        for_each_element(limbs, |element| {
            out[at] = L::narrow(element);
            at += 1;
        });
        masks::flip(limbs, flip.widen());
    }
}

/// The digits of each element, padded with spaces, and how many they are.
pub struct Labels(Vec<([u8; LABEL_BYTES], u8)>);

impl Labels {
    pub fn below(limit: usize) -> Self {
        let label = |element: usize| {
            let (mut label, digits) = ([b' '; LABEL_BYTES], element.to_string());
            label[..digits.len()].copy_from_slice(digits.as_bytes());
            (label, digits.len() as u8)
        };
        Self((0..limit).map(label).collect())
    }

    pub fn write_flips<L: Lane>(&self, flips: &[L], out: &mut [u8]) -> usize {
        let mut at = 0;
        for flip in flips {
            at = self.put(flip.widen(), out, at);
            out[at - 1] = b'\n';
        }
        at
    }

    pub fn write_subsets<L: Lane>(&self, limbs: &mut [u64], flips: &[L], out: &mut [u8]) -> usize {
        let mut at = 0;
        for flip in flips {
            for_each_element(limbs, |element| at = self.put(element, out, at));
            out[at - 1] = b'\n';
            masks::flip(limbs, flip.widen());
        }
        at
    }

    /// Writes the element and a space at `at`, and returns where they end.
    #[inline(always)]
    fn put(&self, element: usize, out: &mut [u8], at: usize) -> usize {
        let (label, digits) = &self.0[element];
        out[at..][..LABEL_BYTES].copy_from_slice(label);
        at + usize::from(*digits) + 1
    }
}
