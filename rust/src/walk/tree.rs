//! A plane tree as bit masks, and the way to its children.

use std::hint::select_unpredictable as select;

use super::bits::{Bits, Limbs};
use super::subtrees::{Subtrees, q0s};
use super::{candidates, rotation};
use crate::construction::arithmetic::wrap;
use crate::construction::{Choice, Move, PlaneTree};

/// A plane tree in the rooting of step T1.
///
/// With two centroids, both sides of the edge between them are written as 0. The word is then two
/// halves of n bits, each a row of subtrees and that 0, and turning it by n swaps them.
#[derive(Clone)]
pub struct Tree<S> {
    pub word: Bits<S>,
    /// Where the subtrees at the centroids begin.
    pub cuts: Bits<S>,
    pub period: usize,
    pub odd_potential: bool,
    pub two_centroids: bool,
}

/// A tree as the descent comes to it.
pub struct Child<S> {
    pub tree: Tree<S>,
    /// The index of its gluing to the parent, in its own word.
    pub entry: usize,
    /// Every index at which it has a child, and a few at which it has none.
    pub candidates: Bits<S>,
}

impl<S: Limbs> Tree<S> {
    pub fn new(plane: &PlaneTree, choice: &Choice) -> Self {
        let (sides, n) = (plane.sides(), plane.sides() / 2);
        let Choice { root, two_centroids, period, .. } = *choice;
        let mut word = Bits::from_bools(plane.word(root));
        let mut cuts = Bits::zeros(sides);
        plane.cuts(root).for_each(|cut| cuts.toggle(cut));
        if two_centroids {
            word.clear(n - 1);
            cuts.clear(n - 1);
            let other_half = plane.cuts((root + n) % sides).take_while(|&cut| cut < n - 1);
            other_half.for_each(|cut| cuts.toggle(n + cut));
        }
        Self { word, cuts, period, odd_potential: plane.has_odd_potential(), two_centroids }
    }

    /// See [`Child::candidates`].
    pub fn candidates(&self, n: usize) -> Bits<S> {
        if self.two_centroids {
            candidates::with_two_centroids(self, n)
        } else {
            candidates::with_one_centroid(self, &Subtrees::of(&self.word, &self.cuts), n)
        }
    }

    /// The child at a candidate index, if that tree's own T1 and T2 lead back here. Its T3 does, or
    /// the index would be no candidate.
    #[inline(always)]
    pub fn child(&self, index: usize, n: usize) -> Option<Child<S>> {
        // 101 becomes 110 for a child that pulls, and 010 becomes 100 for one that pushes.
        let pulls = self.word.get(index);
        let middle = wrap(index + 1, 2 * n);
        let mut tree = Self { period: 2 * n, odd_potential: !self.odd_potential, ..self.clone() };
        tree.word.toggle(middle);
        tree.word.toggle(select(pulls, index + 2, index));
        tree.cuts.clear(select(pulls, index + 2, middle));
        if self.two_centroids {
            tree.chooses_half(index, n)
        } else {
            tree.chooses_subtree(index, n)
        }
    }

    /// Steps T1 and T2 with one centroid, for a tree that has just changed at `index`.
    #[inline(always)]
    fn chooses_subtree(mut self, index: usize, n: usize) -> Option<Child<S>> {
        let sides = 2 * n;
        // q0 is the least subtree, so the least rotation begins with a run of them if it can.
        let q0 = q0s(&self.word, &self.cuts);
        let starts = self.cuts.if_else(q0.is_empty(), &q0.without(&(&q0 >> 2)));
        let (root, period) = rotation::least(&self.word, &starts, sides);
        self.turn(root, sides);
        self.period = period;

        let subtrees = Subtrees::of(&self.word, &self.cuts);
        let start = subtrees.chosen();
        let end = self.cuts.first_from(start + 1).min(sides);
        let mut entry = wrap(index + sides - root, sides);
        if period < sides {
            entry = start + (entry + sides - start) % period;
        }
        if end - start > n {
            return self.dumbbell(entry, n);
        }
        if !(start..end).contains(&entry) {
            return None;
        }
        let candidates = candidates::with_one_centroid(&self, &subtrees, n);
        Some(Child { tree: self, entry, candidates })
    }

    /// Step T1 with two centroids, for a tree that has just changed at `index`.
    #[inline(always)]
    fn chooses_half(mut self, index: usize, n: usize) -> Option<Child<S>> {
        if index >= n {
            self.turn(n, 2 * n);
        }
        let turned = self.word.rotated(n, 2 * n);
        let other_is_dropped = ((&self.word << 1) & &self.cuts).since(n).is_empty();
        if !((self.word <= turned) | other_is_dropped) {
            return None;
        }
        self.period = select(self.word == turned, n, 2 * n);
        let candidates = candidates::with_two_centroids(&self, n);
        Some(Child { tree: self, entry: wrap(index, n), candidates })
    }

    /// A subtree has grown past n bits, which moves the centroid. Only rule D allows that.
    #[cold]
    fn dumbbell(self, entry: usize, n: usize) -> Option<Child<S>> {
        let plane = PlaneTree::from_word((0..2 * n).map(|index| self.word.get(index)));
        let choice = Choice::of(&plane);
        if !(choice.two_centroids && choice.is(entry, Move::Push)) {
            return None;
        }
        let tree = Self::new(&plane, &choice);
        let entry = wrap(entry + 2 * n - choice.root, 2 * n);
        Some(Child { candidates: tree.candidates(n), tree, entry })
    }

    #[inline(always)]
    fn turn(&mut self, index: usize, sides: usize) {
        // Long words mostly keep their rooting; for short ones the test costs more than the turn.
        if S::COUNT <= 2 || index != 0 {
            self.word = self.word.rotated(index, sides);
            self.cuts = self.cuts.rotated(index, sides);
        }
    }
}

/// The plane tree of a [`Tree::word`].
pub fn plane_tree<S: Limbs>(word: &Bits<S>, n: usize) -> PlaneTree {
    let two_centroids = (0..2 * n).filter(|&index| word.get(index)).count() < n;
    PlaneTree::from_word((0..2 * n).map(|i| word.get(i) || (two_centroids && i == n - 1)))
}
