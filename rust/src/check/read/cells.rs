//! The first rows as a table, and counts over it.
//!
//! The listing may be wrong, so every test of a table asks what most of it is like.

use std::collections::{HashMap, HashSet};

use super::row::Row;

#[derive(Clone, Copy)]
pub struct Cell<'a> {
    pub value: u64,
    pub digits: &'a [u8],
}

pub type Table<'a> = [Vec<Cell<'a>>];

/// Whether at least two thirds of the items pass the test, and there are any.
pub fn most<T>(items: impl IntoIterator<Item = T>, test: impl Fn(T) -> bool) -> bool {
    share(items, test) >= 0.66
}

pub fn share<T>(items: impl IntoIterator<Item = T>, test: impl Fn(T) -> bool) -> f64 {
    let count = |(passed, all), item| (passed + u32::from(test(item)), all + 1);
    let (passed, all) = items.into_iter().fold((0, 0), count);
    f64::from(passed) / f64::from(all.max(1u32))
}

/// The commonest value; of several, the one that comes first.
pub fn mode(values: impl Iterator<Item = usize> + Clone) -> usize {
    let mut counts = HashMap::new();
    values.clone().for_each(|value| *counts.entry(value).or_insert(0usize) += 1);
    values.min_by_key(|value| std::cmp::Reverse(counts[value])).unwrap_or(0)
}

pub fn distinct(cells: &[Cell]) -> usize {
    cells.iter().map(|cell| cell.value).collect::<HashSet<_>>().len()
}

pub fn bit_values(digits: &[u8]) -> Vec<u8> {
    digits.iter().map(|digit| digit - b'0').collect()
}

pub fn table(rows: &[Row]) -> Vec<Vec<Cell<'_>>> {
    fn cells(row: &Row) -> Vec<Cell<'_>> {
        let fields = row.fields.iter();
        fields.map(|field| Cell { value: field.value, digits: row.digits_of(field) }).collect()
    }
    rows.iter().map(cells).collect()
}

pub fn values<'a>(cells: &'a [Cell]) -> impl Iterator<Item = u64> + Clone + 'a {
    cells.iter().map(|cell| cell.value)
}

pub fn distinct_texts(cells: &[Cell]) -> usize {
    cells.iter().map(|cell| cell.digits).collect::<HashSet<_>>().len()
}
