//! A plane tree as bit masks, and the ways to its children and its parent.

use std::hint::select_unpredictable as select;
use std::ops::Range;

use super::Backend;
use super::bits::{Bits, Limbs};
use super::candidates::{Analysis, Candidates};
use super::climb::{Duel, Row};
use super::rotation::{Least, least};
use super::subtrees::{Subtrees, q0s};
use crate::construction::arithmetic::wrap;
use crate::construction::{Choice, Move, PlaneTree, choose_leaf};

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
    /// The subtree that step T2 chooses.
    chosen: Range<usize>,
    /// See [`Least::margin`].
    margin: usize,
    candidates: Candidates<S>,
    backend: Backend,
}

impl<S: Limbs> Tree<S> {
    /// The tree, and the index in its word of index 0 of `plane`.
    pub fn new(plane: &PlaneTree, backend: Backend) -> (Self, usize) {
        let (sides, n, root) = (plane.sides(), plane.sides() / 2, plane.centroid());
        let two_centroids = plane.dist(root) == n;
        let root = wrap(root + usize::from(two_centroids), sides);
        let mut tree = Self { two_centroids, backend, ..Self::blank(sides) };
        (tree.word, tree.odd_potential) =
            (Bits::from_bools(&plane.word(root)), plane.has_odd_potential());
        plane.cuts(root).for_each(|cut| tree.cuts.toggle(cut));
        if two_centroids {
            tree.word.clear(n - 1);
            tree.cuts.clear(n - 1);
            let other_half = plane.cuts((root + n) % sides).take_while(|&cut| cut < n - 1);
            other_half.for_each(|cut| tree.cuts.toggle(n + cut));
        }
        let index = tree.analyse_afresh((sides - root) % sides, n);
        (tree, index)
    }

    /// A place for a tree of this many sides.
    pub fn blank(sides: usize) -> Self {
        let (word, cuts, candidates) =
            (Bits::zeros(sides), Bits::zeros(sides), Candidates::none(sides));
        Self {
            word,
            cuts,
            period: sides,
            odd_potential: false,
            two_centroids: false,
            chosen: 0..0,
            margin: sides,
            candidates,
            backend: Backend::PORTABLE,
        }
    }

    /// Every index at which the tree has a child, and a few at which it has none.
    #[inline(always)]
    pub fn candidates(&self, n: usize) -> Bits<S> {
        let mut found = self.candidates.in_word(&self.word, !self.odd_potential, n);
        // A symmetric tree has a least rooting in each period, and the candidates of them all.
        let mut period = self.period;
        while period < 2 * n {
            found = rotated_apart(&found, period, 2 * n) | found;
            period *= 2;
        }
        found
    }

    /// Becomes the tree across the gluing at a candidate index. If that tree's own T1 and T2 lead
    /// back, it is a child, and the gluing's index in its word is returned. Its T3 leads back, or
    /// the index would be no candidate.
    #[inline(always)]
    pub fn become_child(&mut self, index: usize, n: usize) -> Option<usize> {
        // 101 becomes 110 for a child that pulls, and 010 becomes 100 for one that pushes.
        let pulls = self.word.get(index);
        let lost_cut = self.move_leaf(index, pulls, n);
        if self.candidates.keeps_choice(index + usize::from(pulls)) {
            return Some(index);
        }
        self.cuts.clear(lost_cut);
        let entry = if S::COUNT == 1 {
            self.analyse(index, true, n)?
        } else {
            self.analyse_apart(index, true, n)?
        };
        if self.chosen.len() > n { self.become_dumbbell(entry, n) } else { Some(entry) }
    }

    /// Becomes the tree across its own gluing, and returns that gluing's index in the new word.
    #[cold]
    pub fn become_parent(&mut self, n: usize) -> usize {
        let (index, action) = self.gluing(n).expect("the star has no parent");
        if self.two_centroids && self.chosen.is_empty() {
            let index_there;
            (*self, index_there) =
                Self::new(&plane_tree(&self.word, n).rooted_at(index).crossed(0), self.backend);
            return index_there;
        }
        let (Range { start, end }, pulls) = (self.chosen.clone(), action == Move::Pull);
        let new_cut = self.move_leaf(index, pulls, n);
        self.cuts.set_if(if pulls { index == start } else { index + 3 == end }, new_cut);
        self.analyse_afresh(index, n)
    }

    /// Becomes the parent, if that is a step of a climb, and returns the index of the parent's gluing.
    /// The tree then serves only to be left again. Otherwise it stays as it is.
    pub fn climb(&mut self, duel: &mut Duel, n: usize) -> Option<usize> {
        let undone = self.chosen.start;
        if self.chosen.len() != 4 {
            return None;
        }
        let new_cut = self.move_leaf(undone, true, n);
        self.cuts.toggle(new_cut);
        let row = Row { word: &self.word, cuts: &self.cuts, sides: 2 * n };
        // The lesser half only gets less, and any two q0s in it are a candidate.
        let next = if self.two_centroids {
            row.is_q1(undone + 4).then_some(undone + 4)
        } else {
            row.choice_after(undone, duel)
        };
        match next {
            Some(q1) => (self.chosen, self.period) = (q1..q1 + 4, 2 * n),
            None => {
                self.move_leaf(undone, true, n);
                self.cuts.toggle(new_cut);
            }
        }
        next
    }

    /// How many times in a row the last child is known without an analysis: a *dive*, which is a
    /// climb run backward. The word begins with a run of q0s and then the chosen q1. Each child turns
    /// the last two of those q0s into a q1, which leaves T1 as it is while it happens past the margin.
    pub fn depth_of_dive(&self, least: usize, n: usize) -> Option<usize> {
        let q1 = self.chosen.start;
        let depth = q1.saturating_sub(self.margin.max(1) + 1) / 4;
        let is_row = || self.cuts.get(2) && self.word.agreement(0, 2, 2 * n) >= q1 - 2;
        (!self.two_centroids && self.chosen.len() == 4 && depth >= least && is_row())
            .then_some(depth)
    }

    /// Becomes the next child of a dive, and returns the index of its gluing. After the `last` step
    /// it is analysed; until then it serves only to dive on.
    pub fn dive(&mut self, last: bool, n: usize) -> usize {
        let q1 = self.chosen.start - 4;
        let lost_cut = self.move_leaf(q1, true, n);
        self.cuts.clear(lost_cut);
        self.chosen = q1..q1 + 4;
        if last { self.analyse_afresh(q1, n) } else { q1 }
    }

    /// Where the *contested* candidates lie, in the period of `index`.
    ///
    /// They make a subtree of the chosen one's kind before it, so they are children if the child's
    /// least rotation still comes to theirs first. A rotation that overtakes index 0 after one such
    /// move does so after any earlier one too. So the false ones all come before the children.
    pub fn contested(&self, index: usize) -> Range<usize> {
        let (Range { start, end }, turns) = (self.chosen.clone(), index - index % self.period);
        let is_q2_or_q4 = |at: usize| {
            self.word.window(at) >> 58 == 0b110100 || self.word.window(at) >> 56 == 0b11010100
        };
        let mut range = start..start;
        if self.two_centroids || is_q2_or_q4(start) {
            return 0..0;
        } else if end - start == 4 {
            range = 0..start.saturating_sub(3);
        }
        while range.start > 0 && is_q2_or_q4(self.cuts.last_before(range.start)) {
            range.start = self.cuts.last_before(range.start);
        }
        turns + range.start..turns + range.end.min(self.margin)
    }

    /// The index of the gluing to the parent, and the move. The star has none.
    pub fn gluing(&self, n: usize) -> Option<(usize, Move)> {
        let Range { start, end } = self.chosen;
        if end - start <= 2 {
            return self.two_centroids.then_some((2 * n - 3, Move::Push)); // Rule D.
        }
        let (first, last) = (self.word.first_zero_from(start) - 1, self.word.last_before(end));
        let (leaf, action) = choose_leaf(first..=last, |i| self.word.get(i), self.odd_potential);
        Some((leaf - usize::from(action == Move::Pull), action))
    }

    /// Swaps the two bits in which a gluing's trees differ. Returns where the one further from the
    /// centroid lacks a cut that the other may have.
    #[inline(always)]
    fn move_leaf(&mut self, index: usize, pulls: bool, n: usize) -> usize {
        let middle = wrap(index + 1, 2 * n);
        self.word.toggle(middle);
        self.word.toggle(index + 2 * usize::from(pulls));
        self.odd_potential ^= true;
        select(pulls, index + 2, middle)
    }

    fn analyse_afresh(&mut self, index: usize, n: usize) -> usize {
        self.analyse_apart(index, false, n).expect("nothing was tested")
    }

    /// One copy of the analysis, for long words and for whatever is seldom done.
    #[inline(never)]
    fn analyse_apart(&mut self, index: usize, tested: bool, n: usize) -> Option<usize> {
        self.backend.run(
            #[inline(always)]
            || self.analyse(index, tested, n),
        )
    }

    /// Steps T1 and T2, and the candidates. Returns what `index` is in the new rooting; with
    /// `tested`, gives up as soon as it is known not to lie in the chosen subtree.
    #[inline(always)]
    fn analyse(&mut self, index: usize, tested: bool, n: usize) -> Option<usize> {
        if self.two_centroids {
            self.analyse_halves(index, tested, n)
        } else {
            self.analyse_subtrees(index, tested, n)
        }
    }

    #[inline(always)]
    fn analyse_subtrees(&mut self, mut index: usize, tested: bool, n: usize) -> Option<usize> {
        let sides = 2 * n;
        // q0 is the least subtree, so the least rotation begins with a run of them if it can.
        let mut q0 = q0s(&self.word, &self.cuts);
        let mut starts = if q0.is_empty() { self.cuts.clone() } else { q0.without(&(&q0 >> 2)) };
        if q0.get(sides - 2) {
            starts.clear(0);
        }
        // A change in the first run, past the margin, leaves the old rivals as they were. Only with
        // a long word does that save more than the test costs.
        let mut inherited = 0;
        if S::COUNT > 1
            && tested
            && index > self.margin.max(1)
            && self.cuts.get(index)
            && q0.get(index - 2)
            && starts.first_from(1) > index
        {
            (starts, inherited) = (starts.before(index + 5), self.margin);
        }
        let Least { root, period, margin } = least(&self.word, &starts, sides);
        self.margin = if root == 0 { margin.max(inherited) } else { margin };
        // Turning one limb costs less than a branch that is hard to predict.
        if S::COUNT == 1 || root != 0 {
            self.turn(root, sides);
            q0 = q0s(&self.word, &self.cuts);
            index = wrap(index + sides - root, sides);
        }
        self.period = period;

        let subtrees = Subtrees::of(&self.word, &self.cuts, q0);
        let (start, condition) = subtrees.chosen();
        self.chosen = start..self.cuts.first_from(start + 1).min(sides);
        if period < sides {
            index = wrap(start + (index + sides - start) % period, sides);
        }
        if tested && !self.chosen.contains(&index) {
            return None;
        }
        let (word, cuts, odd) = (&self.word, &self.cuts, !self.odd_potential);
        let (chosen, margin, subtrees) = (self.chosen.clone(), self.margin, &subtrees);
        self.candidates.find(&Analysis { n, word, cuts, subtrees, chosen, condition, margin, odd });
        Some(index)
    }

    /// T2 takes the first subtree other than q0 in the lesser half; a half of q0s does not count.
    #[inline(always)]
    fn analyse_halves(&mut self, mut index: usize, tested: bool, n: usize) -> Option<usize> {
        let (sides, half) = (2 * n, n - 1);
        let mut others = (&self.word << 1) & &self.cuts;
        let parting = self.word.agreement(0, n, sides);
        let dropped = [others.first() >= n, others.first_from(n) >= sides];
        if dropped[0] || !dropped[1] && parting < sides && self.word.get(parting) {
            self.turn(n, sides);
            others = (&self.word << 1) & &self.cuts;
            index = wrap(index + n, sides);
        }
        self.period = if parting < sides { sides } else { n };
        if tested && index >= n && parting < sides {
            return None;
        }
        let start = others.first().min(half);
        self.chosen = start..self.cuts.first_from(start + 1).min(half);
        let q0 = others ^ &self.cuts;
        self.candidates.find_in_halves(
            &q0,
            self.chosen.clone(),
            parting,
            dropped[0] || dropped[1],
            n,
        );
        Some(if parting < sides { index } else { wrap(index, n) })
    }

    /// A subtree has grown past n bits, which moves the centroid. Only rule D allows that.
    #[cold]
    fn become_dumbbell(&mut self, entry: usize, n: usize) -> Option<usize> {
        let plane = plane_tree(&self.word, n).rooted_at(entry);
        let choice = Choice::of(&plane);
        (choice.two_centroids && choice.is(0, Move::Push)).then(|| {
            let entry;
            (*self, entry) = Self::new(&plane, self.backend);
            entry
        })
    }

    #[inline(always)]
    fn turn(&mut self, index: usize, sides: usize) {
        self.word = self.word.rotated(index, sides);
        self.cuts = self.cuts.rotated(index, sides);
    }
}

/// A rotation that is seldom needed, kept out of the hot code.
#[cold]
fn rotated_apart<S: Limbs>(bits: &Bits<S>, index: usize, sides: usize) -> Bits<S> {
    bits.rotated(index, sides)
}

/// The plane tree of a [`Tree::word`].
pub fn plane_tree<S: Limbs>(word: &Bits<S>, n: usize) -> PlaneTree {
    PlaneTree::from_word(&dyck_word(word, n))
}

/// A [`Tree::word`] with the edge between two centroids opened again.
pub fn dyck_word<S: Limbs>(word: &Bits<S>, n: usize) -> Vec<bool> {
    let two_centroids = (0..2 * n).filter(|&index| word.get(index)).count() < n;
    (0..2 * n).map(move |i| word.get(i) || (two_centroids && i == n - 1)).collect()
}
