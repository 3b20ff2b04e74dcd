//! Sixteen characters at a time: which are `0` or `1`, and which of those are `1`.

/// Bit i of the first mask is the lowest bit of byte i; of the second, whether it is `0` or `1`.
#[cfg(target_arch = "x86_64")]
#[inline]
pub fn bits(bytes: &[u8; 16]) -> (u16, u16) {
    use std::arch::x86_64::*;
    // SAFETY: every x86-64 CPU has SSE2, and the unaligned load reads exactly the 16 bytes.
    unsafe {
        let text = _mm_loadu_si128(bytes.as_ptr().cast());
        let is_bit =
            _mm_cmpeq_epi8(_mm_or_si128(text, _mm_set1_epi8(1)), _mm_set1_epi8(b'1' as i8));
        let lowest = _mm_slli_epi64(text, 7);
        (_mm_movemask_epi8(lowest) as u16, _mm_movemask_epi8(is_bit) as u16)
    }
}

#[cfg(not(target_arch = "x86_64"))]
pub use portable_bits as bits;

#[cfg(any(test, not(target_arch = "x86_64")))]
#[inline]
pub fn portable_bits(bytes: &[u8; 16]) -> (u16, u16) {
    const ONES: u64 = 0x0101_0101_0101_0101;
    // The product gathers the lowest bits of eight bytes in its top byte.
    let gather = |word: u64| ((word & ONES).wrapping_mul(0x0102_0408_1020_4080) >> 56) as u16;
    let half = |half: usize| {
        let word = u64::from_le_bytes(bytes.as_chunks().0[half]);
        // Adding 127 to a byte's other seven bits carries unless they are those of `0`.
        let differs = ((word ^ (ONES * u64::from(b'0'))) >> 1 & (ONES * 127)) + ONES * 127;
        (gather(word), gather(!differs >> 7))
    };
    let (low, high) = (half(0), half(1));
    (low.0 | high.0 << 8, low.1 | high.1 << 8)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_kernels_agree_with_a_plain_loop() {
        let mut random = fastrand::Rng::with_seed(3);
        for _ in 0..10_000 {
            let bytes = std::array::from_fn(|_| {
                if random.bool() { random.u8(..) } else { random.u8(b'0'..b'3') }
            });
            let mask = |test: fn(&u8) -> bool| {
                bytes.iter().rfold(0, |mask, byte| mask << 1 | u16::from(test(byte)))
            };
            let expected = (mask(|byte| byte % 2 == 1), mask(|byte| b"01".contains(byte)));
            assert_eq!((bits(&bytes), portable_bits(&bytes)), (expected, expected));
        }
    }
}
