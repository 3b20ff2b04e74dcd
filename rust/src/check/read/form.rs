//! The forms in which cells can spell items, and which of them the look of a table allows.

use rustc_hash::FxHashMap;

use super::Form;
use super::number::{is_bit_string, is_bits, is_digits};
use super::row::{Cell, Row, show};
use crate::check::MAX_N;
use crate::check::bits::{MASK_N, Style, cycle_size, from_mask};
use crate::check::verdict::Kind;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Code {
    /// Strings of bits; with `true`, their leading zeros were dropped.
    Strings(bool),
    /// A row of bits.
    Bits,
    /// A row of elements, counted from this base.
    Subsets(u64),
    /// The same as the digits of one cell.
    Words(u64),
    Masks,
    /// Pairs with this swapped element; with `true`, the first of a pair is the one removed.
    Pairs(u64, bool),
    /// Each digit is a flip.
    Digits,
    /// Flips, and their base if the source tells it.
    Flips(Option<u32>),
}

#[derive(Clone, Copy, Debug)]
pub struct Shape {
    pub code: Code,
    /// For flips, only what the largest suggests.
    pub n: usize,
    pub vertices: bool,
    /// The swapped element is the last.
    pub mirrored: bool,
}

/// A row, and those of its cells that hold items.
pub type Span<'a> = (&'a Row, &'a [Cell]);

/// Why cells are no item: a fault of this kind, or else they cannot be read.
pub type Slip = (Option<Kind>, String);

/// Whether at least two in three pass the test, and there are any. A listing may be wrong in a
/// few places, so no test of it asks for all.
pub fn most<T>(items: impl IntoIterator<Item = T>, test: impl Fn(T) -> bool) -> bool {
    let count = |(passed, all), item| (passed + usize::from(test(item)), all + 1);
    let (passed, all) = items.into_iter().fold((0, 0), count);
    all > 0 && 3 * passed >= 2 * all
}

/// The commonest value; of several, the one that comes first.
pub fn mode(values: impl Iterator<Item = usize> + Clone) -> usize {
    let mut counts = FxHashMap::<_, isize>::default();
    values.clone().for_each(|value| *counts.entry(value).or_default() -= 1);
    values.min_by_key(|value| counts[value]).unwrap_or(0)
}

impl Shape {
    /// The shape of items that are written with so many bits.
    pub fn new(code: Code, bits: usize) -> Self {
        Self { code, n: bits.saturating_sub(1) / 2, vertices: bits % 2 == 1, mirrored: false }
    }

    pub fn width(self) -> usize {
        2 * self.n + 2 - usize::from(self.vertices)
    }

    pub fn is_steps(self) -> bool {
        matches!(self.form(), Form::Swaps | Form::Flips)
    }

    /// Whether an item takes a row, rather than a cell.
    pub fn takes_row(self) -> bool {
        matches!(self.code, Code::Bits | Code::Subsets(_) | Code::Pairs(..))
    }

    pub fn style(self) -> Style {
        let sets_from =
            if let Code::Subsets(b) | Code::Words(b) = self.code { Some(b) } else { None };
        Style { vertices: self.vertices, mirrored: self.mirrored, sets_from }
    }

    pub fn form(self) -> Form {
        match self.code {
            Code::Strings(_) | Code::Bits if self.vertices => Form::Vertices,
            Code::Strings(_) | Code::Bits => Form::Combinations,
            Code::Subsets(_) | Code::Words(_) => Form::Subsets,
            Code::Masks => Form::Masks,
            Code::Pairs(..) => Form::Swaps,
            Code::Digits | Code::Flips(_) => Form::Flips,
        }
    }

    /// Write an item into its bits.
    pub fn decode(self, row: &Row, cells: &[Cell], bits: &mut [u8]) -> Result<(), Slip> {
        let (width, text, mask) = (bits.len(), row.text_of(&cells[0]), cells[0].value);
        bits.fill(0);
        match self.code {
            Code::Strings(_) if !is_bits(text) => {
                return Err((None, format!("{} has a digit other than 0 and 1", show(text))));
            }
            Code::Strings(padded) if text.len() == width || (padded && text.len() < width) => {
                bits[width - text.len()..].iter_mut().zip(text).for_each(|(bit, of)| *bit = of & 1);
            }
            Code::Strings(_) => return Err(wrong_count(text.len(), width, "bits")),
            Code::Bits if cells.len() != width => {
                return Err(wrong_count(cells.len(), width, "bits"));
            }
            Code::Bits => match cells.iter().map(|cell| cell.value).find(|&bit| bit > 1) {
                Some(bit) => {
                    return Err((None, format!("{bit} in a row of bits is neither 0 nor 1")));
                }
                None => bits.iter_mut().zip(cells).for_each(|(bit, cell)| *bit = cell.value as u8),
            },
            Code::Subsets(base) => subset(cells.iter().map(|cell| cell.value), base, bits)?,
            Code::Words(base) => subset(digits(text), base, bits)?,
            _ if mask >> (width - 1) <= 1 => from_mask(mask, bits),
            _ => {
                return Err((
                    Some(Kind::Weight),
                    format!("the mask {mask} has more than {width} bits"),
                ));
            }
        }
        if self.mirrored {
            bits.reverse();
        }
        Ok(())
    }

    pub fn name(self) -> String {
        let (items, width) =
            (["combinations", "vertices"][usize::from(self.vertices)], self.width());
        match self.code {
            Code::Strings(_) => format!("{items} as strings of {width} bits"),
            Code::Bits => format!("{items} as rows of {width} bits"),
            Code::Subsets(base) | Code::Words(base) => {
                format!("{items} as subsets of {base}..{}", base as usize + width - 1)
            }
            Code::Masks => format!("{items} as masks, the lowest bit first"),
            Code::Pairs(_, true) => "swaps of the element removed for the element added".into(),
            Code::Pairs(pivot, _) => format!("transpositions with element {pivot}"),
            Code::Digits => "flips as a run of digits".into(),
            Code::Flips(_) => "flips".into(),
        }
    }
}

/// Whether a number is the length of a cycle, so that it is more likely a count than a flip.
pub fn is_size(number: u64) -> bool {
    number >= 20 && (2..=MASK_N).map(cycle_size).find(|&size| size >= number) == Some(number)
}

pub fn digits(text: &[u8]) -> impl Iterator<Item = u64> + Clone {
    text.iter().map(|digit| u64::from(digit.wrapping_sub(b'0')))
}

pub fn wrong_count(count: usize, due: usize, what: &str) -> Slip {
    (None, format!("the item has {count} {what}, where the others have {due}"))
}

/// Set the bits of these elements.
pub fn subset(elements: impl Iterator<Item = u64>, base: u64, bits: &mut [u8]) -> Result<(), Slip> {
    let last = base + bits.len() as u64 - 1;
    for element in elements {
        let problem = match bits
            .get_mut(element.wrapping_sub(base) as usize)
            .map(|bit| std::mem::replace(bit, 1))
        {
            Some(0) => continue,
            Some(_) => "is listed twice in one subset".into(),
            None => format!("is not among {base}..{last}"),
        };
        return Err((Some(Kind::Weight), format!("element {element} {problem}")));
    }
    Ok(())
}

/// Each shape that these first rows could have, in the order that breaks ties, and whether they
/// look so. `given` is n, if that is known.
pub fn shapes(table: &[Span], given: Option<usize>) -> Vec<(Shape, bool)> {
    let cells = table
        .iter()
        .flat_map(|(row, cells)| cells.iter().map(|cell| (cell.value, row.text_of(cell))));
    let (values, texts): (Vec<_>, Vec<_>) =
        cells.filter(|cell| is_digits(cell.1)).take(256).unzip();
    let (widths, lengths) =
        (table.iter().map(|row| row.1.len()), texts.iter().map(|text| text.len()));
    let (width, length) = (mode(widths.clone()), mode(lengths.clone()));
    // Of two neighbours, one has n+1 ones if they are combinations, and n if they are vertices.
    let least = |ones: Vec<usize>| {
        mode(ones.windows(ones.len().clamp(1, 2)).map(|two| two[0].min(two[two.len() - 1])))
    };
    let mut shapes = Vec::new();
    let mut add = |code, bits, looks_so| {
        let shape = Shape::new(code, bits);
        let ends =
            if shape.n == 0 { 0 } else { 2 - usize::from(shape.vertices || shape.is_steps()) };
        shapes.extend((0..ends).map(|end| (Shape { mirrored: end == 1, ..shape }, looks_so)));
    };

    let keeps_zeros = texts.iter().any(|text| text.len() > 1 && text[0] == b'0');
    let are_positions = given.is_some_and(|n| most(&values, |&flip| flip <= 2 * n as u64 + 1));
    let strings = texts.iter().filter(|text| is_bit_string(text)).count();
    let are_strings = most(&texts, |text| is_bits(text))
        && 4 * strings >= texts.len()
        && (keeps_zeros || !are_positions);
    add(
        Code::Strings(false),
        length,
        are_strings && (keeps_zeros || lengths.clone().all(|other| other == length)),
    );
    let ones =
        least(texts.iter().map(|text| digits(text).filter(|&bit| bit == 1).count()).collect());
    (0..texts.len().min(2))
        .filter(|_| !keeps_zeros)
        .for_each(|odd| add(Code::Strings(true), 2 * ones + odd, are_strings));

    let is_regular = table.len() == 2 || most(widths.clone(), |other| other == width);
    add(
        Code::Bits,
        width,
        is_regular
            && length == 1
            && 6 * values.iter().filter(|&&bit| bit > 1).count() < values.len(),
    );

    let count = |value| values.iter().filter(|&&other| other == value).count();
    let pivot = if 4 * count(0) > 3 * table.len() {
        0
    } else {
        mode(values.iter().map(|&value| value as usize)) as u64
    };
    let others = values
        .iter()
        .zip(&texts)
        .filter(|cell| !is_bit_string(cell.1) && *cell.0 < u64::MAX && !is_size(*cell.0));
    let top = others.clone().map(|cell| *cell.0).filter(|&value| value != pivot).max().unwrap_or(0);
    let sides = table.iter().filter_map(|row| row.1.iter().position(|cell| cell.value == pivot));
    let directed = table.len() < 4 || sides.clone().min() != sides.clone().max();
    let are_pairs =
        width == 2 && 4 * sides.count() > 3 * table.len() && (pivot <= 1 || top + 1 == pivot);
    let bits = |top: u64| 2 * given.unwrap_or((top / 2).clamp(1, MAX_N as u64) as usize) + 2;
    add(
        Code::Pairs(pivot, directed),
        bits(top - u64::from(pivot == 1 && top > 0)),
        are_pairs && table.len() >= if pivot == 0 { 2 } else { 4 },
    );

    let is_set = |cells: &[Cell], bits| {
        subset(cells.iter().map(|cell| cell.value), 0, &mut vec![0; bits]).is_ok()
    };
    let fit = |bits| 2 * table.iter().filter(|row| is_set(row.1, bits + 1)).count() >= table.len();
    let are_sets = is_regular && width >= 2 && fit(2 * width);
    let lower = 2 * least(widths.collect()) + 1;
    let take_turns = table.len() >= 4
        && most(table.windows(2), |two| two[0].1.len().abs_diff(two[1].1.len()) == 1);
    for base in if 8 * count(0) >= table.len() { [0, 1] } else { [1, 0] } {
        add(
            Code::Subsets(base),
            2 * given.filter(|&n| n < 2 * width).map_or(width, |n| n + 1),
            are_sets,
        );
        add(Code::Subsets(base), lower, take_turns && fit(lower));
        add(Code::Words(base), 2 * length, length <= 5 && values.len() >= 4);
    }

    // A few small numbers are flips, unless n rules that out.
    let ones = least(values.iter().map(|value| value.count_ones() as usize).collect());
    for (odd, enough) in [(0, 3), (1, 6)].into_iter().filter(|(odd, _)| ones + odd <= MASK_N + 1) {
        let is_wide = odd == 0 || values.iter().any(|mask| mask >> (2 * ones) > 0);
        add(
            Code::Masks,
            2 * ones + odd,
            is_wide && (values.len() >= enough || given.is_some() && !are_positions),
        );
    }
    let shortest = if given.is_some() { 2 } else { 4 };
    let runs = texts.iter().filter(|text| !is_bit_string(text));
    if most(runs.clone(), |text| text.len() >= shortest) && given.is_none_or(|n| n <= 4) {
        add(Code::Digits, bits(runs.flat_map(|text| digits(text)).max().unwrap_or(0)), true);
    }
    // Two rows of two prove too little as flips.
    let are_others = (are_sets && (table.len(), width) == (2, 2))
        || (strings > 2 && 4 * strings > texts.len() && !are_positions);
    add(Code::Flips(None), bits(others.map(|cell| *cell.0).max().unwrap_or(0)), !are_others);
    shapes
}
