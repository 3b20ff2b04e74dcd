//! How well a reading explains rows: the bits that it saves on writing out their digits.
//!
//! A sound step tells one of n+1 flips, a combination on its own about 2n bits, and what is no
//! item saves nothing. Which of these each item is must be told too, and so must the reading.

use std::{f64::consts::LOG2_10, hash::BuildHasher, mem::replace, rc::Rc};

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::form::Code;
use super::reading::{Item, Reading};
use super::row::{Cell, Row};
use crate::check::{MAX_N, bits::weight};

#[derive(Default)]
pub struct Score {
    pub saved: f64,
    /// The items that a sound step leads to, those that are merely new, and the others.
    pub sound: u64,
    pub new: u64,
    pub bad: u64,
}

impl Score {
    pub fn items(&self) -> u64 {
        self.sound + self.new + self.bad
    }
}

/// The bits of the digits in these cells.
pub fn raw(cells: &[Cell]) -> f64 {
    LOG2_10 * f64::from(cells.iter().map(|cell| cell.to - cell.from).sum::<u32>())
}

/// The bits that tell a sequence of kinds with these counts.
pub fn surprise(counts: &[u64]) -> f64 {
    let log_factorial = |&count: &u64| (2..=count).map(|k| (k as f64).log2()).sum::<f64>();
    log_factorial(&(counts.iter().sum::<u64>() + 1)) - counts.iter().map(log_factorial).sum::<f64>()
}

/// The bits that name a reading; the plainer, the fewer.
fn price(Reading { shape, edges, is_regrouped, .. }: &Reading, given: Option<usize>) -> f64 {
    let form = match shape.code {
        Code::Subsets(_) if shape.vertices => 4,
        Code::Strings(false) | Code::Bits | Code::Flips | Code::Subsets(0) => 0,
        Code::Strings(true) | Code::Subsets(_) | Code::Pairs(0, true) => 1,
        Code::Masks | Code::Pairs(..) => 6,
        Code::Digits => 9,
        Code::Words(_) => 14,
    };
    let is_other = !shape.is_steps() && given.is_some_and(|n| n != shape.n);
    let twists = [shape.mirrored, *edges, *is_regrouped, is_other, is_other].map(usize::from);
    (form + (2 * shape.n + 4) * twists.iter().sum::<usize>()) as f64
}

/// A step between combinations is sound if it is a star transposition. Flips set and clear a bit
/// by turns, so a position comes back soundly after an odd number of steps, but not after one.
pub fn walk(reading: &mut Reading, rows: &[Rc<Row>], given: Option<usize>) -> Score {
    let mut it = Score { saved: -price(reading, given), ..Score::default() };
    let (shape, ends, n) = (reading.shape, 1 + u64::from(reading.edges), reading.shape.n as f64);
    let (mut seen, mut has_start, mut last) = (FxHashMap::default(), false, None);
    let mut turns = |side: Option<bool>| side.is_none() || replace(&mut last, side) != side;
    let are_bare = 2 * rows.iter().filter(|row| row.key.is_empty()).count() >= rows.len();
    for (place, row) in rows.iter().enumerate() {
        // What stands among words, unlike the other items, could as well be a stated start.
        let is_lone = rows.len() == 1 && row.len() <= shape.width() && !shape.is_steps();
        let is_odd = !row.key.is_empty() && (are_bare || is_lone);
        let most = if is_lone { 0.0 } else { 2.0 * n + 2.0 };
        it.saved -= if is_odd || is_lone && shape.takes_row() { 2.5 } else { 0.0 };
        let take = |item: Item, cells: &[Cell]| {
            let is_digit = shape.code == Code::Digits && matches!(item, Item::Flip(..));
            let (raw, size) = (if is_digit { LOG2_10 } else { raw(cells) }, cells.len() as f64);
            let at = it.items();
            let (count, bits) = match item {
                Item::Link => (&mut 0, 0.0),
                Item::Start(_) if replace(&mut has_start, true) => (&mut 0, 1.5 * raw),
                Item::Start(text) => (&mut 0, text.len() as f64),
                Item::Bits(bits, flip) => {
                    let is_new = seen.insert(FxBuildHasher.hash_one(bits), at).is_none();
                    let turns = turns(shape.vertices.then_some(bits[0] == 0));
                    match (weight(bits) == shape.n + 1 && turns, flip) {
                        (true, Some(_)) => (&mut it.sound, (n + 1.0).log2()),
                        (true, None) if is_new => (&mut it.new, 2.0 * n),
                        _ => (&mut it.bad, (2.0 * n + 3.0) * ends as f64),
                    }
                }
                Item::Flip(flip, removes) if flip <= 2 * given.unwrap_or(MAX_N) as u64 + 1 => {
                    let known = (seen.len().max(4) as f64 / 2.0).log2();
                    match (seen.insert(flip, at).map(|old| at - old), turns(removes)) {
                        (None, true) => (&mut it.new, (flip as f64 + 2.0).log2() + 0.5),
                        (Some(gap @ 3..), true) if gap % 2 == 1 => (&mut it.sound, known),
                        _ => (&mut it.bad, known + 1.0),
                    }
                }
                _ => (&mut it.bad, raw + size + 4.0),
            };
            *count += 1;
            it.saved += if is_odd { raw.min(most) - bits } else { raw - bits };
            // The order of a subset's elements must be told too, unless they are sorted.
            if matches!(shape.code, Code::Subsets(_)) && !cells.is_sorted_by_key(|it| it.value) {
                it.saved -= size * (size / 2.0).log2() + 1.0;
            }
            Ok(it.bad <= 2 * (it.sound + it.new) + 12)
        };
        // Once most items are bad, the rest are taken to be.
        if !reading.read(row, take).unwrap_or(false) {
            it.saved -= rows[place..].iter().map(|row| row.len()).sum::<usize>() as f64;
            break;
        }
    }
    // Among flips, being new is told with the position.
    let new = if shape.is_steps() { 0 } else { it.new };
    it.saved -= surprise(&[it.sound + it.new - new, new, it.bad]);
    it.saved += reading.sides.iter().map(|side| side.saving()).sum::<f64>();
    it
}
