//! The memoryless rule: the flips on either side of any vertex, in O(n) time.

use std::cell::OnceCell;

use super::{Choice, Frame, LEAST_GLUED_N, Move, PlaneTree, Switch, Vertex, small, switches};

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

    /// The slot whose flip leaves `vertex`.
    pub fn slot_after(&self, vertex: &Vertex) -> usize {
        if self.n < LEAST_GLUED_N {
            return small::slots_around(vertex).1;
        }
        self.leave(&vertex.frame(), false).expect("the walk leaves every vertex")
    }

    /// The slot whose flip arrives at `vertex`.
    pub fn slot_before(&self, vertex: &Vertex) -> usize {
        if self.n < LEAST_GLUED_N {
            return small::slots_around(vertex).0;
        }
        let Frame { tree, slot, upper } = &vertex.frame();
        let (glued, spare) = (Gluings::of(tree), tree.sides());
        let in_frame = match upper {
            false if glued.pulls(1) || glued.pulls(2) => tree.dist(0),
            false if glued.pulls(3) => spare - 1,
            false => spare + self.switch_at(tree).map_or(0, |switch| switch.detour),
            true if glued.pulls(1) || glued.pulls(2) => spare,
            true if glued.pulls(3) => spare - 2 + tree.dist(spare - 3),
            true if glued.pushes(1) => 1,
            true => tree.dist(spare - 1) - 1,
        };
        (slot + in_frame) % (spare + 1)
    }

    /// Walks on to the first lower vertex that is not on the reversed path of a gluing, which takes
    /// at most five flips. Returns their slots, and that vertex's frame. For n ≥ 4.
    pub fn settle(&self, mut vertex: Vertex) -> (Vec<usize>, Frame) {
        let mut slots = Vec::new();
        loop {
            let frame = vertex.frame();
            let Some(slot) = self.leave(&frame, true) else {
                return (slots, frame);
            };
            vertex.flip(slot);
            slots.push(slot);
        }
    }

    /// The slot whose flip leaves this frame; none if it has settled and `unless_settled`.
    fn leave(&self, Frame { tree, slot, upper }: &Frame, unless_settled: bool) -> Option<usize> {
        let (glued, spare) = (Gluings::of(tree), tree.sides());
        let in_frame = match upper {
            false if glued.pulls(1) || glued.pulls(2) => spare,
            false if unless_settled => return None,
            false if glued.pulls(0) => 2,
            false if glued.pushes(0) => tree.dist(2) + 2,
            false => tree.dist(0),
            true if glued.pulls(1) => 0,
            true if glued.pulls(2) || glued.pulls(3) => tree.dist(spare - 1) - 1,
            true => spare + self.switch_at(tree).map_or(0, |switch| switch.detour + switch.turn),
        };
        Some((slot + in_frame) % (spare + 1))
    }

    fn switch_at(&self, tree: &PlaneTree) -> Option<&Switch> {
        self.switches.iter().find(|switch| switch.tree == *tree)
    }
}

/// Tells which of a tree's gluing pairs are in the spanning tree.
struct Gluings<'a> {
    tree: &'a PlaneTree,
    choice: OnceCell<Choice>,
}

impl<'a> Gluings<'a> {
    fn of(tree: &'a PlaneTree) -> Self {
        Self { tree, choice: OnceCell::new() }
    }

    /// Whether the rooting `back` places before index 0 is the x of such a pair.
    fn pulls(&self, back: usize) -> bool {
        let index = (self.tree.sides() - back) % self.tree.sides();
        self.tree.can_pull(index) && self.is_chosen(index, Move::Pull, Move::Push)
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
