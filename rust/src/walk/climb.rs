//! Parents that are found without a new look at the whole tree.
//!
//! A q1 that is chosen becomes two q0s, and the parent often chooses the next q1, a few flips on. A
//! word can hold n/2 of them in a row, so such a *climb* must take no longer than its flips do.
//! A tour that runs backward goes down such a row instead; see `Tree::depth_of_dive`.

use super::bits::{Bits, Limbs};

/// The subtrees of a word, from a cut on.
pub struct Row<'a, S> {
    pub word: &'a Bits<S>,
    pub cuts: &'a Bits<S>,
    pub sides: usize,
}

/// How far step T1 has been checked: every start before `rival` is greater than index 0 for good,
/// and `rival` agrees with it in `agreed` bits at least.
#[derive(Clone, Copy, Default)]
pub struct Duel {
    rival: usize,
    agreed: usize,
}

impl<S: Limbs> Row<'_, S> {
    pub fn is_q1(&self, index: usize) -> bool {
        self.cuts.get(index) && self.word.window(index) >> 60 == 0b1100
    }

    /// The first q1 after a q0, from a cut that has `run` q0s before it, and the q0s before that q1.
    /// None if three q0s come first, as their last two are a candidate.
    fn next_q1(&self, mut index: usize, mut run: usize) -> Option<(usize, usize)> {
        while index < self.sides && run < 3 {
            if run > 0 && self.is_q1(index) {
                return Some((index, run));
            }
            run = if self.word.get(index + 1) { 0 } else { run + 1 };
            index = self.cuts.first_from(index + 1);
        }
        None
    }

    /// With one centroid: the q1 that is chosen now that the one at `undone` is two q0s, if the word
    /// is still in its least rotation and no candidate lies between the two.
    pub fn choice_after(&self, undone: usize, duel: &mut Duel) -> Option<usize> {
        let (q1, run) = self.next_q1(undone + 4, 2)?;
        // Before the only q1 that meets condition 1, a lone q0 can be taken in by a child.
        let no_candidate = run > 1 || self.next_q1(q1 + 4, 0).is_some();
        (no_candidate && self.stays_least(undone, duel)).then_some(q1)
    }

    /// A change makes the word less, and so helps a rotation the more, the sooner it comes in it.
    /// Only the starts before it can overtake index 0, and those that lost before it stay lost.
    fn stays_least(&self, change: usize, Duel { rival, agreed }: &mut Duel) -> bool {
        if *rival == 0 {
            *rival = self.cuts.first_from(1);
        }
        while *rival <= change {
            *agreed = (change - *rival).min(*agreed);
            *agreed += self.word.agreement(*agreed, *rival + *agreed, self.sides);
            let parting = *rival + *agreed;
            if parting >= self.sides || !self.word.get(parting) {
                return false;
            }
            if parting >= change {
                break;
            }
            (*rival, *agreed) = (self.cuts.first_from(parting + 1), 0);
        }
        true
    }
}
