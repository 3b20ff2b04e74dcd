//! Subsets of bytes, kept sorted in registers. `subsets` does the same in memory, on any CPU.

use crate::Backend;

/// Writes a row for each of the first few flips, moves the mask past them, and says how many they
/// were. `out` holds a row for each flip exactly.
#[cfg(not(target_arch = "x86_64"))]
pub fn write(_: &mut [u64], _: &[u8], _: &mut [u8], _: Backend) -> usize {
    0
}

/// Writes a row for each of the first few flips, moves the mask past them, and says how many they
/// were. `out` holds a row for each flip exactly.
#[cfg(target_arch = "x86_64")]
pub fn write(limbs: &mut [u64], flips: &[u8], out: &mut [u8], backend: Backend) -> usize {
    let width = out.len() / flips.len();
    // A row is written with its padding, which the rows after it must cover.
    let flips =
        &flips[..flips.len().saturating_sub((width.next_power_of_two().max(16) - 1) / width)];
    if backend == Backend::PORTABLE || flips.is_empty() {
        return 0;
    }
    let (mut row, mut at) = ([u8::MAX; 128], 0);
    super::for_each_element(limbs, |element| (row[at], at) = (element as u8, at + 1));
    backend.run(
        #[inline(always)]
        || match width {
            ..=16 => registers::write::<1>(&mut row, width, flips, out),
            17..=32 => registers::write::<2>(&mut row, width, flips, out),
            33..=64 => registers::write::<4>(&mut row, width, flips, out),
            _ => registers::write::<8>(&mut row, width, flips, out),
        },
    );
    limbs.fill(0);
    for element in row[..width].iter().map(|&element| usize::from(element)) {
        limbs[element / 64] |= 1 << (element % 64);
    }
    flips.len()
}

#[cfg(target_arch = "x86_64")]
mod registers {
    use std::arch::x86_64::*;

    use bytemuck::{cast_slice, pod_read_unaligned};

    #[inline(always)]
    pub fn write<const COUNT: usize>(bytes: &mut [u8], width: usize, flips: &[u8], out: &mut [u8]) {
        let mut row: [__m128i; COUNT] =
            std::array::from_fn(|i| pod_read_unaligned(&bytes[16 * i..][..16]));
        let mut holds_zero = bytes[0] == 0;
        for (i, &flip) in flips.iter().enumerate() {
            out[i * width..][..16 * COUNT].copy_from_slice(cast_slice(&row));
            // SAFETY: every x86-64 CPU has SSE2.
            row = unsafe { if holds_zero { with(row, flip) } else { without(row, flip) } };
            holds_zero ^= true;
        }
        bytes[..16 * COUNT].copy_from_slice(cast_slice(&{ row }));
    }

    /// The elements below `flip` move down over element 0, and it takes the gap.
    #[inline]
    #[target_feature(enable = "sse2")]
    fn with<const COUNT: usize>(mut row: [__m128i; COUNT], flip: u8) -> [__m128i; COUNT] {
        let flip = _mm_set1_epi8(flip as i8);
        for i in 0..COUNT {
            let after = if i + 1 < COUNT { row[i + 1] } else { _mm_set1_epi8(-1) };
            let next = _mm_or_si128(_mm_srli_si128::<1>(row[i]), _mm_slli_si128::<15>(after));
            row[i] = _mm_min_epu8(next, _mm_max_epu8(row[i], flip));
        }
        row
    }

    /// The elements below `flip` move up over it, and element 0 takes the gap.
    #[inline]
    #[target_feature(enable = "sse2")]
    fn without<const COUNT: usize>(mut row: [__m128i; COUNT], flip: u8) -> [__m128i; COUNT] {
        let flip = _mm_set1_epi8(flip as i8);
        for i in (0..COUNT).rev() {
            let before = if i > 0 { row[i - 1] } else { _mm_setzero_si128() };
            let previous = _mm_or_si128(_mm_slli_si128::<1>(row[i]), _mm_srli_si128::<15>(before));
            let moves = _mm_cmpeq_epi8(_mm_min_epu8(row[i], flip), row[i]);
            row[i] = _mm_max_epu8(previous, _mm_andnot_si128(moves, row[i]));
        }
        row
    }
}
