//! Random access with no preparation.

use super::{Table, after, before, distance};
use crate::{Backend, Combination, Cycle, Error};

/// The combination at this position of `cycle`, counted from its start.
///
/// Up to n = 24 this walks no further than the gaps of the [shipped table](Table::shipped). Above
/// that it walks from the nearest end of a block, however far that is.
///
/// ```
/// use middlelevels::index::{combination_at, position_of};
/// use middlelevels::{Backend, Cycle};
///
/// let (cycle, backend) = (Cycle::new(20)?, Backend::detect());
/// let found = combination_at(&cycle, 10_000_000_000, backend, &mut || true)?;
/// assert_eq!(position_of(&cycle, &found, backend, &mut || true)?, Some(10_000_000_000));
/// # Ok::<(), middlelevels::Error>(())
/// ```
pub fn combination_at(
    cycle: &Cycle,
    position: u64,
    backend: Backend,
    proceed: &mut dyn FnMut() -> bool,
) -> Result<Combination, Error> {
    let Some(block_size) = cycle.block_size() else {
        return after(cycle, position, backend, proceed);
    };
    let (blocks, ahead) = (position / block_size, position % block_size);
    let behind = block_size - ahead;
    if let Some(table) = Table::shipped(cycle.n())
        && ahead.min(behind) > table.spacing()
    {
        let origin = table.position(cycle, cycle.start(), backend, proceed)?;
        return table.combination(cycle, origin + position % table.size(), backend, proceed);
    }
    let (mut found, blocks) = if ahead <= behind {
        (after(cycle, ahead, backend, proceed)?, blocks)
    } else {
        (before(cycle, behind, backend, proceed)?, blocks + 1)
    };
    found.rotate((blocks % cycle.modulus() as u64) as usize * cycle.shift());
    Ok(found)
}

/// The position of `combination` in `cycle`: the inverse of [`combination_at`].
///
/// None above n = 24, where it takes a [`Table`] of one's own, or [`distance`].
pub fn position_of(
    cycle: &Cycle,
    combination: &Combination,
    backend: Backend,
    proceed: &mut dyn FnMut() -> bool,
) -> Result<Option<u64>, Error> {
    if cycle.n() < *super::SHIPPED.start() {
        let found = distance(cycle, combination, u64::MAX, backend, proceed)?;
        return Ok(found.map(|(_, steps)| steps.unsigned_abs()));
    }
    let Some(table) = Table::shipped(cycle.n()) else { return Ok(None) };
    let origin = table.position(cycle, cycle.start(), backend, proceed)?;
    let position = table.position(cycle, combination, backend, proceed)?;
    Ok(Some((position + table.size() - origin) % table.size()))
}
