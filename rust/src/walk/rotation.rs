//! Step T1 with one centroid: the least rotation of a word.

use std::hint::select_unpredictable as select;

use super::bits::{Bits, Limbs};
use crate::construction::arithmetic::wrap;

/// Most trees have no more starts than this, and trying them all costs less than asking how many.
const TRIED_AT_ONCE: usize = 4;

/// The index at which the least rotation begins, and the period.
///
/// `starts` are cuts of the word, among them every one at which a least rotation begins.
#[inline(always)]
pub fn least<S: Limbs>(word: &Bits<S>, starts: &Bits<S>, sides: usize) -> (usize, usize) {
    let mut left = starts.clone();
    let (mut best, mut least, mut second) = (0, u64::MAX, u64::MAX);
    for _ in 0..4 {
        for _ in 0..TRIED_AT_ONCE {
            let start = left.first().min(sides);
            let key = select(start < sides, word.cyclic_window(start, sides), u64::MAX);
            left.clear(start);
            best = select(key < least, start, best);
            (least, second) = (least.min(key), second.min(least.max(key)));
        }
        if left.is_empty() {
            if least < second {
                return (best, sides);
            }
            break;
        }
    }
    least_by_duels(word, starts, sides)
}

/// The same in O(n) time for any word. A start that loses a duel after k equal bits takes the k
/// starts behind it along, as each of them would lose in the same way.
#[inline(never)]
fn least_by_duels<S: Limbs>(word: &Bits<S>, starts: &Bits<S>, sides: usize) -> (usize, usize) {
    let mut best = starts.first();
    let mut rival = starts.first_from(best + 1);
    while rival < sides {
        let difference = (0..sides).step_by(64).find_map(|offset| {
            let [a, b] =
                [best, rival].map(|at| word.cyclic_window(wrap(at + offset, sides), sides));
            (a != b).then(|| (offset + (a ^ b).leading_zeros() as usize, a < b))
        });
        let after = |index: usize| starts.first_from((index + 1).min(sides));
        match difference {
            None => return (best, rival - best),
            Some((agreed, true)) => rival = after(rival + agreed),
            Some((agreed, false)) => {
                best = rival.max(after(best + agreed));
                rival = after(best);
            }
        }
    }
    (best, sides)
}
