//! The memoryless rule: the flips on either side of any vertex, in O(n) time.

use std::cell::OnceCell;

use super::{Choice, Frame, LEAST_GLUED_N, Move, PlaneTree, Switch, Vertex, small, switches};

/// The way round the cycle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Forward,
    Backward,
}

impl Direction {
    pub fn opposite(self) -> Self {
        if self == Self::Forward { Self::Backward } else { Self::Forward }
    }
}

/// The cycle that gluing and switching make, before it is scaled to a shift.
#[derive(Debug)]
pub struct InnerCycle {
    pub n: usize,
    pub switches: Vec<Switch>,
    /// What a block adds to every slot.
    pub lambda: usize,
}

impl InnerCycle {
    pub fn new(n: usize) -> Self {
        let (switches, lambda) =
            if n < LEAST_GLUED_N { (Vec::new(), small::LAMBDA) } else { switches::choose(n) };
        Self { n, switches, lambda }
    }

    /// The slot whose flip leads on from `vertex` in this direction.
    pub fn slot_from(&self, vertex: &Vertex, direction: Direction) -> usize {
        if self.n < LEAST_GLUED_N {
            let (before, after) = small::slots_around(vertex);
            return if direction == Direction::Forward { after } else { before };
        }
        let frame = vertex.frame();
        self.slot_in(&frame, &Gluings::of(&frame.tree), direction)
    }

    /// Walks on to the first lower vertex that is not on the reversed path of a gluing, which takes
    /// at most five flips. Returns their slots, and that vertex's frame. For n ≥ 4.
    pub fn settle(&self, mut vertex: Vertex, direction: Direction) -> (Vec<usize>, Frame) {
        let mut slots = Vec::new();
        loop {
            let frame = vertex.frame();
            let glued = Gluings::of(&frame.tree);
            if !(frame.upper || glued.pulls(1) || glued.pulls(2)) {
                return (slots, frame);
            }
            let slot = self.slot_in(&frame, &glued, direction);
            vertex.flip(slot);
            slots.push(slot);
        }
    }

    fn slot_in(&self, frame: &Frame, glued: &Gluings, direction: Direction) -> usize {
        let in_frame = match direction {
            Direction::Forward => self.leaving(frame, glued),
            Direction::Backward => self.arriving(frame, glued),
        };
        (frame.slot + in_frame) % (frame.tree.sides() + 1)
    }

    /// The flip that leaves a frame, counted from the frame's slot.
    fn leaving(&self, Frame { tree, upper, .. }: &Frame, glued: &Gluings) -> usize {
        let spare = tree.sides();
        match upper {
            false if glued.pulls(1) || glued.pulls(2) => spare,
            false if glued.pulls(0) => 2,
            false if glued.pushes(0) => tree.dist(2) + 2,
            false => tree.dist(0),
            true if glued.pulls(1) => 0,
            true if glued.pulls(2) || glued.pulls(3) => tree.dist(spare - 1) - 1,
            true => spare + self.switch_at(tree).map_or(0, |switch| switch.detour + switch.turn),
        }
    }

    /// The flip that arrives at a frame, counted from the frame's slot.
    fn arriving(&self, Frame { tree, upper, .. }: &Frame, glued: &Gluings) -> usize {
        let spare = tree.sides();
        match upper {
            false if glued.pulls(1) || glued.pulls(2) => tree.dist(0),
            false if glued.pulls(3) => spare - 1,
            false => spare + self.switch_at(tree).map_or(0, |switch| switch.detour),
            true if glued.pulls(1) || glued.pulls(2) => spare,
            true if glued.pulls(3) => spare - 2 + tree.dist(spare - 3),
            true if glued.pushes(1) => 1,
            true => tree.dist(spare - 1) - 1,
        }
    }

    fn switch_at(&self, tree: &PlaneTree) -> Option<&Switch> {
        self.switches.iter().find(|switch| switch.tree == *tree)
    }
}

/// Tells which of a tree's gluing pairs are in the spanning tree.
struct Gluings<'a> {
    tree: &'a PlaneTree,
    choice: OnceCell<Choice>,
    /// The answers of `pulls`, each of which can cost a choice of its own.
    pulls: [OnceCell<bool>; 4],
}

impl<'a> Gluings<'a> {
    fn of(tree: &'a PlaneTree) -> Self {
        Self { tree, choice: OnceCell::new(), pulls: Default::default() }
    }

    /// Whether the rooting `back` places before index 0 is the x of such a pair.
    fn pulls(&self, back: usize) -> bool {
        let index = (self.tree.sides() - back) % self.tree.sides();
        *self.pulls[back].get_or_init(|| {
            self.tree.can_pull(index) && self.is_chosen(index, Move::Pull, Move::Push)
        })
    }

    /// Whether that rooting is the y of such a pair.
    fn pushes(&self, back: usize) -> bool {
        let index = (self.tree.sides() - back) % self.tree.sides();
        self.tree.can_push(index) && self.is_chosen(index, Move::Push, Move::Pull)
    }

    fn is_chosen(&self, index: usize, ours: Move, theirs: Move) -> bool {
        self.choice.get_or_init(|| Choice::of(self.tree)).is(index, ours)
            || Choice::of(&self.tree.clone().crossed(index)).is(index, theirs)
    }
}
