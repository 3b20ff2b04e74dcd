//! Vertices of the middle-levels graph, and their frames.

use super::PlaneTree;
use super::arithmetic::wrap;

/// 2n+1 bits, by slot. A lower vertex has n ones, an upper one n+1.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Vertex(pub Vec<bool>);

/// The one rotation of a vertex that is a Dyck word and a spare bit.
#[derive(Clone, Debug)]
pub struct Frame {
    /// The word's tree, rooted at index 0.
    pub tree: PlaneTree,
    /// The slot at which the word begins. The spare bit is in the slot before.
    pub slot: usize,
    /// The spare bit.
    pub upper: bool,
}

impl Vertex {
    pub fn is_upper(&self) -> bool {
        2 * self.0.iter().filter(|&&bit| bit).count() > self.0.len()
    }

    pub fn flip(&mut self, slot: usize) {
        self.0[slot] ^= true;
    }

    /// By the cycle lemma, a spare 0 is the first step down to the least height, and a spare 1 is
    /// the last step up from it.
    pub fn frame(&self) -> Frame {
        let (modulus, upper) = (self.0.len(), self.is_upper());
        let (mut height, mut least, mut spare) = (0, 0, 0);
        for (slot, &bit) in self.0.iter().enumerate() {
            let before = height;
            height += if bit { 1 } else { -1 };
            if if upper { before <= least } else { height < least } {
                (least, spare) = (if upper { before } else { height }, slot);
            }
        }
        let word = [&self.0[spare + 1..], &self.0[..spare]].concat();
        Frame { tree: PlaneTree::from_word(&word), slot: wrap(spare + 1, modulus), upper }
    }
}

impl Frame {
    pub fn vertex(&self) -> Vertex {
        let mut bits = self.tree.word(0);
        bits.push(self.upper);
        bits.rotate_right(self.slot);
        Vertex(bits)
    }
}
