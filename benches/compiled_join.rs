//! The join of `numpy_join.py` as compiled loops, for 32 items. Each gives a score, and no position.

use std::ops::{Add, Sub};

/// The items in the front half, and in the back half.
const HALF: usize = 16;

/// The back subsets that are scored side by side. Their running results fit the vector registers.
const TILE: usize = 32;

pub trait Number: Copy + Default + PartialOrd + Add<Output = Self> + Sub<Output = Self> {
    const MAX: Self;

    fn abs(self) -> Self;
}

macro_rules! numbers {
    ($($number:ty),*) => {$(
        impl Number for $number {
            const MAX: Self = Self::MAX;

            #[inline(always)]
            fn abs(self) -> Self {
                self.abs()
            }
        }
    )*};
}

numbers!(i16, i32, f64);

#[inline(always)]
fn lesser<T: Number>(a: T, b: T) -> T {
    if a < b { a } else { b }
}

#[inline(always)]
fn greater<T: Number>(a: T, b: T) -> T {
    if a > b { a } else { b }
}

/// Masks for the front and the back, of which every pair is a half that holds item 0.
fn subsets() -> impl Iterator<Item = (Vec<usize>, Vec<usize>)> {
    let mut by_size = vec![Vec::new(); HALF + 1];
    (0..1_usize << HALF).for_each(|mask| by_size[mask.count_ones() as usize].push(mask));
    (1..=HALF).map(move |size| {
        let fronts = by_size[size].iter().copied().filter(|mask| mask % 2 == 1);
        (fronts.collect(), by_size[HALF - size].clone())
    })
}

/// A value for each mask of `HALF` bits, from that of the mask without its lowest bit.
fn tabulate<T: Number>(empty: T, gain: impl Fn(usize, usize) -> T) -> Vec<T> {
    let mut table = vec![empty; 1 << HALF];
    for mask in 1..table.len() {
        let rest = mask & (mask - 1);
        table[mask] = table[rest] + gain(mask.trailing_zeros() as usize, rest);
    }
    table
}

/// The last tile is filled up with repeats.
fn tile_of<T: Number>(masks: &[usize], value: impl Fn(usize) -> T) -> [T; TILE] {
    std::array::from_fn(|lane| value(masks[lane.min(masks.len() - 1)]))
}

/// Folds the gaps of each tile into one value for each lane, and gives `finish` those of true splits.
#[inline(always)]
pub fn fold_gaps<T: Number, R: Copy>(
    weights: &[T],
    start: R,
    fold: impl Fn(R, T) -> R,
    mut finish: impl FnMut(R),
) {
    let (columns, zero) = (weights.len() / (2 * HALF), T::default());
    let differences = |first: usize| -> Vec<Vec<T>> {
        let table = |column: usize| {
            let weight = |item: usize| weights[(first + item) * columns + column];
            let empty = (0..HALF).fold(zero, |total, item| total - weight(item));
            tabulate(empty, |item, _| weight(item) + weight(item))
        };
        (0..columns).map(table).collect()
    };
    let (front, back) = (differences(0), differences(HALF));
    for (fronts, backs) in subsets() {
        let rows: Vec<T> =
            fronts.iter().flat_map(|&mask| front.iter().map(move |it| it[mask])).collect();
        for masks in backs.chunks(TILE) {
            let tiles: Vec<_> =
                back.iter().map(|table| tile_of(masks, |mask| table[mask])).collect();
            let mut results = [start; TILE];
            for row in rows.chunks_exact(columns) {
                let mut gaps = [zero; TILE];
                for (&difference, tile) in row.iter().zip(&tiles) {
                    for lane in 0..TILE {
                        gaps[lane] = greater(gaps[lane], (difference + tile[lane]).abs());
                    }
                }
                for lane in 0..TILE {
                    results[lane] = fold(results[lane], gaps[lane]);
                }
            }
            results[..masks.len()].iter().copied().for_each(&mut finish);
        }
    }
}

#[inline(always)]
pub fn least_gap<T: Number>(weights: &[T]) -> T {
    let mut least = T::MAX;
    fold_gaps(weights, T::MAX, lesser, |gap| least = lesser(least, gap));
    least
}

/// For a tile of back subsets, the edges to a front subset are looked up a byte at a time.
#[inline(always)]
pub fn least_cut<T: Number>(matrix: &[[T; 2 * HALF]; 2 * HALF]) -> T {
    let zero = T::default();
    let twice_to = |item: usize, mask: usize, first: usize| {
        let edges =
            (0..HALF).filter(|bit| mask >> bit & 1 == 1).map(|bit| matrix[item][first + bit]);
        edges.fold(zero, |total, edge| total + edge + edge)
    };
    let degrees = matrix.map(|row| row.into_iter().fold(zero, T::add));
    let [front, back] = [0, HALF].map(|first| {
        tabulate(zero, |item, rest| degrees[first + item] - twice_to(first + item, rest, first))
    });
    let across: Vec<Vec<T>> = (0..HALF)
        .map(|item| tabulate(zero, |bit, _| matrix[item][HALF + bit] + matrix[item][HALF + bit]))
        .collect();

    let (mut least, mut by_byte) = ([T::MAX; TILE], [[[zero; TILE]; 256]; 2]);
    for (fronts, backs) in subsets() {
        let fronts: Vec<_> = fronts.iter().map(|&mask| (mask as u16, front[mask])).collect();
        for masks in backs.chunks(TILE) {
            by_byte[0][0] = tile_of(masks, |mask| back[mask]);
            for item in 0..HALF {
                let (edges, bit) = (tile_of(masks, |mask| across[item][mask]), 1 << (item % 8));
                let (without, with) = by_byte[item / 8].split_at_mut(bit);
                for (with, without) in with.iter_mut().zip(&*without) {
                    for lane in 0..TILE {
                        with[lane] = without[lane] - edges[lane];
                    }
                }
            }
            for &(mask, cut) in &fronts {
                let [low, high] = mask.to_le_bytes().map(usize::from);
                for lane in 0..TILE {
                    least[lane] =
                        lesser(least[lane], cut + by_byte[0][low][lane] + by_byte[1][high][lane]);
                }
            }
        }
    }
    least.into_iter().fold(T::MAX, lesser)
}
