//! Plane trees.

use std::hint::select_unpredictable as select;

use super::arithmetic::wrap;

/// A long search looks at this many entries at once: a few cache lines.
const SEARCHED: usize = 64;

/// A plane tree with n edges, as the 2n edge sides that a walk around it passes.
///
/// Each index is also a rooting, the one whose word begins with that side; ρ adds one to it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PlaneTree {
    dist: Vec<u32>,
}

impl PlaneTree {
    /// The tree of a Dyck word, with that rooting at index 0.
    pub fn from_word(word: &[bool]) -> Self {
        let sides = word.len() as u32;
        let mut dist = vec![0; word.len()];
        // The edges that are open, by height. No branch depends on the word, which is often random:
        // an opening bit writes entries that its closing bit writes again.
        let (mut open, mut height) = (vec![0; word.len() / 2 + 2], 0);
        for (index, &opens) in (0..sides).zip(word) {
            let partner = select(opens, index, open[height]);
            dist[partner as usize] = index - partner;
            dist[index as usize] = sides - (index - partner);
            open[height + 1] = index;
            height = height + 2 * usize::from(opens) - 1;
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
    pub fn word(&self, root: usize) -> Vec<bool> {
        // An edge opens where its other side comes before the end of the word.
        let (last, first) = self.dist.split_at(root);
        let mut word = Vec::with_capacity(self.sides() + 1);
        for part in [first, last] {
            let left = (self.sides() - word.len()) as u32;
            word.extend(part.iter().enumerate().map(|(i, &dist)| dist < left - i as u32));
        }
        word
    }

    /// The entries of [`dist`](Self::dist) for one turn.
    pub fn dists(&self) -> &[u32] {
        &self.dist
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
        let n = self.sides() as u32 / 2;
        // A side that leads inward has a dist above n, so its shortfall wraps round and is large.
        let shortfall = self.dist.iter().map(|&dist| n.wrapping_sub(dist)).fold(n, u32::min);
        let greatest = n - shortfall;
        // `contains` takes a vector at a time, and `position` does not.
        let chunks = self.dist.chunks(SEARCHED);
        let from = SEARCHED * chunks.take_while(|chunk| !chunk.contains(&greatest)).count();
        from + self.dist[from..].iter().position(|&dist| dist == greatest).expect("it is there")
    }

    /// Whether the potential φ is odd. Each edge adds to it the nodes on its smaller side.
    pub fn has_odd_potential(&self) -> bool {
        let sides = self.sides() as u32;
        // A dist is odd, so this rounds up.
        let smaller_side = |&dist: &u32| dist.min(sides - dist) / 2 + 1;
        // Each edge is met from both of its sides, so this is 2φ.
        self.dist.iter().map(smaller_side).fold(0, u32::wrapping_add) % 4 == 2
    }
}
