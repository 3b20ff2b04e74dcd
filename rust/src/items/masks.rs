//! Masks: a running exclusive or of the flips.

use crate::{Backend, Lane};

/// What each flip does to a mask of one limb.
static CHANGES: [u64; 256] = {
    let (mut changes, mut flip) = ([0; 256], 1);
    while flip < 64 {
        changes[flip] = 1 << flip | 1;
        flip += 1;
    }
    changes
};

#[inline(always)]
pub fn flip(limbs: &mut [u64], flip: usize) {
    limbs[0] ^= 1;
    limbs[flip / 64] ^= 1 << (flip % 64);
}

pub fn write<L: Lane>(limbs: &mut [u64], flips: &[L], out: &mut [u64], backend: Backend) {
    if let ([mask], 1) = (&mut *limbs, size_of::<L>()) {
        *mask = write_single(*mask, bytemuck::cast_slice(flips), out, backend);
        return;
    }
    for (out, next) in out.chunks_exact_mut(limbs.len()).zip(flips) {
        out.copy_from_slice(limbs);
        flip(limbs, next.widen());
    }
}

/// Writes masks of one limb from `mask` on, and returns the one after them.
#[cfg_attr(not(target_arch = "x86_64"), expect(unused_variables))]
fn write_single(mask: u64, flips: &[u8], out: &mut [u64], backend: Backend) -> u64 {
    #[cfg(target_arch = "x86_64")]
    if backend.has_avx2() {
        // SAFETY: the back end has seen that the CPU has AVX2.
        return unsafe { write_avx2(mask, flips, out) };
    }
    write_portable(mask, flips, out)
}

fn write_portable(mut mask: u64, flips: &[u8], out: &mut [u64]) -> u64 {
    for (out, &flip) in out.iter_mut().zip(flips) {
        *out = mask;
        mask ^= CHANGES[usize::from(flip)];
    }
    mask
}

/// Four masks at a time, from the running exclusive or within a vector.
#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2")]
fn write_avx2(mask: u64, flips: &[u8], out: &mut [u64]) -> u64 {
    use std::arch::x86_64::*;

    let ((fours, rest), (vectors, last)) = (flips.as_chunks::<4>(), out.as_chunks_mut::<4>());
    // Bit 0 changes at every step, so it is the same in every vector.
    let mut base: __m256i = bytemuck::cast([mask, mask ^ 1, mask, mask ^ 1]);
    for (out, &four) in vectors.iter_mut().zip(fours) {
        let flips = _mm256_cvtepu8_epi64(_mm_cvtsi32_si128(i32::from_le_bytes(four)));
        let bits = _mm256_sllv_epi64(_mm256_set1_epi64x(1), flips);
        let earlier = _mm256_slli_si256::<8>(bits);
        let pairs = _mm256_xor_si256(bits, _mm256_shuffle_epi32::<0b01_00_11_10>(bits));
        let other_pair = _mm256_permute2x128_si256::<0x01>(pairs, pairs);
        let first_pair = _mm256_blend_epi32::<0xF0>(_mm256_setzero_si256(), other_pair);
        *out = bytemuck::cast(_mm256_xor_si256(base, _mm256_xor_si256(earlier, first_pair)));
        base = _mm256_xor_si256(base, _mm256_xor_si256(pairs, other_pair));
    }
    write_portable(_mm256_extract_epi64::<0>(base) as u64, rest, last)
}
