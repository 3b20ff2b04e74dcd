//! Numbers as text.

use super::LABEL_BYTES;
use crate::Lane;

pub struct Labels {
    /// The digits of each element, padded with spaces, and how many they are.
    digits: Vec<([u8; LABEL_BYTES], u8)>,
    /// For each byte of a mask and each of its values, the text of its elements and its length.
    runs: Vec<[([u8; 32], u8); 256]>,
}

impl Labels {
    pub fn below(limit: usize) -> Self {
        let label = |element: usize| {
            let (mut label, digits) = ([b' '; LABEL_BYTES], element.to_string());
            label[..digits.len()].copy_from_slice(digits.as_bytes());
            (label, digits.len() as u8)
        };
        Self { digits: (0..limit).map(label).collect(), runs: Vec::new() }
    }

    /// Writes subsets of up to 64 elements a byte of the mask at a time, and returns the number of
    /// bytes. `out` has 32 to spare.
    pub fn write_subsets<L: Lane>(&mut self, mask: &mut u64, flips: &[L], out: &mut [u8]) -> usize {
        if self.runs.is_empty() {
            self.runs =
                (0..self.digits.len()).step_by(8).map(|first| self.runs_from(first)).collect();
        }
        let mut at = 0;
        for flip in flips {
            for (runs, byte) in self.runs.iter().zip(mask.to_le_bytes()) {
                let (text, length) = &runs[usize::from(byte)];
                out[at..at + 32].copy_from_slice(text);
                at += usize::from(*length);
            }
            out[at - 1] = b'\n';
            *mask ^= 1 << flip.widen() | 1;
        }
        at
    }

    fn runs_from(&self, first: usize) -> [([u8; 32], u8); 256] {
        std::array::from_fn(|byte| {
            let mut text = [0; 32 + LABEL_BYTES];
            let elements = (first..self.digits.len()).take(8).filter(|e| byte >> (e % 8) & 1 == 1);
            let length = elements.fold(0, |at, element| self.put(element, &mut text, at));
            (std::array::from_fn(|i| text[i]), length as u8)
        })
    }

    pub fn write_flips<L: Lane>(&self, flips: &[L], out: &mut [u8]) -> usize {
        let mut at = 0;
        for flip in flips {
            at = self.put(flip.widen(), out, at);
            out[at - 1] = b'\n';
        }
        at
    }

    /// Writes the element and a space at `at`, and returns where they end.
    #[inline(always)]
    pub fn put(&self, element: usize, out: &mut [u8], at: usize) -> usize {
        let (label, digits) = &self.digits[element];
        out[at..][..LABEL_BYTES].copy_from_slice(label);
        at + usize::from(*digits) + 1
    }
}
