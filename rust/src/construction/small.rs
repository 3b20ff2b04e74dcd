//! The inner cycles for n = 1, 2 and 3, which the construction gives outright.

use super::Vertex;

const BLOCKS: [&[usize]; 3] = [&[2, 3], &[1, 5, 3, 1], &[2, 6, 3, 5, 4, 2, 6, 7, 5, 3]];

/// Each block is the one before, less one.
pub const LAMBDA: usize = 1;

/// The slots flipped just before and just after `vertex`.
pub fn slots_around(vertex: &Vertex) -> (usize, usize) {
    let modulus = vertex.0.len();
    let block = BLOCKS[modulus / 2 - 1];
    let slot = |step: usize| (modulus - block[step % block.len()] + step / block.len()) % modulus;
    let mut here = Vertex((0..modulus).map(|slot| slot < modulus / 2).collect());
    let mut step = modulus * block.len();
    while here != *vertex {
        here.flip(slot(step));
        step += 1;
    }
    (slot(step - 1), slot(step))
}
