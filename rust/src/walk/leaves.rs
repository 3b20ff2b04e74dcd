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

/// Adds the moves in a subtree other than q0, and those by which it takes in a q0 beside it and
/// stays within `limit` bits.
#[inline(always)]
pub fn add_moves<S: Limbs>(
    found: &mut Bits<S>,
    word: &Bits<S>,
    q0: &Bits<S>,
    Range { start, end }: Range<usize>,
    odd: bool,
    limit: usize,
) {
    let (core, last) = (word.first_zero_from(start), word.last_before(end));
    let key = (1 << 63 | word.window(core) >> 1) >> (63 - (last + 1 - core).min(7));
    let allowed = ALLOWED[usize::from(odd)][usize::from(key as u8)];
    found.set_if(allowed & FIRST != 0, core - 1);
    found.set_if(allowed & MIDDLE != 0, core + 1);
    // The last leaf must be thick: the core ends in 001, or in 101 if the sibling is a leaf.
    let ending = word.window(last.saturating_sub(2)) >> 62;
    found.set_if(
        (allowed & LAST != 0) & (ending & 1 == 0),
        (last - 1).wrapping_sub(ending as usize / 2),
    );

    let (fits, before) = (end - start + 2 <= limit, start.saturating_sub(2));
    found.set_if(fits & q0.get(before) & takes_q0_in_front(word, start, odd), before);
    found.set_if(fits & q0.get(end) & takes_q0_behind(word, start, odd), end - 1);
}

/// Whether the subtree at `start` can take a q0 as its first leaf: not if that makes q2, q4 or q8.
#[inline(always)]
fn takes_q0_in_front<S: Limbs>(word: &Bits<S>, start: usize, odd: bool) -> bool {
    let byte = word.window(start) >> 56;
    !(odd | is_q1_or_q2(byte) | (byte == 0b1101_1000))
}

/// Whether it can take one as its last leaf: always if that makes q2 or q4, and never q3 or q5.
#[inline(always)]
pub fn takes_q0_behind<S: Limbs>(word: &Bits<S>, start: usize, odd: bool) -> bool {
    let byte = word.window(start) >> 56;
    is_q1_or_q2(byte) | (odd & (byte >> 2 != 0b11_1000) & (byte != 0b1110_1000))
}

#[inline(always)]
fn is_q1_or_q2(byte: u64) -> bool {
    (byte >> 4 == 0b1100) | (byte >> 2 == 0b11_0100)
}
