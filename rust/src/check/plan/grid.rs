//! Some columns of the first rows, and the measures that rules take of them.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::check::table::number::{NO_VALUE, is_bit_string, is_bits};
use crate::check::table::row::{Cell, Row};
use crate::check::tally::{commonest, most};

/// So many rows, or cells, settle what holds for most. Counts and alphabets take all.
pub const GLANCE: usize = 256;

/// Some cells of one row.
#[derive(Clone, Copy, Debug)]
pub struct Strip<'a> {
    pub row: &'a Row,
    pub cells: &'a [Cell],
}

impl<'a> Strip<'a> {
    pub fn len(self) -> usize {
        self.cells.len()
    }

    pub fn values(self) -> impl Iterator<Item = u64> + Clone + use<'a> {
        self.cells.iter().map(|cell| cell.value)
    }

    pub fn texts(self) -> impl Iterator<Item = &'a [u8]> + Clone + use<'a> {
        self.cells.iter().map(move |cell| self.row.text_of(cell))
    }
}

#[derive(Clone, Debug)]
pub struct Grid<'a> {
    pub strips: Vec<Strip<'a>>,
    /// Whether these are all rows of the listing, so that counts mean something.
    pub is_whole: bool,
    /// The cells of most rows.
    pub width: usize,
}

impl<'a> Grid<'a> {
    pub fn of(rows: &'a [Row], is_whole: bool) -> Self {
        Self::new(rows.iter().map(|row| Strip { row, cells: &row.cells }).collect(), is_whole)
    }

    fn new(strips: Vec<Strip<'a>>, is_whole: bool) -> Self {
        // Of two widths that are equally common, the first row's is the more likely to be odd.
        let widths = strips.iter().map(|strip| strip.len()).filter(|&width| width > 0);
        let skipped = usize::from(widths.clone().nth(2).is_some());
        let width = commonest(widths.skip(skipped)).unwrap_or(0);
        Self { strips, is_whole, width }
    }

    /// Each row without so many cells at its left and at its right.
    pub fn trim(&self, before: usize, after: usize) -> Self {
        let trim = |strip: &Strip<'a>| {
            let cells = strip.cells.get(before..strip.len().saturating_sub(after));
            Strip { cells: cells.unwrap_or_default(), ..*strip }
        };
        Self::new(self.strips.iter().map(trim).collect(), self.is_whole)
    }

    /// These columns of each row. A row that lacks them gives an empty strip.
    pub fn columns(&self, places: Range<usize>) -> Self {
        let select = |strip: &Strip<'a>| Strip {
            cells: strip.cells.get(places.clone()).unwrap_or_default(),
            ..*strip
        };
        Self::new(self.strips.iter().map(select).collect(), self.is_whole)
    }

    pub fn column(&self, place: usize) -> Self {
        self.columns(place..place + 1)
    }

    /// The last cell of each row, however wide that is.
    pub fn last_column(&self) -> Self {
        let last = |strip: &Strip<'a>| Strip {
            cells: &strip.cells[strip.len().saturating_sub(1)..],
            ..*strip
        };
        Self::new(self.strips.iter().map(last).collect(), self.is_whole)
    }

    pub fn height(&self) -> usize {
        self.strips.len()
    }

    /// The n that the number of rows tells, if these are all.
    pub fn n_by_rows(&self, n_of: impl Fn(usize) -> Option<usize>) -> Option<usize> {
        n_of(self.height()).filter(|_| self.is_whole)
    }

    /// The first row of the usual width.
    pub fn usual(&self) -> Strip<'a> {
        *self.strips.iter().find(|strip| strip.len() == self.width).unwrap_or(&self.strips[0])
    }

    pub fn values(&self) -> impl Iterator<Item = u64> + Clone {
        self.strips.iter().flat_map(|strip| strip.values())
    }

    pub fn texts(&self) -> impl Iterator<Item = &'a [u8]> + Clone {
        self.strips.iter().flat_map(|strip| strip.texts())
    }

    pub fn alphabet(&self) -> Alphabet {
        Alphabet::of(self.values())
    }

    /// The values of the first rows.
    pub fn lists(&self) -> Vec<Vec<u64>> {
        self.strips.iter().take(GLANCE).map(|strip| strip.values().collect()).collect()
    }

    /// Whether most rows are one or two cells wider or narrower than the row before. Vertices as
    /// sets are, and so are sets with the swapped element in the wrong rows.
    pub fn is_ragged(&self) -> bool {
        most(
            self.strips
                .windows(2)
                .map(|pair| (1..=2).contains(&pair[0].len().abs_diff(pair[1].len()))),
        )
    }

    /// Whether more rows have another width than the first and the last, which may lack a flip.
    pub fn has_several_widths(&self) -> bool {
        self.strips.iter().filter(|strip| strip.len() != self.width).count() > 2
    }

    pub fn is_constant(&self) -> bool {
        self.height() > 1 && self.alphabet().distinct() == 1
    }

    /// Whether strings of bits outnumber all cells of other digits, and the short cells too.
    pub fn has_bit_strings(&self) -> bool {
        let count = |is: fn(&[u8]) -> bool| self.texts().take(GLANCE).filter(|it| is(it)).count();
        let (strings, others) = (count(is_bit_string), count(|text| !is_bits(text)));
        // Without leading zeros, half of the vertices at n = 1 are shorter than a string.
        let single_digits = count(|text| text.len() == 1);
        // One string beside a small number is more likely the start of flips.
        strings > others && (single_digits == 0 || (strings > 1 && strings >= single_digits))
    }

    pub fn has_bit_rows(&self) -> bool {
        most(self.strips.iter().take(GLANCE).map(|strip| strip.values().all(|value| value <= 1)))
    }
}

/// The whole numbers among some cells, with how often each comes.
#[derive(Clone, Debug, Default)]
pub struct Alphabet {
    counts: BTreeMap<u64, usize>,
}

impl Alphabet {
    pub fn of(values: impl Iterator<Item = u64>) -> Self {
        // Nearly all values are small, and a table counts those much faster than a map.
        const MAX_SMALL: u64 = 1 << 16;
        let (mut small, mut large) = (Vec::new(), BTreeMap::new());
        for value in values.filter(|&value| value != NO_VALUE) {
            if value > MAX_SMALL {
                *large.entry(value).or_default() += 1;
                continue;
            } else if small.len() <= value as usize {
                small.resize(value as usize + 1, 0);
            }
            small[value as usize] += 1;
        }
        let counts = (0..).zip(small).filter(|&(_, count)| count > 0).chain(large).collect();
        Self { counts }
    }

    /// The values that come more than once, which leaves out a stray one.
    pub fn recurring(&self) -> Self {
        let recurring = self.counts.iter().filter(|(_, count)| **count > 1);
        Self { counts: recurring.map(|(&value, &count)| (value, count)).collect() }
    }

    pub fn count(&self, value: u64) -> usize {
        self.counts.get(&value).copied().unwrap_or(0)
    }

    pub fn distinct(&self) -> usize {
        self.counts.len()
    }

    pub fn least(&self) -> u64 {
        self.counts.first_key_value().map_or(0, |(&value, _)| value)
    }

    pub fn greatest(&self) -> u64 {
        self.counts.last_key_value().map_or(0, |(&value, _)| value)
    }

    /// Whether every number from the least to the greatest is there.
    pub fn has_no_gaps(&self) -> bool {
        self.greatest() - self.least() + 1 == self.distinct() as u64
    }

    /// Whether the values that recur are the 2n+1 positions of some n, from 0 or 1.
    pub fn is_of_positions(&self) -> bool {
        let recurring = self.recurring();
        let count = recurring.distinct();
        recurring.least() <= 1 && recurring.has_no_gaps() && count > 1 && count % 2 == 1
    }

    /// Whether most cells hold no more than this.
    pub fn is_mostly_within(&self, greatest: usize) -> bool {
        let within: usize = self.counts.range(..=greatest as u64).map(|(_, count)| count).sum();
        2 * within > self.counts.values().sum()
    }
}

pub fn is_ascending(list: &[u64]) -> bool {
    list.is_sorted_by(|a, b| a < b)
}

/// Whether no value comes twice.
pub fn is_set(list: &[u64]) -> bool {
    is_ascending(&sorted(list))
}

fn sorted(list: &[u64]) -> Vec<u64> {
    let mut sorted = list.to_vec();
    sorted.sort_unstable();
    sorted
}

/// Whether two sets differ by one element that is exchanged, added or removed.
pub fn are_near_sets(a: &[u64], b: &[u64]) -> bool {
    let (a, b) = (sorted(a), sorted(b));
    let shared = a.iter().filter(|value| b.binary_search(value).is_ok()).count();
    is_ascending(&a) && is_ascending(&b) && shared + 1 == a.len().max(b.len())
}

/// Whether two rows of bits differ in no more places than a swap changes.
pub fn are_near_bits(a: &[u64], b: &[u64]) -> bool {
    a.len() == b.len() && a.iter().zip(b).filter(|(a, b)| a != b).count() <= 2
}

/// For each list and the next, whether they are near.
pub fn neighbours(
    lists: &[Vec<u64>],
    are_near: fn(&[u64], &[u64]) -> bool,
) -> impl Iterator<Item = bool> + Clone {
    lists.windows(2).map(move |pair| are_near(&pair[0], &pair[1]))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn near_sets_differ_by_one_element() {
        assert!(are_near_sets(&[0, 4, 5], &[5, 3, 4]) && are_near_sets(&[4, 5], &[3, 4, 5]));
        assert!(!are_near_sets(&[0, 4], &[0, 4]) && !are_near_sets(&[0, 4, 5], &[1, 3, 5]));
        assert!(!are_near_sets(&[4, 4, 5], &[3, 4, 5]));
    }

    #[test]
    fn positions_are_an_odd_range_from_zero_or_one() {
        let are_positions = |values: &[u64]| Alphabet::of(values.repeat(2).into_iter().chain([99]));
        assert!(are_positions(&[1, 2, 3]).is_of_positions());
        for values in [&[0, 1, 2, 3][..], &[2, 3, 4], &[1, 2, 4], &[1]] {
            assert!(!are_positions(values).is_of_positions(), "{values:?}");
        }
    }
}
