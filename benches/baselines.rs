//! What a careful programmer would compile instead, as a library that the benchmarks load.

mod compiled_join;

/// Exports a loop, compiled for the same instructions as the engine's fastest back end.
macro_rules! export {
    ($(#[doc = $doc:literal])* fn $name:ident($($argument:ident: $type:ty),*) -> $result:ty $body:block) => {
        $(#[doc = $doc])*
        #[unsafe(no_mangle)]
        pub extern "C" fn $name($($argument: $type),*) -> $result {
            #[inline(always)]
            fn portable($($argument: $type),*) -> $result $body
            #[cfg(target_arch = "x86_64")]
            {
                #[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
                fn fast($($argument: $type),*) -> $result {
                    portable($($argument),*)
                }
                if middlelevels::Backend::detect().name() == "avx2" {
                    // SAFETY: that back end has each of these features.
                    return unsafe { fast($($argument),*) };
                }
            }
            portable($($argument),*)
        }
    };
}

/// The next mask with as many ones: the quick form, with a shift where Gosper's own divides.
#[inline(always)]
fn next_mask(mask: u64) -> u64 {
    let filled = mask | (mask - 1);
    (filled + 1) | ((!filled & (filled + 1)) - 1) >> (mask.trailing_zeros() + 1)
}

export! {
    /// Writes masks from `mask` on, and returns the next.
    fn masks(mask: u64, out: &mut [u64; 1 << 15]) -> u64 {
        let mut mask = mask;
        for slot in out {
            (*slot, mask) = (mask, next_mask(mask));
        }
        mask
    }
}

export! {
    /// The least gap in 3 columns.
    fn least_gap_3(weights: &[i16; 32 * 3]) -> i16 {
        compiled_join::least_gap(weights)
    }
}

export! {
    /// The least gap in 10 columns.
    fn least_gap_10(weights: &[i16; 32 * 10]) -> i16 {
        compiled_join::least_gap(weights)
    }
}

export! {
    /// How many gaps in 3 columns reach a bound.
    fn count_gaps(weights: &[f64; 32 * 3], at_least: f64) -> u64 {
        let (mut total, add) = (0, |count: u64, gap: f64| count + u64::from(gap >= at_least));
        compiled_join::fold_gaps(weights, 0, add, |count| total += count);
        total
    }
}

export! {
    /// The least cut of whole numbers.
    fn least_whole_cut(matrix: &[[i32; 32]; 32]) -> i32 {
        compiled_join::least_cut(matrix)
    }
}

export! {
    /// The least cut of floats.
    fn least_float_cut(matrix: &[[f64; 32]; 32]) -> f64 {
        compiled_join::least_cut(matrix)
    }
}
