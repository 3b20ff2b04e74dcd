//! The first rows of an input, from which its plan is made.

use crate::check::bits::{block_size, cycle_size};
use crate::check::error::Result;
use crate::check::table::row::Row;
use crate::check::table::{MAX_N_BY_COLUMNS, Source};

/// Enough for a whole cycle at n = 6. The fuzzer's short inputs must get past the sample too.
const SAMPLE_ROWS: usize = if cfg!(fuzzing) { 32 } else { 1 << 12 };
/// Wide rows end the sample sooner, which bounds its memory.
const SAMPLE_CELLS: usize = 1 << 16;
/// So many rows show a shape, however wide they are.
const MIN_ROWS: usize = 3;
/// A long word or string takes the memory of a cell for so many of its bytes.
const BYTES_PER_CELL: usize = 64;

#[derive(Debug)]
pub struct Sample {
    pub rows: Vec<Row>,
    /// Whether the input ends with these rows.
    pub is_whole: bool,
}

pub fn sample(source: &mut dyn Source) -> Result<Sample> {
    let (mut rows, mut row, mut cells) = (Vec::new(), Row::default(), 0);
    while source.next_row(&mut row)? {
        cells += row.len().max(row.text.len() / BYTES_PER_CELL);
        let is_large = cells >= SAMPLE_CELLS;
        let shows_shape = rows.len() + 1 >= MIN_ROWS || row.goes_on;
        let is_enough = is_large && shows_shape && !may_hold_columns(&row, rows.len());
        // A copy has no spare capacity, and the buffers serve the next row.
        rows.push(if is_large { std::mem::take(&mut row) } else { row.clone() });
        if is_enough || rows.len() > SAMPLE_ROWS {
            return Ok(Sample { rows, is_whole: false });
        }
    }
    Ok(Sample { rows, is_whole: true })
}

/// A few rows as long as a listing may hold it by columns, and must then be seen whole.
fn may_hold_columns(row: &Row, rows_before: usize) -> bool {
    // A title and a header may come first. A row may have a number, and an item too many or few.
    const SLACK: usize = 2;
    let is_near = |size: u64| size.abs_diff(row.len() as u64) <= SLACK as u64;
    let is_listing = |n| is_near(cycle_size(n)) || is_near(block_size(n));
    let is_low = rows_before < 2 * MAX_N_BY_COLUMNS + 2 + SLACK;
    is_low && !row.goes_on && (1..=MAX_N_BY_COLUMNS).any(is_listing)
}
