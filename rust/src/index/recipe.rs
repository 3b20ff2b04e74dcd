//! How the tables that come with the crate are made.

use std::num::NonZero;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::{Cuts, Piece, Table};
use crate::construction::arithmetic::block_size;
use crate::{Backend, Error};

/// A table has about this many checkpoints, which is 280 kB, if its spacing allows.
const USUAL_CHECKPOINTS: u64 = 1 << 14;

/// This many steps take about a millisecond, so closer checkpoints would not repay their bytes.
const LEAST_SPACING: u64 = 1 << 20;

/// This many steps take about a tenth of a second. With any fewer, the tables would pass 1.5 MB.
const GREATEST_SPACING: u64 = 126_000_000;

/// Each piece begins with a checkpoint of its own, so pieces are much longer than the spacing.
const CHECKPOINTS_IN_A_PIECE: u64 = 32;

/// The steps from one checkpoint of a coarse table to the next, to within a few trees.
pub fn coarse_spacing(n: usize) -> Result<u64, Error> {
    let block_size = block_size(n).ok_or(Error::Uncut(n))?;
    Ok((block_size / USUAL_CHECKPOINTS).clamp(LEAST_SPACING, GREATEST_SPACING))
}

/// Walks a whole block to make the coarse table of `n`. The result does not depend on `threads`.
pub fn coarse_table(n: usize, threads: NonZero<usize>) -> Result<Table, Error> {
    let spacing = coarse_spacing(n)?;
    let draws = block_size(n).ok_or(Error::Uncut(n))? / spacing / CHECKPOINTS_IN_A_PIECE;
    let pieces = walk_pieces(&Cuts::new(n, draws as usize)?, spacing, threads)?;

    let after = |piece: &&Piece| (piece.end != 0).then(|| &pieces[piece.end]);
    let chain = std::iter::successors(pieces.first(), after).take(pieces.len());
    Table::new(n, chain.map(|piece| (piece.steps, piece.turn, &piece.checkpoints[..])))
}

/// Every piece, in the order of the cuts at which they begin.
fn walk_pieces(cuts: &Cuts, spacing: u64, threads: NonZero<usize>) -> Result<Vec<Piece>, Error> {
    let next = AtomicUsize::new(0);
    let work = || -> Vec<_> {
        std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed))
            .take_while(|&cut| cut < cuts.count())
            .map(|cut| (cut, cuts.piece(cut, spacing, Backend::detect(), &mut || true)))
            .collect()
    };
    let mut pieces: Vec<_> = std::thread::scope(|scope| {
        let workers: Vec<_> = (0..threads.get()).map(|_| scope.spawn(work)).collect();
        workers.into_iter().flat_map(|worker| worker.join().expect("no walk panics")).collect()
    });
    pieces.sort_by_key(|&(cut, _)| cut);
    pieces.into_iter().map(|(_, piece)| piece).collect()
}
