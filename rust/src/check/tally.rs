//! Majorities. Rules ask what holds for most rows, so that a few wrong ones do not sway them.

use std::hash::Hash;

use rustc_hash::FxHashMap;

/// Whether more than half of these are true.
pub fn most(facts: impl IntoIterator<Item = bool>) -> bool {
    facts.into_iter().map(|fact| if fact { 1 } else { -1 }).sum::<i64>() > 0
}

/// The commonest value; of several, the one that comes first.
pub fn commonest<T: Copy + Eq + Hash>(values: impl Iterator<Item = T> + Clone) -> Option<T> {
    let mut counts = FxHashMap::<T, usize>::default();
    values.clone().for_each(|value| *counts.entry(value).or_default() += 1);
    values.min_by_key(|value| std::cmp::Reverse(counts[value]))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn half_is_not_most_and_a_tie_goes_to_the_first() {
        assert!(most([true, false, true]) && !most([true, false]) && !most([]));
        assert_eq!(commonest([3, 1, 1, 3, 2].into_iter()), Some(3));
    }
}
