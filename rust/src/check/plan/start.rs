//! What a stated start may mean.

use super::form::{read_mask, read_subset};
use crate::check::bits::{MASK_N, to_combination};
use crate::check::table::prose::{Statement, Topic};

/// The bits that a statement may mean at this n. Those that are written as bits have any weight.
pub fn meanings(statement: &Statement, n: usize) -> Vec<Vec<u8>> {
    let (values, width) = (&statement.values, 2 * n + 2);
    if statement.is_bits() {
        let bits = Vec::from_iter(values.iter().map(|&bit| bit as u8));
        let has_width = (bits.len() - 1) / 2 == n;
        // The first flips may not show all of n.
        let is_wider_start = bits.len() > width && to_combination(&bits).is_some();
        let is_meant = has_width || is_wider_start || statement.topic == Topic::Start;
        return Vec::from_iter(is_meant.then_some(bits));
    }
    let is_lower_vertex = values.len() == n && n > 1;
    let meaning = |base| {
        let mut bits = vec![0; width - usize::from(is_lower_vertex)];
        let is_mask = values.len() == 1 && n <= MASK_N;
        let outcome = if is_mask {
            read_mask(values[0], &mut bits)
        } else {
            read_subset(values.iter().copied(), base, &mut bits)
        };
        outcome.ok().and_then(|()| to_combination(&bits))
    };
    [0, 1].into_iter().filter_map(meaning).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_set_may_count_from_zero_or_one() {
        let of = |values: &[u64]| {
            meanings(&Statement { topic: Topic::List, line: 1, values: values.into() }, 1)
        };
        assert_eq!(of(&[1, 3]), [[0, 1, 0, 1], [1, 0, 1, 0]]);
        assert_eq!(of(&[0, 3]), [[1, 0, 0, 1]]);
        assert!(of(&[1, 0, 0, 0, 0, 0]).is_empty());
    }
}
