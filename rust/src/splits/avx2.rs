//! The kernel for AVX2.
//!
//! A row is cut into *strips* of a few vectors, which stay in registers while they run down the rows.

use std::arch::x86_64::*;

use super::gains::Gains;
use super::kernel::Job;
use super::number::{Number, Total};
use super::turned;

/// There are 16 registers.
const STRIP: usize = 12;

/// # Safety
/// That of `kernel::score`, and the CPU has the features of the AVX2 back end.
pub unsafe fn score<T: Total, O: Number>(mut job: Job<T>, out: &mut [O]) -> u64 {
    let vectors = job.gains.width().div_ceil(T::PER_VECTOR);
    assert!(out.len() >= job.pairs.len() * job.gains.width() + T::PER_VECTOR);
    assert!(job.scores.len().min(job.anchors.len()) >= vectors * T::PER_VECTOR);
    assert!(size_of::<O>() == 8 || size_of::<O>() == size_of::<T>() && !O::FLOAT);
    let (strips, mut next) = (vectors.div_ceil(STRIP), job.row);
    // The last goes first, so that its waste is overwritten.
    for i in (0..strips).rev() {
        let (start, end) = (vectors * i / strips, vectors * (i + 1) / strips);
        macro_rules! by_length {
            ($($length:literal)*) => {
                match (end - start, job.gains.bytes > 0) {
                    $(
                        ($length, false) => strip::<T, O, $length, false>,
                        // No cut has more than 64 lanes.
                        ($length, true) if const { $length * T::PER_VECTOR <= 64 } => {
                            strip::<T, O, $length, true>
                        }
                    )*
                    _ => unreachable!("a strip is short"),
                }
            };
        }
        let strip = by_length!(1 2 3 4 5 6 7 8 9 10 11 12);
        // SAFETY: the caller's promise, and the assertions.
        next = unsafe { strip(&mut job, start * T::PER_VECTOR, out) };
    }
    next
}

/// # Safety
/// What `score` asks for and asserts, and the strip from `at` lies within the padded row.
#[target_feature(enable = "avx2,bmi1,bmi2")]
unsafe fn strip<T: Total, O: Number, const LENGTH: usize, const CUTS: bool>(
    job: &mut Job<T>,
    at: usize,
    out: &mut [O],
) -> u64 {
    let Job { gains, anchors, mut row, pairs, .. } = *job;
    let Gains { lanes, columns, bytes, .. } = *gains;
    let scores = job.scores[at..].as_mut_ptr().cast::<[__m256i; LENGTH]>();
    // SAFETY: a slice begins in the first half of an entry, and is a row long but for less than a
    // vector. The table has that padding, and so have the scores, the anchors and `out`.
    unsafe {
        let (mut totals, table) = (scores.read_unaligned(), gains.table.as_ptr().add(at));
        let (mut out, anchors) = (out.as_mut_ptr().add(at), anchors.as_ptr().add(at));
        for &[joins, leaves] in pairs {
            for (i, &total) in totals.iter().enumerate() {
                store::<T, O>(total, anchors.add(i * T::PER_VECTOR), out.add(i * T::PER_VECTOR));
            }
            out = out.wrapping_add(if CUTS { lanes } else { lanes * columns });
            let (joins, leaves) = (usize::from(joins) - 1, usize::from(leaves) - 1);
            row ^= 1 << leaves;
            if CUTS {
                let seen = [joins, leaves].map(|t| turned(row, t + 1, lanes));
                let (won, lost) = (table.add(joins), table.add(leaves));
                // A fixed bound has the loop unrolled.
                for byte in (0..8).take_while(|&byte| byte == 0 || byte < bytes) {
                    let entry = |seen: u64| {
                        (256 * byte + usize::from((seen >> (8 * byte)) as u8)) * 2 * lanes
                    };
                    exchange(&mut totals, won.add(entry(seen[0])), lost.add(entry(seen[1])));
                }
            } else {
                exchange(&mut totals, table.add(joins * columns), table.add(leaves * columns));
            }
            row ^= 1 << joins;
        }
        scores.write_unaligned(totals);
    }
    row
}

/// # Safety
/// Both slices are as long as `totals`, and the CPU has AVX2.
#[inline(always)]
unsafe fn exchange<T: Total>(totals: &mut [__m256i], won: *const T, lost: *const T) {
    for (i, total) in totals.iter_mut().enumerate() {
        // SAFETY: the caller's promise.
        *total = unsafe {
            let won = _mm256_loadu_si256(won.cast::<__m256i>().add(i));
            let lost = _mm256_loadu_si256(lost.cast::<__m256i>().add(i));
            match size_of::<T>() {
                2 => _mm256_sub_epi16(_mm256_add_epi16(*total, won), lost),
                4 => _mm256_sub_epi32(_mm256_add_epi32(*total, won), lost),
                _ => _mm256_sub_epi64(_mm256_add_epi64(*total, won), lost),
            }
        };
    }
}

/// `Score::from_units` for each lane.
///
/// # Safety
/// There is an anchor and a place for each lane, and the CPU has AVX2.
#[inline(always)]
unsafe fn store<T: Total, O: Number>(total: __m256i, anchors: *const f64, out: *mut O) {
    // SAFETY: the caller's promise.
    unsafe {
        if size_of::<O>() < 8 {
            return _mm256_storeu_si256(out.cast(), total);
        }
        let halves = [_mm256_castsi256_si128(total), _mm256_extracti128_si256::<1>(total)];
        for i in 0..T::PER_VECTOR / 4 {
            let mut wide = match size_of::<T>() {
                2 if i % 2 == 0 => _mm256_cvtepi16_epi64(halves[i / 2]),
                2 => _mm256_cvtepi16_epi64(_mm_srli_si128::<8>(halves[i / 2])),
                4 => _mm256_cvtepi32_epi64(halves[i]),
                _ => total,
            };
            if O::FLOAT {
                let anchor = _mm256_loadu_pd(anchors.add(4 * i));
                let moved = _mm256_add_epi64(wide, _mm256_castpd_si256(anchor));
                wide = _mm256_castpd_si256(_mm256_sub_pd(_mm256_castsi256_pd(moved), anchor));
            }
            _mm256_storeu_si256(out.add(4 * i).cast(), wide);
        }
    }
}
