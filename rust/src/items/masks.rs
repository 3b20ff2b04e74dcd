//! Masks: a running exclusive or of the flips.

use crate::Lane;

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

pub fn write<L: Lane>(limbs: &mut [u64], flips: &[L], out: &mut [u64]) {
    if let [mask] = limbs {
        // A mask a cycle. Vectors are no faster, as their running exclusive or needs shuffles.
        let mut running = *mask;
        for (out, flip) in out.iter_mut().zip(flips) {
            *out = running;
            running ^= CHANGES[flip.widen() % 256];
        }
        *mask = running;
        return;
    }
    for (out, next) in out.chunks_exact_mut(limbs.len()).zip(flips) {
        out.copy_from_slice(limbs);
        flip(limbs, next.widen());
    }
}
