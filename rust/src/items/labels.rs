//! Numbers as text.

use super::LABEL_BYTES;
use crate::Lane;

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

    /// Writes the element and a space at `at`, and returns where they end.
    #[inline(always)]
    pub fn put(&self, element: usize, out: &mut [u8], at: usize) -> usize {
        let (label, digits) = &self.0[element];
        out[at..][..LABEL_BYTES].copy_from_slice(label);
        at + usize::from(*digits) + 1
    }
}
