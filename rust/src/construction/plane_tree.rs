//! Plane trees.

use super::arithmetic::wrap;

/// A plane tree with n edges, as the 2n edge sides that a walk around it passes.
///
/// Each index is also a rooting, the one whose word begins with that side; ρ adds one to it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PlaneTree {
    dist: Vec<u32>,
}

impl PlaneTree {
    /// The tree of a Dyck word, with that rooting at index 0.
    pub fn from_word(word: impl ExactSizeIterator<Item = bool>) -> Self {
        let sides = word.len() as u32;
        let mut dist = vec![0; word.len()];
        // Until it closes, an edge's entry points at the open edge above it.
        let mut open = 0;
        for (index, opens) in (0..sides).zip(word) {
            if opens {
                dist[index as usize] = std::mem::replace(&mut open, index);
            } else {
                dist[index as usize] = sides - (index - open);
                open = std::mem::replace(&mut dist[open as usize], index - open);
            }
        }
        Self { dist }
    }

    /// 2n.
    pub fn sides(&self) -> usize {
        self.dist.len()
    }

    /// How far ahead the other side of the edge at `index` lies. The index may be one turn over.
    pub fn dist(&self, index: usize) -> usize {
        self.dist[wrap(index, self.sides())] as usize
    }

    /// The Dyck word of the rooting at `root`.
    pub fn word(&self, root: usize) -> impl ExactSizeIterator<Item = bool> {
        (0..self.sides()).map(move |i| i + self.dist(root + i) < self.sides())
    }

    /// Where the subtrees of the rooting at `root` begin, counted from it.
    pub fn cuts(&self, root: usize) -> impl Iterator<Item = usize> {
        let next = move |&cut: &usize| Some(cut + self.dist(root + cut) + 1);
        std::iter::successors(Some(0), move |cut| next(cut).filter(|&cut| cut < self.sides()))
    }

    /// The same tree with the rooting at `root` moved to index 0.
    pub fn rooted_at(mut self, root: usize) -> Self {
        self.dist.rotate_left(root);
        self
    }

    /// Whether the rooting at `index` is the x of a gluing pair, `110v0u`.
    pub fn can_pull(&self, index: usize) -> bool {
        self.dist(index + 1) == 1
    }

    /// Whether the rooting at `index` is the y of a gluing pair, `101v0u`.
    pub fn can_push(&self, index: usize) -> bool {
        self.dist(index) == 1
    }

    /// The other tree of the gluing pair at `index`: y for an x, and x for a y.
    pub fn crossed(mut self, index: usize) -> Self {
        let sides = self.sides();
        let edges = if self.can_push(index) {
            [(0, self.dist(index + 2) + 2), (1, 1)]
        } else {
            [(0, 1), (2, self.dist(index) - 2)]
        };
        for (offset, dist) in edges {
            self.dist[(index + offset) % sides] = dist as u32;
            self.dist[(index + offset + dist) % sides] = (sides - dist) as u32;
        }
        self
    }

    /// The index that leads from a centroid into its largest subtree.
    ///
    /// Its `dist` is n if that subtree holds a second centroid, and less otherwise.
    pub fn centroid(&self) -> usize {
        let outward = self.dist.iter().enumerate().filter(|&(_, &dist)| self.is_outward(dist));
        outward.max_by_key(|&(_, dist)| dist).map_or(0, |(index, _)| index)
    }

    /// Whether the potential φ is odd. Each edge adds to it the nodes on its smaller side.
    pub fn has_odd_potential(&self) -> bool {
        let smaller_side = |&dist: &u32| dist.min(self.sides() as u32 - dist).div_ceil(2);
        // Each edge is met from both of its sides, so this is 2φ.
        self.dist.iter().map(smaller_side).fold(0, u32::wrapping_add) % 4 == 2
    }

    fn is_outward(&self, dist: u32) -> bool {
        2 * dist as usize <= self.sides()
    }
}
