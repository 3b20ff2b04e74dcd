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
///
/// A start that loses after k equal bits takes the starts within those bits along, as each would lose
/// in the same way. That keeps the time to O(n) in a word with long repeats.
#[inline(always)]
pub fn least<S: Limbs>(word: &Bits<S>, starts: &Bits<S>, sides: usize) -> Least {
    let after = |index: usize| starts.first_from((index + 1).min(sides));
    let mut root = starts.first();
    if root >= sides {
        return Least { root: 0, period: 2, margin: sides };
    }
    let (mut least, mut margin, mut unknown) = (word.cyclic_window(root, sides), 0, 0);
    let mut start = starts.first_from(root + 1);
    while start < sides {
        let key = word.cyclic_window(start, sides);
        if key != least {
            let agreed = (key ^ least).leading_zeros() as usize;
            (root, margin) = select(key < least, (start, agreed), (root, margin.max(agreed)));
            (least, start) = (least.min(key), starts.first_from(start + 1));
            continue;
        }
        // A key holds all of a word of one limb.
        let agreed = if S::COUNT == 1 { sides } else { word.agreement(root, start, sides) };
        if agreed == sides {
            return Least { root, period: start - root, margin: sides };
        }
        if word.get(wrap(start + agreed, sides)) {
            (margin, start) = (margin.max(agreed), after(start + agreed));
            continue;
        }
        (root, margin) = (start.max(after(root + agreed)), agreed);
        if root > start {
            (least, unknown) = (word.cyclic_window(root, sides), sides);
        }
        start = after(root);
    }
    Least { root, period: sides, margin: margin.max(unknown) }
}
