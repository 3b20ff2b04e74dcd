//! How well a reading explains rows: the bits that it saves on writing out their digits.
//!
//! A sound step tells one of n+1 flips, a combination on its own about 2n bits, and what is no
//! item saves nothing. Which of these each item is must be told too, and so must the reading.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::form::Code;
use super::reading::{Item, Reading};
use super::row::{Cell, Row};
use crate::check::MAX_N;
use crate::check::bits::weight;

/// Once bad items outnumber twice the others by so many, the rest is taken to be no items.
const PATIENCE: u64 = 12;
/// The kinds of item: one that a sound step leads to, one that is merely new, and any other.
pub const SOUND: usize = 0;
pub const NEW: usize = 1;
pub const BAD: usize = 2;

/// The bits of the digits in these cells.
pub fn raw(cells: &[Cell]) -> f64 {
    std::f64::consts::LOG2_10 * f64::from(cells.iter().map(|cell| cell.to - cell.from).sum::<u32>())
}

/// The bits that tell a sequence of kinds with these counts.
pub fn surprise(counts: &[u64]) -> f64 {
    let log_factorial = |count: u64| (2..=count).map(|k| (k as f64).log2()).sum::<f64>();
    let total = counts.iter().sum::<u64>();
    log_factorial(total + 1) - counts.iter().map(|&count| log_factorial(count)).sum::<f64>()
}

/// The bits that name a reading; the plainer, the fewer.
fn price(reading: &Reading, given: Option<usize>) -> usize {
    let shape = reading.shape;
    let form = match shape.code {
        Code::Subsets(_) if shape.vertices => 4,
        Code::Strings(false) | Code::Bits | Code::Flips(_) | Code::Subsets(0) => 0,
        Code::Strings(true) | Code::Subsets(_) | Code::Pairs(0, true) => 1,
        Code::Pairs(..) => 5,
        Code::Masks => 6,
        Code::Digits => 9,
        Code::Words(_) => 14,
    };
    let is_other = !shape.is_steps() && given.is_some_and(|n| n != shape.n);
    let twists = [shape.mirrored, reading.edges, reading.is_regrouped, is_other, is_other];
    form + (2 * shape.n + 4) * twists.iter().filter(|&&twist| twist).count()
}

/// Walk the rows, and give the bits saved and the count of each kind of item.
///
/// A step between combinations is sound if it is a star transposition. Flips set and clear a bit
/// by turns, so a position comes back soundly after an odd number of steps, but not after one.
pub fn saving(reading: &mut Reading, rows: &[&Row], given: Option<usize>) -> (f64, [u64; 3]) {
    let (shape, mut counts, mut seen) = (reading.shape, [0; 3], FxHashMap::default());
    let (n, mut saved, mut turn) = (shape.n as f64, 0.0, None);
    let ends = 1.0 + f64::from(reading.edges);
    let are_bare = 2 * rows.iter().filter(|row| row.key.is_empty()).count() >= rows.len();
    for (place, row) in rows.iter().enumerate() {
        // What stands among words, unlike the other items, could as well be a stated start.
        let is_heading = !row.key.is_empty()
            && (are_bare || rows.len() == 1 && row.cells.len() <= shape.width());
        saved -= if is_heading || rows.len() == 1 && shape.takes_row() { 2.5 } else { 0.0 };
        let take = |item: Item, cells: &[Cell]| {
            let (at, size, mut raw) = (counts.iter().sum::<u64>(), cells.len() as f64, raw(cells));
            let mut turns =
                |side| Option::is_none(&side) || std::mem::replace(&mut turn, side) != side;
            if shape.code == Code::Digits && !matches!(item, Item::Start(_)) {
                raw /= row.text_of(&cells[0]).len() as f64;
            }
            let (kind, bits) = match item {
                Item::Link => (None, 0.0),
                // Only one start is cheap.
                Item::Start(text) if seen.insert(u64::MAX, 0).is_none() => {
                    (None, text.len() as f64)
                }
                Item::Start(_) => (None, raw + 2.0),
                Item::Bits(bits, flip) => {
                    let is_new = seen.insert(FxBuildHasher.hash_one(bits), at).is_none();
                    let turns = turns(shape.vertices.then_some(bits[0] == 0));
                    match (weight(bits) == shape.n + 1 && turns, flip) {
                        (true, Some(_)) => (Some(SOUND), (n + 1.0).log2()),
                        (true, None) if is_new => (Some(NEW), 2.0 * n),
                        _ => (Some(BAD), (2.0 * n + 3.0) * ends),
                    }
                }
                Item::Flip(flip, removes) if flip <= 2 * given.unwrap_or(MAX_N) as u64 + 1 => {
                    let known = (seen.len().max(4) as f64 / 2.0).log2();
                    match (seen.insert(flip, at).map(|old| at - old), turns(removes)) {
                        (None, true) => (Some(NEW), (flip as f64 + 2.0).log2() + 0.5),
                        (Some(gap @ 3..), true) if gap % 2 == 1 => (Some(SOUND), known),
                        _ => (Some(BAD), known + 1.0),
                    }
                }
                _ => (Some(BAD), raw + size + 4.0),
            };
            // The order of a subset's elements must be told too, unless they are sorted.
            if matches!(shape.code, Code::Subsets(_)) && !cells.is_sorted_by_key(|cell| cell.value)
            {
                saved -= size * (size / 2.0).log2() + 1.0;
            }
            saved += (if is_heading { raw.min(2.0 * n + 2.0) } else { raw }) - bits;
            kind.into_iter().for_each(|kind| counts[kind] += 1);
            Ok(counts[BAD] <= 2 * (counts[SOUND] + counts[NEW]) + PATIENCE)
        };
        if !reading.read(row, take).unwrap_or(false) {
            saved -= rows[place..].iter().map(|row| row.cells.len()).sum::<usize>() as f64;
            break;
        }
    }
    let sides = reading.sides.iter().map(|side| side.saving()).sum::<f64>();
    // Among flips, being new is told with the position.
    let told =
        if shape.is_steps() { [counts[SOUND] + counts[NEW], 0, counts[BAD]] } else { counts };
    (saved + sides - surprise(&told) - price(reading, given) as f64, counts)
}
