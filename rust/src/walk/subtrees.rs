//! Step T2 with one centroid, for all subtrees at once.

use super::bits::{Bits, Limbs};

/// Masks of where the subtrees of each kind begin, in a word that stands in its least rotation.
pub struct Subtrees<S> {
    pub q0: Bits<S>,
    pub q1: Bits<S>,
    pub q2: Bits<S>,
    pub q4: Bits<S>,
    /// Condition 1: a q1 after a q0.
    pub first: Bits<S>,
    /// Condition 2: a q2 or q4 before a q0, q1 or q2.
    pub second: Bits<S>,
    /// Condition 3: none of q0, q1, q2 and q4.
    pub big: Bits<S>,
}

/// The first condition that any subtree meets.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Condition {
    First,
    Second,
    Third,
    /// Only the star and the tree of q1s come to this.
    Fourth,
}

/// Where the subtrees that are a single leaf begin.
#[inline(always)]
pub fn q0s<S: Limbs>(word: &Bits<S>, cuts: &Bits<S>) -> Bits<S> {
    cuts.without(&(word << 1))
}

impl<S: Limbs> Subtrees<S> {
    #[inline(always)]
    pub fn of(word: &Bits<S>, cuts: &Bits<S>, q0: Bits<S>) -> Self {
        // The small subtrees are 1(10)^k0. A stem is the beginning of one, up to k leaves.
        let stem1 = cuts.without(&q0).without(&(word << 2));
        let q1 = stem1.without(&(word << 3));
        let stem2 = stem1.without(&q1).without(&(word << 4));
        // Neither condition has to look round the end. In the least rotation, a q0 stands last only
        // in the star, and a q2 or q4 only if a lesser subtree stands first or all are q4.
        let first = (&q0 >> 2) & &q1;
        let rest = cuts.clone() ^ &q0 ^ &q1;
        if S::COUNT > 1 && stem2.is_empty() {
            let (q2, q4, second) = (stem2.clone(), stem2.clone(), stem2);
            return Self { big: rest, q0, q1, q2, q4, first, second };
        }
        let q2 = stem2.without(&(word << 5));
        let q4 = (stem2 ^ &q2).without(&((word << 6) | (word << 7)));
        let q4_or_big = rest ^ &q2;
        let second = q2.without(&(&q4_or_big << 6)) | q4.without(&(&q4_or_big << 8));
        Self { big: q4_or_big ^ &q4, q0, q1, q2, q4, first, second }
    }

    /// Where the subtree that T2 chooses begins, and by which condition.
    #[inline(always)]
    pub fn chosen(&self) -> (usize, Condition) {
        if !self.first.is_empty() {
            (self.first.first(), Condition::First)
        } else if !self.second.is_empty() {
            (self.second.first(), Condition::Second)
        } else if !self.big.is_empty() {
            (self.big.first(), Condition::Third)
        } else {
            (0, Condition::Fourth)
        }
    }
}
