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

/// Where the subtrees that are a single leaf begin.
#[inline(always)]
pub fn q0s<S: Limbs>(word: &Bits<S>, cuts: &Bits<S>) -> Bits<S> {
    cuts.without(&(word << 1))
}

impl<S: Limbs> Subtrees<S> {
    #[inline(always)]
    pub fn of(word: &Bits<S>, cuts: &Bits<S>) -> Self {
        // The four small subtrees are 1(10)^k0. A stem is the beginning of one, up to k leaves.
        let leaves = word.without(&(word << 1));
        let stem1 = (&leaves << 1) & cuts;
        let stem2 = (&leaves << 3) & &stem1;
        let stem3 = (&leaves << 5) & &stem2;
        let q0 = leaves & cuts;
        let q1 = stem1.without(&(word << 3));
        let q2 = stem2.without(&(word << 5));
        let q4 = stem3.without(&(word << 7));
        let q4_or_big = cuts.clone() ^ &q0 ^ &q1 ^ &q2;

        // Neither condition has to look round the end. In the least rotation, a q0 stands last only
        // in the star, and a q2 or q4 only if a lesser subtree stands first or all are q4.
        let first = (&q0 >> 2) & &q1;
        let second = q2.without(&(&q4_or_big << 6)) | q4.without(&(&q4_or_big << 8));
        Self { big: q4_or_big ^ &q4, q0, q1, q2, q4, first, second }
    }

    /// Where the subtree that T2 chooses begins. Condition 4 is left to trees of nothing but q1s.
    #[inline(always)]
    pub fn chosen(&self) -> usize {
        let mut meeting = self.q1.clone();
        for condition in [&self.big, &self.second, &self.first] {
            meeting = meeting.if_else(condition.is_empty(), condition);
        }
        meeting.first()
    }
}
