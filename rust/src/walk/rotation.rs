//! Step T1 with one centroid: the least rotation of a word.

use std::hint::select_unpredictable as select;

use super::bits::{Bits, Limbs};
use crate::construction::arithmetic::wrap;

pub struct Least {
    /// The index at which it begins.
    pub root: usize,
    pub period: usize,
    /// The number of bits in which the next least of the starts agrees with it, so that a change
    /// after those leaves it the least. The length of the word where that is not known.
    pub margin: usize,
}

/// `starts` are cuts of the word, among them every one at which a least rotation begins. The star,
/// which is one endless run of q0s, has none.
#[inline(always)]
pub fn least<S: Limbs>(word: &Bits<S>, starts: &Bits<S>, sides: usize) -> Least {
    let mut root = starts.first();
    if root >= sides {
        return Least { root: 0, period: 2, margin: sides };
    }
    let (mut least, mut margin) = (word.cyclic_window(root, sides), 0);
    let (mut start, mut bits_compared) = (starts.first_from(root + 1), 0);
    while start < sides {
        let key = word.cyclic_window(start, sides);
        let (mut agreed, mut less) = ((key ^ least).leading_zeros() as usize, key < least);
        if key == least {
            agreed = word.agreement(root, start, sides);
            bits_compared += agreed;
            if agreed == sides || bits_compared > 4 * sides {
                let (root, period) = least_by_duels(word, starts, sides);
                return Least { root, period, margin: sides };
            }
            less = word.get(wrap(root + agreed, sides));
        }
        (root, margin) = select(less, (start, agreed), (root, margin.max(agreed)));
        least = least.min(key);
        start = starts.first_from(start + 1);
    }
    Least { root, period: sides, margin }
}

/// The root and the period of a word with many long repeats, in O(n) time. A start that loses a duel
/// after k equal bits takes the starts within those bits along, as each would lose in the same way.
#[inline(never)]
fn least_by_duels<S: Limbs>(word: &Bits<S>, starts: &Bits<S>, sides: usize) -> (usize, usize) {
    let after = |index: usize| starts.first_from((index + 1).min(sides));
    let mut best = starts.first();
    let mut rival = after(best);
    while rival < sides {
        let agreed = word.agreement(best, rival, sides);
        if agreed == sides {
            return (best, rival - best);
        }
        if word.get(wrap(rival + agreed, sides)) {
            rival = after(rival + agreed);
        } else {
            best = rival.max(after(best + agreed));
            rival = after(best);
        }
    }
    (best, sides)
}
