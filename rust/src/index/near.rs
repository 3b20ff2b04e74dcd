//! Positions that are found by walking.

use super::{MAX_CUT_N, blocks_between, check};
use crate::construction::{Frame, LEAST_GLUED_N};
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
    if let Some(size) = cycle.size().filter(|_| cycle.n() < LEAST_GLUED_N) {
        return after(cycle, size - steps % size, backend, proceed);
    }
    let (lead, frame) = cycle.inner().settle(cycle.start_vertex());
    let steps = steps.saturating_add(lead.len() as u64);
    let (frame, gone) = if cycle.n() <= MAX_CUT_N {
        retreat(Scout::<[u64; 1]>::backward(cycle.inner(), &frame, backend), steps, proceed)?
    } else {
        retreat(Scout::<Box<[u64]>>::backward(cycle.inner(), &frame, backend), steps, proceed)?
    };
    after(&cycle.with_start(cycle.combination_of(&frame.vertex()))?, gone - steps, backend, proceed)
}

/// Goes back to the beginning of a leg, at least `steps` away, and says how far that was.
fn retreat<S: Limbs>(
    mut scout: Scout<S>,
    steps: u64,
    proceed: &mut dyn FnMut() -> bool,
) -> Result<(Frame, u64), Error> {
    while scout.steps < steps {
        check(proceed)?;
        scout.retreat();
    }
    Ok((scout.frame(), scout.steps))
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
    let vertex = cycle.vertex_of(target)?;
    if cycle.n() < LEAST_GLUED_N {
        let walk =
            std::iter::successors(Some(cycle.start().clone()), |at| cycle.successor(at).ok());
        return Ok(Some((0, walk.take_while(|at| at != target).count() as i64)));
    }
    let (lead, from) = cycle.inner().settle(cycle.start_vertex());
    let (overshoot, to) = cycle.inner().settle(vertex);
    let limit = limit.saturating_add(overshoot.len() as u64);
    let found = if from.tree == to.tree {
        Some((from.slot, 0))
    } else if cycle.n() <= MAX_CUT_N {
        watch(Scout::<[u64; 1]>::forward(cycle.inner(), &from, backend), &to, limit, proceed)?
    } else {
        watch(Scout::<Box<[u64]>>::forward(cycle.inner(), &from, backend), &to, limit, proceed)?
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
