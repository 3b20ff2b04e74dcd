//! What a careful programmer would compile instead, as a library that the benchmarks load.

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
    /// The least sum of a half that holds item 0: Gosper's loop, with a table for each byte.
    fn least_sum(weights: &[i64; 32]) -> i64 {
        let total = |k: usize, byte: usize| {
            (0..8).filter(|bit| byte >> bit & 1 == 1).map(|bit| weights[8 * k + bit]).sum()
        };
        let tables: [[i64; 256]; 4] =
            std::array::from_fn(|k| std::array::from_fn(|byte| total(k, byte)));
        let (mut others, mut least) = (0x7FFF, i64::MAX);
        while others < 1 << 31 {
            let bytes = (others as u32 * 2 + 1).to_le_bytes();
            least = least.min((0..4).map(|k| tables[k][usize::from(bytes[k])]).sum());
            others = next_mask(others);
        }
        least
    }
}

export! {
    /// The least cut along exchanges that are given, as pairs of (leaves, joins): a vector of gains.
    fn least_cut(matrix: &[[i32; 32]; 32], first: u32, pairs: &[[u8; 2]; 1 << 20]) -> i64 {
        let (mut pull, mut cut) = ([0; 32], 0);
        for (a, b) in (0..32).flat_map(|a| (0..32).map(move |b| (a, b))) {
            pull[a] += if first >> b & 1 == 1 { matrix[a][b] } else { -matrix[a][b] };
            cut += (first >> a & !first >> b & 1) as i32 * matrix[a][b];
        }
        let mut least = cut;
        for pair in pairs {
            let (leaves, joins) = (usize::from(pair[0] % 32), usize::from(pair[1] % 32));
            cut += pull[leaves] - pull[joins] + 2 * matrix[leaves][joins];
            for a in 0..32 {
                pull[a] += 2 * (matrix[joins][a] - matrix[leaves][a]);
            }
            least = least.min(cut);
        }
        least.into()
    }
}
