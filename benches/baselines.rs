//! Gosper's next-combination loop, as a library that `speed.py` loads to compare masks with.

#[inline(always)]
fn fill(mut mask: u64, out: &mut [u64]) -> u64 {
    for slot in out {
        *slot = mask;
        // The quick form, with a shift where the original divides.
        let carried = mask + (mask & mask.wrapping_neg());
        mask = carried | (carried ^ mask) >> 2 >> mask.trailing_zeros();
    }
    mask
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "bmi1,bmi2")]
fn fill_with_bmi(mask: u64, out: &mut [u64]) -> u64 {
    fill(mask, out)
}

/// Writes `count` masks from `mask` on, and returns the next.
///
/// # Safety
/// `out` points at `count` writable integers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gosper(mask: u64, out: *mut u64, count: usize) -> u64 {
    // SAFETY: the caller's promise.
    let out = unsafe { std::slice::from_raw_parts_mut(out, count) };
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("bmi1") && is_x86_feature_detected!("bmi2") {
        // SAFETY: both features have just been seen.
        return unsafe { fill_with_bmi(mask, out) };
    }
    fill(mask, out)
}
