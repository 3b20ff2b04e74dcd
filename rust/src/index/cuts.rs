//! Cutting the block into pieces whose ends are known before their lengths are.

use rustc_hash::FxHashMap;

use super::table::Checkpoint;
use super::{MAX_CUT_N, STRIDE, check};
use crate::construction::{Frame, InnerCycle, LEAST_GLUED_N, PlaneTree, Vertex};
use crate::walk::scout::{SmallScout, name, way_into};
use crate::{Backend, Combination, Cycle, Error};

/// Plane trees chosen at random. The block is cut where the tour is about to enter one of them.
///
/// The same n and number of draws give the same cuts on every machine, and must do so in every
/// release, because journals refer to cuts by number.
pub struct Cuts {
    inner: InnerCycle,
    names: Vec<u64>,
    numbers: FxHashMap<u64, usize>,
}

/// The stretch from one cut to the next along the cycle.
pub struct Piece {
    /// The number of the cut at which it ends.
    pub end: usize,
    /// Its length in flips.
    pub steps: u64,
    /// What it adds to every slot.
    pub turn: usize,
    /// Its checkpoints, as [`Table::new`](super::Table::new) takes them.
    pub checkpoints: Vec<u8>,
}

impl Cuts {
    /// At least one cut, and at most `draws`: a tree that is drawn twice counts once.
    pub fn new(n: usize, draws: usize) -> Result<Self, Error> {
        Self::draw(n, draws, &mut || true)
    }

    /// As [`new`](Self::new), but it gives up when `proceed` says no. A million draws take seconds.
    pub fn draw(n: usize, draws: usize, proceed: &mut dyn FnMut() -> bool) -> Result<Self, Error> {
        if !(LEAST_GLUED_N..=MAX_CUT_N).contains(&n) {
            return Err(Error::Uncut(n));
        }
        let mut cuts =
            Self { inner: InnerCycle::new(n), names: Vec::new(), numbers: FxHashMap::default() };
        let mut state = n as u64;
        let trees = std::iter::repeat_with(|| name(&random_tree(n, &mut state)));
        for tree in trees.filter(|&tree| way_into(tree, n).is_some()).take(draws.max(1)) {
            cuts.numbers.entry(tree).or_insert_with(|| {
                cuts.names.push(tree);
                cuts.names.len() - 1
            });
            check(proceed)?;
        }
        Ok(cuts)
    }

    /// The number of cuts, and so of pieces.
    pub fn count(&self) -> usize {
        self.names.len()
    }

    /// A combination of `cycle` at this cut.
    ///
    /// # Panics
    /// If there is no such cut, or `cycle` has another n.
    pub fn combination(&self, cycle: &Cycle, cut: usize) -> Combination {
        assert_eq!(cycle.n(), self.inner.n, "the cuts are for another n");
        cycle.combination_of(&self.frame(cut).vertex())
    }

    /// Walks from this cut to the next, with a checkpoint first and then about every `spacing` steps.
    ///
    /// # Panics
    /// If there is no such cut.
    pub fn piece(
        &self,
        cut: usize,
        spacing: u64,
        backend: Backend,
        proceed: &mut dyn FnMut() -> bool,
    ) -> Result<Piece, Error> {
        let mut scout = SmallScout::new(&self.inner, &self.frame(cut), backend);
        let (mut checkpoints, mut due) = (Vec::new(), 0);
        loop {
            let pause = due.min(scout.steps + STRIDE);
            let name =
                scout.enter(|name, steps| steps >= pause || self.numbers.contains_key(&name));
            let (steps, slot) = (scout.steps, scout.slot);
            if let Some(&end) = self.numbers.get(&name).filter(|_| steps > 0) {
                return Ok(Piece { end, steps, turn: slot, checkpoints });
            }
            if steps >= due {
                checkpoints.extend(Checkpoint { offset: steps, name, slot }.to_bytes());
                due = steps.saturating_add(spacing.max(1));
            }
            check(proceed)?;
        }
    }

    fn frame(&self, cut: usize) -> Frame {
        let tree = way_into(self.names[cut], self.inner.n).expect("cuts are trees with a parent");
        Frame { tree, slot: 0, upper: false }
    }
}

/// The tree of a uniform lower vertex. The generator, SplitMix64, is spelt out so that it can never
/// change.
fn random_tree(n: usize, state: &mut u64) -> PlaneTree {
    let mut bits: Vec<bool> = (0..=2 * n).map(|slot| slot < n).collect();
    for slot in 1..bits.len() {
        *state = state.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (*state ^ *state >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        bits.swap(slot, ((mixed ^ mixed >> 31) % (slot as u64 + 1)) as usize);
    }
    Vertex(bits).frame().tree
}
