//! Where a tree may have children: steps T1 and T2, read backwards.
//!
//! A child differs from its parent in one leaf, which stands one edge further from the centroid.
//! Every candidate passes the child's T3. T1 and T2 are only narrowed down here, by this fact: the
//! move makes the word greater, and so harms a rotation the more, the sooner it comes in it. So the
//! changed subtree can be the child's first of its kind only if no other of that kind stands
//! between the parent's least rooting, index 0, and the change.
//!
//! A move is named by the index of its crossing. `odd` is the parity of the children's potential.

use std::ops::Range;

use super::bits::{Bits, Limbs};
use super::leaves::{Growing, takes_q0_behind};
use super::subtrees::{Condition, Subtrees};
use crate::construction::arithmetic::wrap;

/// A tree's candidates. Half of all children only move a leaf within the chosen subtree and keep
/// every choice, so this is held in a form that serves such a child as it stands.
#[derive(Clone)]
pub struct Candidates<S> {
    /// Those that such a move leaves as they are.
    steady: Bits<S>,
    /// The subtree whose moves depend on its leaves and on parity, if any.
    growing: Growing,
    /// A move is of that kind if the first bit that it changes is in this range.
    keeping: Range<usize>,
    /// The last subtree may take in the q0 at index 0 if parity allows, and if the 16 bits from
    /// `rival` are no less than `bar`.
    rival: usize,
    bar: u64,
}

const NEVER: u64 = u64::MAX;

/// What steps T1 and T2 have found out about a tree with one centroid.
pub struct Analysis<'a, S> {
    pub n: usize,
    pub word: &'a Bits<S>,
    pub cuts: &'a Bits<S>,
    pub subtrees: &'a Subtrees<S>,
    pub chosen: Range<usize>,
    pub condition: Condition,
    /// That of the least rotation.
    pub margin: usize,
    pub odd: bool,
}

impl<S: Limbs> Candidates<S> {
    pub fn none(sides: usize) -> Self {
        Self {
            steady: Bits::zeros(sides),
            growing: Growing::NONE,
            keeping: 0..0,
            rival: 0,
            bar: NEVER,
        }
    }

    /// Their indices.
    #[inline(always)]
    pub fn in_word(&self, word: &Bits<S>, odd: bool, n: usize) -> Bits<S> {
        let mut found = self.steady.clone();
        self.growing.add_moves(&mut found, word, odd);
        found.set_if(odd & (word.window(self.rival) >> 48 >= self.bar), 2 * n - 1);
        found
    }

    #[inline(always)]
    pub fn keeps_choice(&self, first_change: usize) -> bool {
        self.keeping.contains(&first_change)
    }

    /// Becomes those of a tree with one centroid.
    #[inline(always)]
    pub fn find(&mut self, tree: &Analysis<S>) {
        let Analysis { n, cuts, subtrees: Subtrees { q0, q2, big, .. }, condition, .. } = *tree;
        (self.growing, self.keeping, self.bar) = (Growing::NONE, 0..0, NEVER);
        // Two q0s behind a third become a q1, which meets condition 1.
        let pairs = (q0 << 2) & (q0 >> 2) & q0;
        self.steady = match condition {
            Condition::First => tree.moves_under_first(pairs),
            Condition::Second => tree.moves_under_second() | pairs,
            Condition::Third => self.find_under_third(tree, pairs),
            Condition::Fourth => pairs,
        };
        // The parents of the dumbbell (rule D), and of the trees of q1s or q4s alone (condition 4).
        if q0.get(0) {
            let (sides, last) = (2 * n, cuts.last_before(2 * n));
            if sides - last + 1 == n && cuts.without(q0).first() == last {
                self.steady.set_if(true, sides - 1);
            }
            if condition != Condition::Third && !q0.get(4) && big.is_empty() {
                self.steady.set_if(q0.get(2), 0);
                self.steady.set_if(q2.get(last), sides - 1);
            }
        }
    }

    /// No subtree meets condition 1 or 2, and the first big one is chosen. Returns `steady`.
    #[inline(always)]
    fn find_under_third(&mut self, tree: &Analysis<S>, mut steady: Bits<S>) -> Bits<S> {
        let Analysis { n, word, cuts, subtrees: Subtrees { q0, q1, q2, q4, big, .. }, .. } = *tree;
        let (sides, Range { start, end }) = (2 * n, tree.chosen.clone());
        self.growing = Growing::new(start..end, q0, n);
        self.keeping = tree.margin.max(start + 1) + 1..end - 1;
        if !q1.is_empty() {
            steady = steady | tree.moves_into_second();
        }
        // If any q2 or q4 comes before a big subtree, one stands right before it.
        if start >= 6 && (q2.get(start - 6) || start >= 8 && q4.get(start - 8)) {
            steady = steady | tree.moves_into_big().before(start);
            self.keeping = 0..0;
        }
        if !q0.get(0) {
            return steady;
        }
        // A subtree that takes in the q0 at index 0 has to win against any q0 that is left.
        let (other_q0, last) = (q0.first_from(2), cuts.last_before(sides));
        self.growing.in_front &= start != 2 || other_q0 >= sides;
        if last == start {
            self.keeping = 0..0;
        }
        if sides - last + 2 <= n && big.get(last) && takes_q0_behind(word, last, true) {
            // Behind another big subtree it has no small ones to begin the least rotation for it.
            let stands_alone = big.get(cuts.last_before(last));
            self.rival = if other_q0 < sides { other_q0 } else { 2 };
            let before_the_end = !(0xFFFF >> (sides - 1 - self.rival).min(16));
            self.bar = if stands_alone { word.window(last) >> 48 & before_the_end } else { 0 };
        }
        steady
    }

    /// Becomes those of a tree with two centroids, whose halves agree in `parting` bits. `alone` if
    /// the second half is all q0s, and so no rival.
    #[inline(always)]
    pub fn find_in_halves(
        &mut self,
        q0: &Bits<S>,
        chosen: Range<usize>,
        parting: usize,
        alone: bool,
        n: usize,
    ) {
        let (pairs, Range { start, end }) = ((q0 << 2) & q0, chosen);
        // A half stays the lesser only if it changes no sooner than where the two halves part.
        let earliest = parting.saturating_sub(1);
        self.steady = if alone {
            pairs.clone().before(start) | pairs.since(n + earliest)
        } else {
            pairs.before(start).since(earliest)
        };
        (self.growing, self.keeping, self.bar) = (Growing::NONE, 0..0, NEVER);
        if start < end {
            let margin = if alone { 0 } else { parting };
            self.growing = Growing::new(start..end, q0, 2 * n);
            self.growing.in_front &= start > margin;
            self.growing.behind &= end > margin;
            self.keeping = margin.max(start + 1) + 1..end - 1;
        }
    }
}

impl<S: Limbs> Analysis<'_, S> {
    /// A child's new q1 must come before the chosen one. Any other child must take away the q1 or
    /// the q0 of every pair that meets condition 1.
    #[inline(always)]
    fn moves_under_first(&self, pairs: Bits<S>) -> Bits<S> {
        let Self { n, word, cuts, subtrees: Subtrees { q0, first, .. }, odd, .. } = *self;
        let (sides, q1, last_q1) = (2 * n, self.chosen.start, first.last_before(2 * n));
        let mut found = pairs.before(q1);
        if found.get(2) {
            found = found.since(self.least_hopeful_pair(last_q1));
        }
        if last_q1 <= q1 + 6 && q0.get(wrap(q1 + 4, sides)) {
            found.set_if(!self.is_q4_or_big(wrap(q1 + 6, sides)), q1 + 3);
        }
        let lone_q0 = q1 == 2 || !q0.get(q1 - 4);
        if lone_q0 && (last_q1 == q1 || q1 == 2 && last_q1 == sides - 4) {
            let end = if q1 == 2 { sides } else { q1 - 2 };
            let start = cuts.last_before(end);
            found.set_if(end - start + 2 <= n && takes_q0_behind(word, start, odd), end - 1);
        }
        found
    }

    /// Where pairs in the first run of q0s begin to stand a chance, under condition 1.
    ///
    /// The new q1 splits that run. It comes before the others only if the longest run is then the
    /// part before it, or an ally: one that lies behind them all.
    #[inline(always)]
    fn least_hopeful_pair(&self, last_q1: usize) -> usize {
        let (sides, q0) = (2 * self.n, &self.subtrees.q0);
        let ends = (q0 >> 2).without(q0);
        let first_run = ends.first();
        let (last_pair, mut rival, mut ally) = (first_run - 4, 0, 0);
        if first_run == self.chosen.start && self.margin < sides && q0.first_from(last_q1) >= sides
        {
            return (last_pair / 2).max(self.margin.saturating_sub(1));
        }
        let mut start = q0.first_from(first_run);
        while start < sides {
            let end = ends.first_from(start);
            let longest = if start < last_q1 { &mut rival } else { &mut ally };
            *longest = (end - start).max(*longest);
            start = q0.first_from(end);
        }
        if ally >= rival {
            last_pair.saturating_sub(ally).min(last_pair / 2)
        } else {
            rival.max(last_pair / 2).min(first_run)
        }
    }

    /// A child that meets condition 2 must do so before the chosen subtree, or undo that one. A
    /// child that does not must undo it, by a change in it or beside it.
    #[inline(always)]
    fn moves_under_second(&self) -> Bits<S> {
        let (sides, at, big_at) = (2 * self.n, self.chosen.start, self.subtrees.big.first());
        let (into_second, into_big) = (self.moves_into_second(), self.moves_into_big());
        let wraps = into_second.get(sides - 1) || into_big.get(sides - 1) && at + 8 == sides;

        let mut into_big = into_big.before(big_at);
        if big_at < sides {
            let big = big_at..self.cuts.first_from(big_at + 1).min(sides);
            Growing::new(big, &self.subtrees.q0, self.n).add_moves(
                &mut into_big,
                self.word,
                self.odd,
            );
        }
        let round_the_end = into_big.clone().before((at + 10).saturating_sub(sides));
        let beside = into_big.before(at + 10).since(at.saturating_sub(2)) | round_the_end;
        let mut found = beside | into_second.before(at + 14);
        found.set_if(wraps, sides - 1);
        found
    }

    /// The moves that lead to condition 2: a q1 or a q2 takes in the q0 behind it.
    #[inline(always)]
    fn moves_into_second(&self) -> Bits<S> {
        let Subtrees { q1, q2, q4, big, .. } = self.subtrees;
        let mut spoilt = &(q4.clone() | big) << 3;
        spoilt.set_if(self.is_q4_or_big(2), 2 * self.n - 1);
        (((q1 >> 3) | (q2 >> 5)) & self.before_q0()).without(&spoilt)
    }

    /// The moves by which a q2 or a q4 becomes big.
    #[inline(always)]
    fn moves_into_big(&self) -> Bits<S> {
        let Subtrees { q0, q2, q4, .. } = self.subtrees;
        let by_parity =
            if self.odd { (q4 >> 3) | ((q4 >> 7) & self.before_q0()) } else { (q4 << 2) & q0 };
        (&(q2.clone() | q4) >> 1) | by_parity
    }

    /// The indices just before a q0.
    #[inline(always)]
    fn before_q0(&self) -> Bits<S> {
        let mut indices = &self.subtrees.q0 << 1;
        indices.set_if(self.subtrees.q0.get(0), 2 * self.n - 1);
        indices
    }

    #[inline(always)]
    fn is_q4_or_big(&self, index: usize) -> bool {
        self.subtrees.q4.get(index) | self.subtrees.big.get(index)
    }
}
