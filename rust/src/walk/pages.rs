//! Large tables, which are quicker to fill on huge pages.

use super::Lane;

pub fn zeros<L: Lane>(length: usize) -> Vec<L> {
    let mut lanes = vec![L::default(); length];
    prefer_huge_pages(&mut lanes);
    lanes
}

/// Page faults would otherwise cost a good part of what filling the memory does.
#[cfg_attr(not(target_os = "linux"), expect(unused_variables))]
pub fn prefer_huge_pages<T>(memory: &mut [T]) {
    #[cfg(target_os = "linux")]
    {
        const HUGE_PAGE: usize = 2 << 20;
        let start = memory.as_mut_ptr().cast::<u8>();
        let skipped = start.align_offset(HUGE_PAGE);
        let length = size_of_val(memory).saturating_sub(skipped) / HUGE_PAGE * HUGE_PAGE;
        if length > 0 {
            // SAFETY: the range lies within `memory`, and this advice changes none of it.
            unsafe { libc::madvise(start.add(skipped).cast(), length, libc::MADV_HUGEPAGE) };
        }
    }
}
