//! When one block proves a whole cycle.
//!
//! Every necklace has 2n+1 vertices. So if a block meets each necklace once and leads from v to
//! σ^s(v), with s coprime to 2n+1, then its 2n+1 shifted copies meet each vertex once and close.

use std::io::Read;

use super::seen::Necklaces;
use crate::check::bits::{block_size, cycle_size, flip_between, n_of, rotated};
use crate::check::error::{Result, refuse};
use crate::check::options::Options;
use crate::check::verdict::Verdict;
use crate::check::words::Cause;

/// The flips that are read at once, so that they stay in the cache.
const PIECE: usize = 1 << 14;

fn valid_shifts(start: &[u8]) -> impl Iterator<Item = usize> {
    let positions = start.len() - 1;
    (1..positions).filter(move |&shift| num_integer::gcd(positions, shift) == 1)
}

/// The valid shift with which a block leads from `start` to `end`, if there is one.
pub fn shift_between(start: &[u8], end: &[u8]) -> Option<usize> {
    valid_shifts(start).find(|&shift| rotated(start, shift) == end)
}

/// One way to complete a block, and the shift that it gives.
#[derive(Debug)]
pub struct Closing<T> {
    pub shift: usize,
    pub by: T,
}

/// Each last flip from `last` that gives the block a valid shift.
pub fn closings(start: &[u8], last: &[u8]) -> Vec<Closing<u32>> {
    let closing = |shift| Some(Closing { shift, by: flip_between(last, &rotated(start, shift))? });
    valid_shifts(start).filter_map(closing).collect()
}

/// Of the ways to close a block, the one with the stated shift; or else all.
pub fn preferring<T>(stated: Option<usize>, mut ways: Vec<Closing<T>>) -> Vec<Closing<T>> {
    let is_met = ways.iter().any(|way| Some(way.shift) == stated);
    ways.retain(|way| !is_met || Some(way.shift) == stated);
    ways
}

/// Judge the cycle that a block of flips, a byte for each, implies from the start.
///
/// This keeps no history, so it cannot place a fault: it gives `None` for any.
pub fn prove_block(mut flips: impl Read, options: &Options) -> Result<Option<Verdict>> {
    let Some(start) = &options.start else { return refuse(None, Cause::ProofWithoutStart) };
    let n = n_of(start);
    if !Necklaces::fit(n, options.memory) {
        return refuse(None, Cause::NoMemoryForProof { n });
    }
    let (mut necklaces, mut current) = (Necklaces::new(start)?, start.to_vec());
    let (mut bytes, mut left) = (vec![0; PIECE], block_size(n) - 1);
    while left > 0 {
        let count = flips.read(&mut bytes[..left.min(PIECE as u64) as usize])?;
        let piece = Vec::from_iter(bytes[..count].iter().map(|&flip| u32::from(flip)));
        if count == 0 || necklaces.advance(&mut current, &piece) < count {
            return Ok(None);
        }
        left -= count as u64;
    }
    bytes.clear();
    flips.take(2).read_to_end(&mut bytes)?;
    let closing = closings(start, &current).into_iter().find(|it| bytes == [it.by as u8]);
    let valid = Verdict { n, steps: cycle_size(n), implied: true, ..Verdict::default() };
    Ok(closing.map(|closing| Verdict { shift: Some(closing.shift), ..valid }))
}
