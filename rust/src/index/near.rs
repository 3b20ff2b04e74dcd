//! Positions that are found by walking.

use super::{MAX_CUT_N, blocks_between, check};
use crate::construction::{Direction, Frame, LEAST_GLUED_N};
use crate::items::{Format, Items};
use crate::walk::scout::Scout;
use crate::walk::{Limbs, Mark};
use crate::{Backend, Combination, Cycle, Error, Options};

/// The combination `steps` after the start.
pub fn after(
    cycle: &Cycle,
    steps: u64,
    backend: Backend,
    proceed: &mut dyn FnMut() -> bool,
) -> Result<Combination, Error> {
    // The cycle closes up, so whole rounds can be left out.
    let steps = cycle.size().map_or(steps, |size| steps % size);
    let mut items = Items::new(cycle, steps, Format::Flips, Options { replay_bytes: 0, backend });
    items.skip(steps, proceed);
    if items.remaining() == 0 { Ok(items.current()) } else { Err(Error::Interrupted) }
}

/// The combination `steps` before the start.
pub fn before(
    cycle: &Cycle,
    steps: u64,
    backend: Backend,
    proceed: &mut dyn FnMut() -> bool,
) -> Result<Combination, Error> {
    after(&cycle.reversed(), steps, backend, proceed)
}

/// Where `target` lies, as whole blocks and further steps from the start, if those steps are at
/// most about `limit`. They can be a few below zero.
pub fn distance(
    cycle: &Cycle,
    target: &Combination,
    limit: u64,
    backend: Backend,
    proceed: &mut dyn FnMut() -> bool,
) -> Result<Option<(usize, i64)>, Error> {
    if cycle.is_reversed() {
        // Scouts go forward, and the way from the target to the start is as long.
        let forward = cycle.reversed().with_start(target.clone())?;
        return distance(&forward, cycle.start(), limit, backend, proceed);
    }
    let vertex = cycle.vertex_of(target)?;
    if cycle.n() < LEAST_GLUED_N {
        let walk =
            std::iter::successors(Some(cycle.start().clone()), |at| cycle.successor(at).ok());
        return Ok(Some((0, walk.take_while(|at| at != target).count() as i64)));
    }
    let (lead, from) = cycle.settled_start();
    let (overshoot, to) = cycle.inner().settle(vertex, Direction::Forward);
    let limit = limit.saturating_add(overshoot.len() as u64);
    let found = if from.tree == to.tree {
        Some((from.slot, 0))
    } else if cycle.n() <= MAX_CUT_N {
        watch(Scout::<[u64; 1]>::new(cycle.inner(), &from, backend), &to, limit, proceed)?
    } else {
        watch(Scout::<Box<[u64]>>::new(cycle.inner(), &from, backend), &to, limit, proceed)?
    };
    let extra = lead.len() as i64 - overshoot.len() as i64;
    Ok(found.map(|(slot, steps)| (blocks_between(cycle, slot, to.slot), steps as i64 + extra)))
}

/// The slot and the steps at which the scout comes to the necklace of `target`.
fn watch<S: Limbs>(
    mut scout: Scout<S>,
    target: &Frame,
    limit: u64,
    proceed: &mut dyn FnMut() -> bool,
) -> Result<Option<(usize, u64)>, Error> {
    let mark = Mark::new(&target.tree);
    while scout.steps <= limit {
        check(proceed)?;
        if scout.watch(&mark) {
            return Ok(Some((scout.slot, scout.steps)));
        }
    }
    Ok(None)
}
