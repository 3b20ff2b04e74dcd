//! Masks, a running exclusive or of the flips, and swaps, which need one bit of it.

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
    // A plain 1 would be stored as a byte, and the next load of the limb would stall on it.
    limbs[0] ^= flip.min(1) as u64;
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

pub fn write_swaps<L: Lane>(limbs: &mut [u64], flips: &[L], out: &mut [L]) {
    // Element 0 leaves and comes back by turns, so its bit is all that swaps have to keep.
    let holds_zero = limbs[0] as usize & 1;
    out.fill(L::default());
    for (i, (swap, &flip)) in out.as_chunks_mut::<2>().0.iter_mut().zip(flips).enumerate() {
        swap[(holds_zero + i) % 2] = flip;
    }
    limbs[0] ^= flips.len() as u64 % 2;
}
