//! The vectors of the AVX2 back end. `wide` cannot give them, because it chooses its instructions
//! when it is compiled, and we choose at run time.

use std::arch::x86_64::*;

use super::number::Total;
use super::vector::Vector;

/// Evaluates instructions of AVX2.
macro_rules! avx2 {
    ($body:expr) => {
        // SAFETY: only `with_vector` names this type as a `Vector`, and it does so for the back end
        // that `Backend::detect` has found the features for.
        unsafe { $body }
    };
}

#[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
fn with_features<R>(work: impl FnOnce() -> R) -> R {
    work()
}

impl Vector for __m256i {
    #[inline(always)]
    fn run<R>(work: impl FnOnce() -> R) -> R {
        avx2!(with_features(work))
    }

    #[inline(always)]
    fn plus<T: Total>(self, other: Self) -> Self {
        avx2!(match size_of::<T>() {
            2 => _mm256_add_epi16(self, other),
            4 => _mm256_add_epi32(self, other),
            _ => _mm256_add_epi64(self, other),
        })
    }

    #[inline(always)]
    fn minus<T: Total>(self, other: Self) -> Self {
        avx2!(match size_of::<T>() {
            2 => _mm256_sub_epi16(self, other),
            4 => _mm256_sub_epi32(self, other),
            _ => _mm256_sub_epi64(self, other),
        })
    }

    #[inline(always)]
    fn greatest<T: Total>(self, other: Self) -> Self {
        avx2!(match size_of::<T>() {
            2 => _mm256_max_epi16(self, other),
            4 => _mm256_max_epi32(self, other),
            _ => _mm256_blendv_epi8(other, self, _mm256_cmpgt_epi64(self, other)),
        })
    }

    #[inline(always)]
    fn absolute<T: Total>(self) -> Self {
        avx2!(match size_of::<T>() {
            2 => _mm256_abs_epi16(self),
            4 => _mm256_abs_epi32(self),
            _ => self.greatest::<T>(_mm256_setzero_si256().minus::<T>(self)),
        })
    }

    #[inline(always)]
    fn above<T: Total>(self, other: Self) -> Self {
        avx2!(match size_of::<T>() {
            2 => _mm256_cmpgt_epi16(self, other),
            4 => _mm256_cmpgt_epi32(self, other),
            _ => _mm256_cmpgt_epi64(self, other),
        })
    }

    #[inline(always)]
    fn same(self, other: Self) -> Self {
        avx2!(_mm256_cmpeq_epi8(self, other))
    }

    #[inline(always)]
    fn signs(self) -> u32 {
        avx2!(_mm256_movemask_epi8(self)) as u32
    }

    #[inline(always)]
    fn widened<T: Total, O: Total>(self, part: usize) -> Self {
        avx2!({
            let halves = [_mm256_castsi256_si128(self), _mm256_extracti128_si256::<1>(self)];
            match (size_of::<T>(), size_of::<O>()) {
                (2, 4) => _mm256_cvtepi16_epi32(halves[part]),
                (2, _) if part.is_multiple_of(2) => _mm256_cvtepi16_epi64(halves[part / 2]),
                (2, _) => _mm256_cvtepi16_epi64(_mm_srli_si128::<8>(halves[part / 2])),
                _ => _mm256_cvtepi32_epi64(halves[part]),
            }
        })
    }

    #[inline(always)]
    fn minus_floats(self, other: Self) -> Self {
        avx2!({
            let [a, b] = [_mm256_castsi256_pd(self), _mm256_castsi256_pd(other)];
            _mm256_castpd_si256(_mm256_sub_pd(a, b))
        })
    }
}
