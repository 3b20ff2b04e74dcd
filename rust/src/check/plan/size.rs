//! The n of a listing, and whether its items are vertices.
//!
//! The count speaks first: a listing with the length of a whole cycle has that cycle's n, if its
//! cells can be of that n at all. So a wrong listing is blamed at its own n. Otherwise the width
//! or the weight of most items decides.

use super::form::{Form, Spelling};
use super::grid::{Alphabet, GLANCE, Grid};
use super::hints::Hints;
use super::lengths::{is_cycle_size, n_of_block, n_of_combinations, n_of_flips, n_of_listing};
use super::rule::{Rule, Ruled};
use crate::check::bits::{MASK_N, block_size};
use crate::check::error::{Result, refuse};
use crate::check::options::MAX_N;
use crate::check::table::number::{NO_VALUE, digits, is_bit_string, is_bits, value};
use crate::check::tally::{commonest, most};
use crate::check::words::Cause;

/// The form of the items, with the rule behind its n.
pub fn sized(grid: &Grid<'_>, spelling: Spelling, hints: &Hints<'_>) -> Result<Ruled<Form>> {
    if spelling.is_steps() {
        let n = hints.n.map_or_else(|| n_of_steps(grid, spelling), |n| Rule::Named.gives(n));
        return Ok(n.rule.gives(Form::of_n(spelling, n.value)));
    }
    let count = if spelling.takes_row() { grid.height() } else { grid.values().count() };
    let whole_n = n_of_combinations(count).filter(|_| grid.is_whole);
    let width = match spelling {
        Spelling::Bits => Rule::Width.gives(grid.width),
        Spelling::Strings { lost_zeros } => width_of_strings(grid, lost_zeros, whole_n),
        Spelling::Masks => width_of_masks(grid, hints.n, whole_n),
        _ => width_of_sets(grid, spelling, hints.n, whole_n),
    };
    let form = Form::of_width(spelling, width.value);
    let line = grid.strips[0].row.line;
    match form.n {
        0 => refuse(line, Cause::TooFewBits),
        n if n > MASK_N && spelling == Spelling::Masks => {
            refuse(line, Cause::MaskTooWide { limit: MASK_N })
        }
        n if n > MAX_N => refuse(line, Cause::AboveLimit { n, limit: MAX_N }),
        _ => Ok(width.rule.gives(form)),
    }
}

/// Two neighbours together have as many ones as each has bits: n+1 each if they are combinations,
/// and n and n+1 if they are vertices.
pub fn width_by_weights(weights: impl Iterator<Item = usize>) -> usize {
    let weights = Vec::from_iter(weights.take(GLANCE));
    let sums = weights.windows(2).map(|two| two[0] + two[1]);
    commonest(sums).or(weights.first().map(|weight| 2 * weight)).unwrap_or(0)
}

/// The width of items at this n: that of vertices if the weights say so.
fn width_at(n: usize, by_weights: usize) -> usize {
    if by_weights == 2 * n + 1 { by_weights } else { 2 * n + 2 }
}

fn width_of_strings(grid: &Grid<'_>, lost_zeros: bool, whole_n: Option<usize>) -> Ruled<usize> {
    let strings = || grid.texts().filter(|text| is_bits(text));
    let usual = commonest(strings().map(<[u8]>::len)).unwrap_or(0);
    if !lost_zeros {
        return Rule::Width.gives(usual);
    }
    let longest = strings().map(<[u8]>::len).max().unwrap_or(0);
    if whole_n == Some(longest.saturating_sub(1) / 2) {
        return Rule::Count.gives(longest);
    }
    let ones = strings().map(|text| digits(text).sum::<u64>() as usize);
    Rule::Weight.gives(width_by_weights(ones).max(usual))
}

fn width_of_masks(grid: &Grid<'_>, given: Option<usize>, whole_n: Option<usize>) -> Ruled<usize> {
    let by_weights = width_by_ones(&Vec::from_iter(grid.values().take(GLANCE)));
    let fits = |&n: &usize| fit_width(grid, 2 * n + 2);
    match (given, whole_n.filter(fits)) {
        (Some(n), _) => Rule::Named.gives(width_at(n, by_weights)),
        (None, Some(n)) => Rule::Count.gives(width_at(n, by_weights)),
        (None, None) => Rule::Weight.gives(by_weights),
    }
}

/// The width of these masks by their weights.
pub fn width_by_ones(masks: &[u64]) -> usize {
    width_by_weights(masks.iter().map(|mask| mask.count_ones() as usize))
}

/// Whether all values but one, which may be a stray, have no more than so many bits.
pub fn fit_width(grid: &Grid<'_>, width: usize) -> bool {
    grid.values().filter(|mask| mask.checked_shr(width as u32).unwrap_or(0) > 0).count() <= 1
}

/// Twenty sets out of six elements are of n = 2, even if they have two and four elements by turns.
fn width_of_sets(
    grid: &Grid<'_>,
    spelling: Spelling,
    given: Option<usize>,
    whole_n: Option<usize>,
) -> Ruled<usize> {
    let (by_weights, elements) = if spelling.takes_row() {
        (width_by_weights(grid.strips.iter().map(|strip| strip.len())), grid.alphabet())
    } else {
        let elements = Alphabet::of(grid.texts().flat_map(digits));
        (width_by_weights(grid.texts().map(<[u8]>::len)), elements)
    };
    match (given, whole_n.filter(|n| elements.distinct() <= 2 * n + 2)) {
        (Some(n), _) => Rule::Named.gives(width_at(n, by_weights)),
        (None, Some(n)) => Rule::Count.gives(width_at(n, by_weights)),
        // Of two or three sets, one may have the wrong size by itself.
        (None, None) if by_weights % 2 == 1 && !grid.is_ragged() && spelling.takes_row() => {
            Rule::Width.gives(2 * grid.width)
        }
        (None, None) => Rule::Width.gives(by_weights),
    }
}

/// The flips that these cells spell, without any start or count among them.
pub fn flips(grid: &Grid<'_>, spelling: Spelling) -> Vec<u64> {
    let texts = grid.texts().filter(|text| !is_bit_string(text));
    match spelling {
        Spelling::DigitFlips => texts.flat_map(digits).collect(),
        Spelling::Pairs { pivot, .. } => {
            let others = grid.values().filter(|&value| value != pivot);
            others.map(|value| value.saturating_sub(u64::from(pivot == 1))).collect()
        }
        _ => texts.map(value).collect(),
    }
}

/// Twenty flips are of n = 2 if they name only five positions, or are five shifted copies of one
/// block. Ten are a block at n = 3 if they reach its last positions. Otherwise they may be the beginning of a larger n, and their range decides.
pub fn n_of_steps(grid: &Grid<'_>, spelling: Spelling) -> Ruled<usize> {
    let flips = flips(grid, spelling);
    let alphabet = Alphabet::of(flips.iter().copied());
    // They may all be one too high.
    let is_within =
        |n: usize| alphabet.greatest() <= 2 * n as u64 + 1 + u64::from(alphabet.has_no_gaps());
    let fits = |&n: &usize| {
        (is_within(n) && alphabet.distinct() <= 2 * n + 1) || are_shifted_blocks(&flips, n)
    };
    if let Some(n) = n_of_flips(flips.len()).filter(|_| grid.is_whole).filter(fits) {
        return Rule::Count.gives(n);
    }
    // Four flips are too few to tell a block that is one too high from a beginning at n = 3.
    let spans_block = |&n: &usize| {
        let top = alphabet.greatest() + u64::from(alphabet.count(0) > 0);
        let is_too_high = n > 2 && alphabet.least() == 2 && is_within(n);
        n > 1
            && ((2 * n as u64..=2 * n as u64 + 1).contains(&top)
                || (is_too_high && top > 2 * n as u64))
    };
    if let Some(n) = n_of_block(flips.len()).filter(|_| grid.is_whole).filter(spans_block) {
        return Rule::Count.gives(n);
    }
    let positions = flips.iter().copied().filter(|&it| it != NO_VALUE && !is_cycle_size(it));
    let by_range = (positions.max().unwrap_or(0) / 2).clamp(1, MAX_N as u64) as usize;
    // A small block may leave out its last positions.
    let by_count = n_of_listing(flips.len(), true).filter(|_| grid.is_whole);
    Rule::Range.gives(by_range.max(by_count.filter(|&n| n <= by_range + 1).unwrap_or(0)))
}

/// Whether the first block lies within this n, and most later flips are those of the block before
/// plus one shift, with or without the modulo.
pub fn are_shifted_blocks(flips: &[u64], n: usize) -> bool {
    let (block, positions) = (block_size(n) as usize, 2 * n as u64 + 1);
    let shift = |(early, late): (&u64, &u64)| {
        (late % positions + positions - early % positions) % positions
    };
    let shifts = flips.iter().zip(&flips[block..]).map(shift);
    let usual = commonest(shifts.clone());
    // So few flips as n = 1 has may be shifted copies by chance, unless no modulo hides the shift.
    let steps = Vec::from_iter(flips.iter().zip(&flips[block..]).map(|(a, b)| b.wrapping_sub(*a)));
    let is_evident = n > 1 || (flips.len() == 3 * block && steps.iter().all(|&it| it == steps[0]));
    let are_copies = most(shifts.map(|it| Some(it) == usual));
    flips[..block].iter().all(|&flip| flip <= positions) && are_copies && is_evident
}

/// The n that the flips reach more than once, below which no guess at it may fall.
pub fn least_n_of_steps(grid: &Grid<'_>, spelling: Spelling) -> usize {
    let positions = Alphabet::of(flips(grid, spelling).into_iter()).recurring();
    (positions.distinct() / 2).min(MAX_N)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::testing::*;

    fn size(text: &str) -> (usize, bool, Rule) {
        let plan = plan_of(text);
        (plan.form.value.n, plan.form.value.vertices, plan.size_rule)
    }

    #[test]
    fn strings_of_one_width_have_lost_no_zeros() {
        let stuck = each_step(|step| format!("1{}", &strings()[step][1..]));
        assert_eq!(size(&stuck), (2, false, Rule::Width));
    }

    #[test]
    fn strings_without_zeros_get_their_width_by_count_or_by_weight() {
        let short = |step: usize| strings()[step].trim_start_matches('0').to_owned();
        assert_eq!(size(&each_step(short)), (2, false, Rule::Count));
        assert_eq!(size("11\n111\n101\n1101"), (2, true, Rule::Weight));
    }

    #[test]
    fn the_count_of_sets_speaks_before_their_width() {
        let too_few = subsets().into_iter().map(|subset| subset[..2].to_vec());
        assert_eq!(size(&lines(too_few)), (2, false, Rule::Count));
        let stuck = subsets()
            .into_iter()
            .map(|it| Vec::from_iter((0..6).filter(|at| *at == 0 || it.contains(at))));
        assert_eq!(size(&lines(stuck)), (2, false, Rule::Count));
        let too_many = subsets().into_iter().map(|subset| [subset, vec![7]].concat());
        assert_eq!(size(&lines(too_many)), (3, false, Rule::Width));
    }

    #[test]
    fn the_count_of_masks_speaks_before_their_weight() {
        let mask = |step: usize| subsets()[step].iter().fold(1, |mask, at| mask | 1 << at);
        assert_eq!(size(&each_step(|step| mask(step).to_string())), (2, false, Rule::Count));
    }

    #[test]
    fn the_count_of_flips_speaks_if_they_cannot_begin_a_larger_n() {
        assert_eq!(size(&lines([FLIPS.map(|flip| flip + 1)])), (2, false, Rule::Count));
        let no_modulo = each_step(|step| (FLIPS[step % 4] + step as u64 / 4).to_string());
        assert_eq!(size(&no_modulo), (2, false, Rule::Count));
        let larger = [1, 6, 3, 7, 4, 3, 2, 5, 7, 4, 3, 1, 5, 2, 6, 5, 4, 7, 2, 6];
        assert_eq!(size(&lines([larger])), (3, false, Rule::Range));
    }

    #[test]
    fn the_count_of_a_block_speaks_if_the_flips_span_its_positions() {
        assert_eq!(size("2 7 4 8 5 4 3 6 8 5"), (3, false, Rule::Count));
        assert_eq!(size(&lines([&FLIPS[..10]])).2, Rule::Range);
    }

    #[test]
    fn an_early_wrong_swap_is_blamed_at_the_n_of_the_others() {
        let swap = |step: usize| match step {
            1 => "2 3".into(),
            _ if step.is_multiple_of(2) => format!("0 {}", FLIPS[step]),
            _ => format!("{} 0", FLIPS[step]),
        };
        assert_eq!(verdict(&each_step(swap).repeat(2)).n, 2);
    }
}
