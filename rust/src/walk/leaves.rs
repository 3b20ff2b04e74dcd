//! Step T3, read backwards: the leaves of a subtree that a child would move back.
//!
//! A move is named by the index of its crossing. `odd` is the parity of the child's potential.

use std::ops::Range;

use super::bits::{Bits, Limbs};

/// The first leaf goes under its next sibling, and the child pulls it out.
const FIRST: u8 = 1;
/// The last leaf goes under the sibling before it, or its sibling leaf goes under it.
const LAST: u8 = 2;
/// The middle leaf of a subtree on q6 goes under the first.
const MIDDLE: u8 = 4;

/// The moves that a core (see `choose_leaf`) allows. Where the child's core has no rule of its own,
/// parity decides.
const fn allowed(core: &[u8], odd: bool) -> u8 {
    let first = match core {
        b"01" | b"0101" | b"01011" => true, // The child is on q1, q3 or q7.
        b"011" | b"01101" | b"011001" | b"011011" => false, // On q2, q4, q5 or q8.
        [b'0', b'1', ..] => !odd,
        _ => false,
    };
    let last = match core {
        b"001" | b"01001" | b"010101" => true, // On q2, q4 or q8.
        b"" | b"0001" | b"00101" | b"010001" => false, // On q3, q7 or q5.
        _ => odd,
    };
    (first as u8 * FIRST) | (last as u8 * LAST) | (matches!(core, b"00101") as u8 * MIDDLE)
}

/// [`allowed`] by parity, and by a 1 followed by the core. No core with a rule has seven bits, so
/// the first seven stand for a longer one.
static ALLOWED: [[u8; 256]; 2] = {
    let mut table = [[0; 256]; 2];
    let mut key = 1_usize;
    while key < 256 {
        let (length, mut digits, mut i) = (key.ilog2() as usize, [0; 7], 0);
        while i < length {
            digits[i] = b'0' + (key >> (length - 1 - i) & 1) as u8;
            i += 1;
        }
        table[0][key] = allowed(digits.split_at(length).0, false);
        table[1][key] = allowed(digits.split_at(length).0, true);
        key += 1;
    }
    table
};

/// A subtree other than q0, and whether it has a q0 on either side that it may take in.
#[derive(Clone, Copy)]
pub struct Growing {
    start: usize,
    end: usize,
    pub in_front: bool,
    pub behind: bool,
}

impl Growing {
    pub const NONE: Self = Self { start: 0, end: 0, in_front: false, behind: false };

    /// A subtree that must stay within `limit` bits.
    #[inline(always)]
    pub fn new<S: Limbs>(Range { start, end }: Range<usize>, q0: &Bits<S>, limit: usize) -> Self {
        let fits = end - start + 2 <= limit;
        Self {
            start,
            end,
            in_front: fits & q0.get(start.saturating_sub(2)),
            behind: fits & q0.get(end),
        }
    }

    #[inline(always)]
    pub fn add_moves<S: Limbs>(&self, found: &mut Bits<S>, word: &Bits<S>, odd: bool) {
        let Self { start, end, in_front, behind } = *self;
        if end == 0 {
            return;
        }
        let (core, last) = (word.first_zero_from(start), word.last_before(end));
        let key = (1 << 63 | word.window(core) >> 1) >> (63 - (last + 1 - core).min(7));
        let allowed = ALLOWED[usize::from(odd)][usize::from(key as u8)];
        found.set_if(allowed & FIRST != 0, core - 1);
        if allowed & MIDDLE != 0 {
            found.set_if(true, core + 1);
        }
        // The last leaf must be thick: the core ends in 001, or in 101 if the sibling is a leaf.
        let ending = (word.window(last.saturating_sub(2)) >> 62) as usize;
        found
            .set_if((allowed & LAST != 0) & (ending & 1 == 0), (last - 1).wrapping_sub(ending / 2));

        if in_front | behind {
            let merges = MERGES[usize::from(odd)][(word.window(start) >> 56) as usize];
            found.set_if(in_front & (merges & FIRST != 0), start.wrapping_sub(2));
            found.set_if(behind & (merges & LAST != 0), end - 1);
        }
    }
}

/// Whether the subtree at `start` can take in the q0 behind it.
#[inline(always)]
pub fn takes_q0_behind<S: Limbs>(word: &Bits<S>, start: usize, odd: bool) -> bool {
    MERGES[usize::from(odd)][(word.window(start) >> 56) as usize] & LAST != 0
}

/// Whether a subtree can take in a q0 as its `FIRST` or its `LAST` leaf, by parity and first byte.
static MERGES: [[u8; 256]; 2] = {
    let (mut table, mut byte) = ([[0; 256]; 2], 0);
    while byte < 256 {
        (table[0][byte], table[1][byte]) = match byte {
            0b1100_0000..=0b1101_0011 => (LAST, LAST), // q1 and q2 become q2 and q4, which push.
            0b1101_1000 => (0, LAST),                  // In front it would make q8.
            0b1110_0000..=0b1110_0011 | 0b1110_1000 => (FIRST, 0), // Behind, q3 or q5.
            _ => (FIRST, LAST),
        };
        byte += 1;
    }
    table
};
