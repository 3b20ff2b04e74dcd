//! The depth-first tour of the spanning tree, as legs from one crossing to the next.

use std::hint::select_unpredictable as select;

use super::Backend;
use super::bits::{Bits, Limbs};
use super::climb::Duel;
use super::tree::Tree;
use crate::construction::arithmetic::wrap;
use crate::construction::{Direction, Move, PlaneTree};

/// The visits that are remembered. The spanning tree is about n²/4 deep, so all of them would not
/// fit in O(n) memory; an ancestor that has dropped out is analysed afresh.
const RING: usize = 16;

/// The most offsets that a crossing takes, into a tree or back to it. No leg may end within one.
const CROSSING: usize = 3;

/// The most candidates that are tried ahead after a false one, so that a step takes O(n) time.
const PROBES: usize = 8;

/// A stay in one plane tree. *Offsets* count pairs of flips from its entry, up to its period.
#[derive(Clone)]
#[repr(align(64))] // A tree is copied for each candidate, faster from the start of a cache line.
struct Visit<S> {
    tree: Tree<S>,
    /// The index of the gluing to the parent.
    entry: usize,
    /// The indices of the candidates that the tour has yet to come to.
    waiting: Bits<S>,
    /// The contested candidates from this index on are known to be children.
    sure: usize,
    /// The offset at which the tour stands.
    passed: usize,
    /// The move to the parent; none in the star.
    exit: Option<Move>,
}

/// A stretch of the cycle within one plane tree, from one crossing to the next.
#[derive(Clone, Copy, Debug)]
pub struct Leg {
    /// The number of pairs of flips.
    pub length: usize,
    /// The move by which the tour goes on, in its own direction, when it has passed this leg.
    pub end: Option<Move>,
    /// Whether that crossing leads into a child.
    pub descends: bool,
    /// Whether it was found in a time that does not grow with n.
    pub quick: bool,
    /// The first 64 bits of the tree's word.
    pub key: u64,
    visit: usize,
    /// The offset at which it begins, going forward.
    from: usize,
}

impl Leg {
    /// The part that a tour in this direction passes first, of at most `longest` pairs, and the rest.
    #[inline(always)]
    pub fn split(self, longest: usize, direction: Direction) -> (Self, Option<Self>) {
        if self.length <= longest {
            return (self, None);
        }
        // Both parts are long enough to hold a crossing.
        let length = longest - CROSSING;
        let mut first = Self { length, end: None, descends: false, ..self };
        let mut rest = Self { length: self.length - length, ..self };
        match direction {
            Direction::Forward => rest.from += first.length,
            Direction::Backward => first.from += rest.length,
        }
        (first, Some(rest))
    }
}

/// A lower vertex's necklace, in the form in which a descent can watch for it.
#[derive(Clone)]
pub struct Mark<S> {
    word: Bits<S>,
    index: usize,
}

impl<S: Limbs> Mark<S> {
    /// The mark of the rooting at index 0.
    pub fn new(plane: &PlaneTree) -> Self {
        let (tree, index) = Tree::new(plane, Backend::PORTABLE);
        Self { word: tree.word, index }
    }

    /// The `key` of the legs in its tree.
    pub fn key(&self) -> u64 {
        self.word.window(0)
    }
}

/// Which of a tree's candidates a tour has yet to come to.
#[derive(Clone, Copy)]
pub enum Heading {
    Forward,
    /// Forward, from a crossing that has just led into the tree.
    Onward,
    Backward,
}

pub struct Descent<S> {
    n: usize,
    ring: Box<[Visit<S>; RING]>,
    top: usize,
    /// How many of the visits below the top are its ancestors.
    known: usize,
    /// Whether the tour has crossed from the top to a parent that is not known. The top then becomes
    /// that parent in place, but not before the next leg, as marks are looked for in it.
    left: bool,
    duel: Duel,
    /// The steps of a dive that the top has yet to take. It takes each in place, and as late as when
    /// it becomes a parent.
    diving: usize,
}

impl<S: Limbs> Descent<S> {
    /// A tour from index 0 of `plane`, which must be a settled vertex's.
    pub fn new(plane: &PlaneTree, heading: Heading, backend: Backend) -> Self {
        let n = plane.sides() / 2;
        // The other places need no storage until they are used.
        let unused = Visit {
            tree: Tree::blank(0),
            entry: 0,
            waiting: Bits::zeros(0),
            sure: 0,
            passed: 0,
            exit: None,
        };
        let mut ring: Box<[Visit<S>; RING]> =
            vec![unused; RING].try_into().ok().expect("the length fits");
        let index;
        (ring[0].tree, index) = Tree::new(plane, backend);
        ring[0].resume(index, heading, n);
        Self { n, ring, top: 0, known: 0, left: false, duel: Duel::default(), diving: 0 }
    }

    /// The leg from where the tour stands.
    #[inline(always)]
    pub fn next_leg(&mut self) -> Leg {
        if self.left {
            // One limb is analysed in constant time anyway.
            if S::COUNT > 1
                && let Some(leg) = self.climb()
            {
                return leg;
            }
            self.recover_parent(Heading::Onward);
        }
        let (sides, top) = (2 * self.n, self.top % RING);
        let (from, key) = (self.ring[top].passed, self.ring[top].tree.word.window(0));
        let leg = |to: usize, end, descends| Leg {
            length: to - from,
            end,
            descends,
            quick: false,
            key,
            visit: top,
            from,
        };
        loop {
            let Visit { tree, entry, waiting, exit, .. } = &self.ring[top];
            let (offset, period) = (waiting.distance_from(*entry, sides), tree.period);
            if offset >= period {
                let leg = leg(period, *exit, false);
                self.ascend();
                return leg;
            }
            if let Some(action) = self.try_candidate(offset) {
                return leg(offset, Some(action), true);
            }
            if S::COUNT > 1 {
                self.drop_false_candidates(offset);
            }
            if S::COUNT == usize::MAX && offset >= from + CROSSING {
                // Each false candidate can cost O(n), so no step waits for more than a few.
                return leg(offset, None, false);
            }
        }
    }

    /// The leg that ends where the tour stands, for a descent that heads backward.
    #[inline(always)]
    pub fn previous_leg(&mut self) -> Leg {
        if self.left {
            self.recover_parent(Heading::Backward);
        }
        // Only on the heap does an analysis take much longer than the eight flips of such a leg.
        if S::COUNT == usize::MAX
            && let Some(leg) = self.dive()
        {
            return leg;
        }
        let (sides, top) = (2 * self.n, self.top % RING);
        let (to, key) = (self.ring[top].passed, self.ring[top].tree.word.window(0));
        let leg = |from: usize, end, descends| Leg {
            length: to - from,
            end,
            descends,
            quick: false,
            key,
            visit: top,
            from,
        };
        loop {
            let Some(offset) = self.ring[top].last_waiting(sides) else {
                let leg = leg(0, self.ring[top].exit, false);
                self.ascend();
                return leg;
            };
            if let Some(action) = self.try_candidate(offset) {
                let child = &mut self.ring[self.top % RING];
                child.passed = child.tree.period;
                return leg(offset, Some(action), true);
            }
            let visit = &mut self.ring[top];
            if S::COUNT > 1 {
                visit.give_up_to(wrap(visit.entry + offset, sides));
            }
            // Each false candidate can cost O(n), so no step waits for more than a few. But the
            // entry, or an earlier candidate, may begin a crossing that covers this one.
            if S::COUNT == usize::MAX && offset >= visit.last_waiting(sides).unwrap_or(0) + CROSSING
            {
                return leg(offset, None, false);
            }
        }
    }

    /// After how many pairs of flips the latest leg arrives at the mark, if it does.
    pub fn arrival(&self, leg: &Leg, mark: &Mark<S>) -> Option<usize> {
        let Visit { tree, entry, .. } = &self.ring[leg.visit % RING];
        if leg.key != mark.key() || tree.word != mark.word {
            return None;
        }
        let offset = (mark.index + 4 * self.n - entry - 1) % tree.period + 1;
        offset.checked_sub(leg.from).filter(|pairs| (1..=leg.length).contains(pairs))
    }

    /// The word of the child that the latest leg has led into, which names it.
    #[inline(always)]
    pub fn word(&self) -> &Bits<S> {
        &self.ring[self.top % RING].tree.word
    }

    /// The tree that the tour is in, rooted where it stands. A leg's last crossing has led into it.
    #[cfg(test)]
    pub fn plane(&self) -> PlaneTree {
        let Visit { tree, entry, passed, exit, .. } = &self.ring[self.top % RING];
        let plane = super::tree::plane_tree(&tree.word, self.n);
        match (self.left, exit) {
            (false, _) => plane.rooted_at((entry + passed) % (2 * self.n)),
            (true, None) => plane.rooted_at(*entry),
            (true, Some(_)) => plane.rooted_at(*entry).crossed(0),
        }
    }

    /// Moves on to the candidate at `offset`. If it has a child, enters that and returns the move.
    #[inline(always)]
    fn try_candidate(&mut self, offset: usize) -> Option<Move> {
        let (n, top, next) = (self.n, self.top % RING, (self.top + 1) % RING);
        let [visit, child] =
            self.ring.get_disjoint_mut([top, next]).expect("two places in the ring");
        let index = wrap(visit.entry + offset, 2 * n);
        visit.waiting.clear(index);
        visit.passed = offset;
        let (down, up) =
            select(visit.tree.word.get(index), (Move::Push, Move::Pull), (Move::Pull, Move::Push));
        child.tree = visit.tree.clone();
        child.entry = child.tree.become_child(index, n)?;
        (child.waiting, child.passed, child.exit) = (child.tree.candidates(n), 0, Some(up));
        if S::COUNT > 1 {
            child.sure = usize::MAX;
        }
        // One place is kept free, for candidates that turn out false.
        (self.top, self.known) = (next, (self.known + 1).min(RING - 2));
        Some(down)
    }

    /// After a false candidate, searches the contested ones for where the children begin. They are
    /// few, on average, so the strides grow from the last one down before they are halved.
    #[inline(never)]
    fn drop_false_candidates(&mut self, offset: usize) {
        let (n, top, next) = (self.n, self.top % RING, (self.top + 1) % RING);
        let [visit, child] =
            self.ring.get_disjoint_mut([top, next]).expect("two places in the ring");
        let index = wrap(visit.entry + offset, 2 * n);
        let contested = visit.tree.contested(index);
        if !contested.contains(&index) {
            return;
        }
        for _ in 0..PROBES {
            let (first, sure) = (visit.waiting.first_from(index), visit.sure.min(contested.end));
            if first >= sure {
                return;
            }
            let last = visit.waiting.last_before(contested.end);
            let aim = (2 * sure).saturating_sub(last + 2).clamp((first + sure).div_ceil(2), sure);
            let probe = visit.waiting.last_before(aim);
            child.tree = visit.tree.clone();
            if child.tree.become_child(probe, n).is_some() {
                visit.sure = probe;
            } else {
                visit.give_up_to(probe);
            }
        }
    }

    #[inline(always)]
    fn ascend(&mut self) {
        if self.known == 0 {
            self.left = true;
        } else {
            (self.top, self.known) = ((self.top + RING - 1) % RING, self.known - 1);
        }
    }

    /// The one leg in the parent, if that is a step of a climb.
    #[inline(never)]
    fn climb(&mut self) -> Option<Leg> {
        let top = self.top % RING;
        let visit = &mut self.ring[top];
        let entry = visit.tree.climb(&mut self.duel, self.n)?;
        let (length, key) = (entry - visit.entry, visit.tree.word.window(0));
        let (end, from) = (Some(Move::Pull), 2 * self.n - length);
        visit.entry = entry;
        Some(Leg { length, end, descends: false, quick: true, key, visit: top, from })
    }

    /// The leg back to the last child, if that is a step of a dive.
    #[inline(never)]
    fn dive(&mut self) -> Option<Leg> {
        let (n, top) = (self.n, self.top % RING);
        let visit = &mut self.ring[top];
        if self.diving > 0 {
            self.diving -= 1;
            visit.entry = visit.tree.dive(self.diving == 0, n);
            if self.diving == 0 {
                visit.resume(visit.entry, Heading::Backward, n);
                return None;
            }
        } else if visit.passed == 2 * n {
            // A dive forgets the ancestors, but one this deep would drive them from the ring anyway.
            (self.diving, self.known) = (visit.tree.depth_of_dive(RING, n)?, 0);
        } else {
            return None;
        }
        // The crossing lies one q1, or four sides, before the entry.
        let (length, key) = (4, visit.tree.word.window(0));
        let (end, from) = (Some(Move::Push), 2 * n - length);
        Some(Leg { length, end, descends: true, quick: true, key, visit: top, from })
    }

    /// The star stands in for its own parent: one more round of it is the next block.
    #[cold]
    fn recover_parent(&mut self, heading: Heading) {
        let visit = &mut self.ring[self.top % RING];
        let index =
            if visit.exit.is_some() { visit.tree.become_parent(self.n) } else { visit.entry };
        visit.resume(index, heading, self.n);
        (self.left, self.duel) = (false, Duel::default());
    }
}

impl<S: Limbs> Visit<S> {
    /// The offset of the last candidate before where the tour stands.
    #[inline(always)]
    fn last_waiting(&self, sides: usize) -> Option<usize> {
        let index = wrap(self.entry + self.passed, sides);
        self.passed.checked_sub(self.waiting.distance_back_from(index, sides))
    }

    /// Drops a candidate that is false, and if it is contested, those before it.
    fn give_up_to(&mut self, index: usize) {
        let contested = self.tree.contested(index);
        if contested.contains(&index) {
            let after = self.waiting.clone().since(index + 1);
            self.waiting = after | self.waiting.clone().before(contested.start);
        }
    }

    /// Makes this the rest of a visit to its tree, from `index`.
    fn resume(&mut self, index: usize, heading: Heading, n: usize) {
        let (sides, gluing) = (2 * n, self.tree.gluing(n));
        // The star is entered at a leaf, so that its one child is not at the entry too.
        self.entry = gluing.map_or(1, |(index, _)| index);
        (self.exit, self.sure) = (gluing.map(|(_, action)| action), usize::MAX);
        self.passed = match (index + sides - self.entry) % self.tree.period {
            0 if gluing.is_some() || matches!(heading, Heading::Backward) => self.tree.period,
            offset => offset,
        };
        let first_waiting = match heading {
            Heading::Forward => self.passed,
            Heading::Onward => self.passed + 1,
            Heading::Backward => 0,
        };
        let by_offset = self.tree.candidates(n).rotated(self.entry, sides);
        self.waiting = by_offset.since(first_waiting).rotated(sides - self.entry, sides);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// At a large n no walk comes back from deep down, so this one is made to turn round.
    #[test]
    fn ancestors_that_dropped_out_of_the_ring_are_found_again() {
        let half = "10".repeat(100);
        let dumbbell: Vec<bool> = format!("{half}1{half}0").chars().map(|bit| bit == '1').collect();
        let plane = PlaneTree::from_word(&dumbbell);
        let mut descent = Descent::<Box<[u64]>>::new(&plane, Heading::Forward, Backend::detect());
        let (mut ancestors, mut steps) = (Vec::new(), 0);
        while steps < 150_000 {
            let leg = descent.next_leg();
            steps += 2 * leg.length;
            match leg.end {
                Some(_) if leg.descends => ancestors.push(descent.plane().crossed(0)),
                Some(_) => drop(ancestors.pop()),
                None => {}
            }
        }
        assert!(ancestors.len() > RING + 8, "only {} deep", ancestors.len());
        while let Some(ancestor) = ancestors.pop() {
            descent.ascend();
            if descent.left {
                descent.recover_parent(Heading::Onward);
            }
            assert_eq!(descent.plane(), ancestor);
        }
    }
}
