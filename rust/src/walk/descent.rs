//! The depth-first tour of the spanning tree, as legs from one crossing to the next.

use std::hint::select_unpredictable as select;

use super::Backend;
use super::bits::{Bits, Limbs};
use super::tree::{Child, Tree, plane_tree};
use crate::construction::arithmetic::wrap;
use crate::construction::{Choice, Move, PlaneTree};

/// The visits that are remembered. The spanning tree is about n²/4 deep, so all of them would not
/// fit in O(n) memory; an ancestor that has dropped out is analysed afresh.
const RING: usize = 32;

/// A leg ends after this many false candidates, each of which can cost O(n). It has then come
/// further than the longest crossing.
const PATIENCE: usize = 8;

/// A stay in one plane tree. *Offsets* count pairs of flips from its entry, up to its period.
#[derive(Clone)]
struct Visit<S> {
    tree: Tree<S>,
    /// The index of the gluing to the parent.
    entry: usize,
    /// The offsets of the candidates that the tour has yet to come to.
    waiting: Bits<S>,
    /// The offset at which the tour stands.
    passed: usize,
    /// The move to the parent; none in the star.
    exit: Option<Move>,
}

/// A stretch of the cycle within one plane tree. It begins with the crossing, if any, that the leg
/// before it ended at.
#[derive(Clone, Copy, Debug)]
pub struct Leg {
    /// The number of pairs of flips, which is also how far the index moves.
    pub length: usize,
    pub end: Option<Move>,
    /// How far the index goes back before that crossing: the period, when a tree is left for good.
    pub rewind: usize,
    visit: usize,
    from: usize,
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
        let choice = Choice::of(plane);
        Self { word: Tree::new(plane, &choice).word, index: plane.sides() - choice.root }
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
}

impl<S: Limbs> Descent<S> {
    /// A tour from index 0 of `plane`, which must be a settled vertex's.
    pub fn new(plane: &PlaneTree, heading: Heading) -> Self {
        let visit = Visit::afresh(plane, heading);
        // The other places need no storage until they are used.
        let none = Bits::zeros(0);
        let tree = Tree { word: none.clone(), cuts: none.clone(), ..visit.tree };
        let unused = Visit { tree, waiting: none, ..visit };
        let mut ring = Box::new(std::array::from_fn(|_| unused.clone()));
        ring[0] = visit;
        Self { n: plane.sides() / 2, ring, top: 0, known: 0 }
    }

    /// The leg from where the tour stands. The caller runs on `backend` already.
    #[inline(always)]
    pub fn next_leg(&mut self, backend: Backend) -> Leg {
        if S::COUNT == 1 { self.find_leg() } else { self.find_long_leg(backend) }
    }

    /// With long words a call costs little, and one copy of their code serves all callers.
    #[inline(never)]
    fn find_long_leg(&mut self, backend: Backend) -> Leg {
        backend.run(
            #[inline(always)]
            || self.find_leg(),
        )
    }

    #[inline(always)]
    fn find_leg(&mut self) -> Leg {
        let (n, top) = (self.n, self.top % RING);
        let visit = &mut self.ring[top];
        let from = visit.passed;
        let leg = |to: usize, end, rewind| Leg { length: to - from, end, rewind, visit: top, from };
        for _ in 0..PATIENCE {
            let (offset, period) = (visit.waiting.first(), visit.tree.period);
            if offset >= period {
                let leg = leg(period, visit.exit, period);
                self.ascend(Heading::Onward);
                return leg;
            }
            if let Some(child) = visit.try_candidate(offset, n) {
                let end = child.exit.map(opposite);
                self.descend(child);
                return leg(offset, end, 0);
            }
        }
        leg(visit.passed, None, 0)
    }

    /// The leg that ends where the tour stands, for a descent that heads backward. Only its length
    /// and its marks mean anything.
    pub fn previous_leg(&mut self) -> Leg {
        let (n, top) = (self.n, self.top % RING);
        let visit = &mut self.ring[top];
        let to = visit.passed;
        let from = loop {
            let offset = visit.waiting.last_before(to);
            if offset >= to {
                self.ascend(Heading::Backward);
                break 0;
            }
            if let Some(child) = visit.try_candidate(offset, n) {
                self.descend(Visit { passed: child.tree.period, ..child });
                break offset;
            }
            // Near the entry a false candidate may lie on the reversed path, where no leg begins.
            if offset >= PATIENCE {
                break offset;
            }
        };
        Leg { length: to - from, end: None, rewind: 0, visit: top, from }
    }

    /// After how many pairs of flips the latest leg arrives at the mark, if it does.
    #[inline(always)]
    pub fn arrival(&self, leg: &Leg, mark: &Mark<S>) -> Option<usize> {
        let Visit { tree, entry, .. } = &self.ring[leg.visit % RING];
        if tree.word != mark.word {
            return None;
        }
        let offset = (mark.index + 4 * self.n - entry - 1) % tree.period + 1;
        offset.checked_sub(leg.from).filter(|pairs| (1..=leg.length).contains(pairs))
    }

    /// The word of the tree that the tour is in, which names it.
    #[inline(always)]
    pub fn word(&self) -> &Bits<S> {
        &self.ring[self.top % RING].tree.word
    }

    /// That tree, rooted where the tour stands. A leg's last crossing has led into it already.
    pub fn plane(&self) -> PlaneTree {
        let Visit { tree, entry, passed, .. } = &self.ring[self.top % RING];
        plane_tree(&tree.word, self.n).rooted_at((entry + passed) % (2 * self.n))
    }

    #[inline(always)]
    fn descend(&mut self, child: Visit<S>) {
        self.top = (self.top + 1) % RING;
        self.known = (self.known + 1).min(RING - 1);
        self.ring[self.top] = child;
    }

    #[inline(always)]
    fn ascend(&mut self, heading: Heading) {
        if self.known == 0 {
            self.recover_parent(heading);
        } else {
            self.known -= 1;
        }
        self.top = (self.top + RING - 1) % RING;
    }

    /// The star stands in for its own parent: one more round of it is the next block.
    #[cold]
    fn recover_parent(&mut self, heading: Heading) {
        let Visit { tree, entry, exit, .. } = &self.ring[self.top];
        let plane = plane_tree(&tree.word, self.n).rooted_at(*entry);
        self.ring[(self.top + RING - 1) % RING] = match exit {
            Some(_) => Visit::afresh(&plane.crossed(0), heading),
            None => Visit::afresh(&plane, heading),
        };
    }
}

impl<S: Limbs> Visit<S> {
    /// The rest of a visit, from index 0 of `plane`.
    fn afresh(plane: &PlaneTree, heading: Heading) -> Self {
        let (choice, sides) = (Choice::of(plane), plane.sides());
        let tree = Tree::new(plane, &choice);
        // The star is entered at a leaf, so that its one child is not at the entry too.
        let gluing = choice.gluing.map_or(choice.root + 1, |(index, _)| index);
        let entry = (gluing + sides - choice.root) % sides;
        let passed = match (2 * sides - gluing) % tree.period {
            0 if choice.gluing.is_some() || matches!(heading, Heading::Backward) => tree.period,
            offset => offset,
        };
        let waiting = tree.candidates(sides / 2).rotated(entry, sides);
        let waiting = match heading {
            Heading::Forward => waiting.since(passed),
            Heading::Onward => waiting.since(passed + 1),
            Heading::Backward => waiting,
        };
        Self { tree, entry, waiting, passed, exit: choice.gluing.map(|(_, action)| action) }
    }

    /// Moves on to the candidate at `offset`, and returns the visit to its child if it has one.
    #[inline(always)]
    fn try_candidate(&mut self, offset: usize, n: usize) -> Option<Self> {
        self.waiting.clear(offset);
        self.passed = offset;
        let index = wrap(self.entry + offset, 2 * n);
        let Child { tree, entry, candidates } = self.tree.child(index, n)?;
        let exit = Some(select(self.tree.word.get(index), Move::Pull, Move::Push));
        Some(Self { tree, entry, waiting: candidates.rotated(entry, 2 * n), passed: 0, exit })
    }
}

#[inline(always)]
fn opposite(action: Move) -> Move {
    select(action == Move::Pull, Move::Push, Move::Pull)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// At a large n no walk comes back from deep down, so this one is made to turn round.
    #[test]
    fn ancestors_that_dropped_out_of_the_ring_are_found_again() {
        let star = PlaneTree::from_word((0..600).map(|index| index % 2 == 0));
        let mut descent = Descent::<Box<[u64]>>::new(&star, Heading::Forward);
        let mut ancestors = Vec::new();
        while ancestors.len() < 5 * RING {
            let leg = descent.next_leg(Backend::PORTABLE);
            match leg.end {
                Some(_) if leg.rewind == 0 => ancestors.push(descent.plane().crossed(0)),
                Some(_) => drop(ancestors.pop()),
                None => {}
            }
        }
        assert_eq!(descent.known, RING - 1);
        while let Some(ancestor) = ancestors.pop() {
            descent.ascend(Heading::Onward);
            assert_eq!(descent.plane(), ancestor);
        }
    }
}
