//! The forms in which cells can spell items, and the sizes that they would have in a table.

use std::rc::Rc;

use super::number::{is_bit_string, is_bits, value};
use super::row::{Cell, Row, show};
use super::{Known, reading::Reading};
use crate::check::bits::{MASK_N, Style, cycle_size, from_mask};
use crate::check::{Kind, MAX_N};

#[derive(Clone, Copy, Default, PartialEq, Eq)]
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
    #[default]
    Flips,
}

#[derive(Clone, Copy, Default)]
pub struct Shape {
    pub code: Code,
    /// For flips, only what the largest suggests.
    pub n: usize,
    pub vertices: bool,
    /// The swapped element is the last.
    pub mirrored: bool,
}

/// Why cells are no item: a fault of this kind, or else they cannot be read.
pub type Slip = (Option<Kind>, String);

/// The commonest value; of several, the one that comes first.
pub fn mode(values: impl Iterator<Item = usize> + Clone) -> usize {
    let mut counts = rustc_hash::FxHashMap::<_, isize>::default();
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
        matches!(self.code, Code::Pairs(..) | Code::Digits | Code::Flips)
    }

    /// Whether an item takes a row, rather than a cell.
    pub fn takes_row(self) -> bool {
        matches!(self.code, Code::Bits | Code::Subsets(_) | Code::Pairs(..))
    }

    pub fn style(self) -> Style {
        let base = if let Code::Subsets(b) | Code::Words(b) = self.code { Some(b) } else { None };
        Style { vertices: self.vertices, mirrored: self.mirrored, sets_from: base }
    }

    pub fn is(self, form: Known) -> bool {
        match self.code {
            Code::Strings(_) | Code::Bits => form == Known::Bits,
            Code::Subsets(_) | Code::Words(_) => form == Known::Subsets,
            Code::Masks => form == Known::Masks,
            Code::Pairs(..) => form == Known::Swaps,
            Code::Digits | Code::Flips => matches!(form, Known::Flips | Known::AnyFlips),
        }
    }

    /// Write an item into its bits.
    pub fn decode(self, row: &Row, cells: &[Cell], bits: &mut [u8]) -> Result<(), Slip> {
        let (width, text, mask) = (bits.len(), row.text_of(&cells[0]), cells[0].value);
        let values = cells.iter().map(|cell| cell.value);
        bits.fill(0);
        let stray = |text| Err((None, format!("{} has a digit other than 0 and 1", show(text))));
        match self.code {
            Code::Strings(_) if !is_bits(text) => stray(text)?,
            Code::Strings(padded) if text.len() == width || padded && text.len() < width => {
                bits[width - text.len()..].iter_mut().zip(text).for_each(|(bit, of)| *bit = of & 1);
            }
            Code::Strings(_) => Err(wrong_count(text.len(), width, "bits"))?,
            Code::Bits if cells.len() != width => Err(wrong_count(cells.len(), width, "bits"))?,
            Code::Bits => match values.clone().find(|&bit| bit > 1) {
                Some(bit) => Err((None, format!("{bit} in a row of bits is neither 0 nor 1")))?,
                None => bits.iter_mut().zip(values).for_each(|(bit, value)| *bit = value as u8),
            },
            Code::Subsets(base) => subset(values, base, bits)?,
            Code::Words(base) => subset(digits(text), base, bits)?,
            _ if mask >> (width - 1) <= 1 => from_mask(mask, bits),
            _ => Err((Some(Kind::Weight), format!("the mask {mask} has more than {width} bits")))?,
        }
        if self.mirrored {
            bits.reverse();
        }
        Ok(())
    }

    pub fn name(self) -> String {
        let items = if self.vertices { "vertices" } else { "combinations" };
        let (width, base) = (self.width(), self.style().sets_from.unwrap_or(0));
        let last = base + width as u64 - 1;
        match self.code {
            Code::Strings(_) => format!("{items} as strings of {width} bits"),
            Code::Bits => format!("{items} as rows of {width} bits"),
            Code::Subsets(_) | Code::Words(_) => format!("{items} as subsets of {base}..{last}"),
            Code::Masks => format!("{items} as masks, the lowest bit first"),
            Code::Pairs(_, true) => "swaps of the element removed for the element added".into(),
            Code::Pairs(pivot, _) => format!("transpositions with element {pivot}"),
            Code::Digits => "flips as a run of digits".into(),
            Code::Flips => "flips".into(),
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
    for element in elements {
        let bit = bits.get_mut(element.wrapping_sub(base) as usize);
        let problem = match bit.map(|bit| std::mem::replace(bit, 1)) {
            Some(0) => continue,
            Some(_) => "is listed twice in one subset".into(),
            None => format!("is not among {base}..{}", base + bits.len() as u64 - 1),
        };
        return Err((Some(Kind::Weight), format!("element {element} {problem}")));
    }
    Ok(())
}

/// Each form, at the size that the first cells would give it. `given` is n, if that is known.
pub fn shapes(rows: &[Rc<Row>], of: &Reading, given: Option<usize>, is_text: bool) -> Vec<Shape> {
    let table = Vec::from_iter(rows.iter().take(64).map(|row| of.cells(row).0));
    let texts = rows.iter().zip(&table).flat_map(|(row, cells)| row.texts(cells));
    let texts = Vec::from_iter(texts.take(256));
    let (values, widths) = (texts.iter().map(|it| value(it)), table.iter().map(|it| it.len()));
    let (width, length) = (mode(widths.clone()), mode(texts.iter().map(|text| text.len())));
    // Of two neighbours, one has n+1 ones if they are combinations, and n if they are vertices.
    let least = |it: Vec<usize>| mode((0..it.len()).map(|at| it[at].min(it[(at + 1) % it.len()])));
    let ones = least(texts.iter().map(|it| digits(it).filter(|&bit| bit == 1).count()).collect());
    let weight = least(values.clone().map(|mask| mask.count_ones() as usize).collect());
    let sets = [given.map_or(2 * width, |n| 2 * n + 2), 2 * least(widths.collect()) + 1];
    let flips = texts.iter().filter(|text| !is_bit_string(text) && !is_size(value(text)));
    let top = |end| flips.clone().map(|it| value(it)).filter(|&it| it < end).max().unwrap_or(0);
    let bits = |top: u64| 2 * given.unwrap_or((top / 2).clamp(1, MAX_N as u64) as usize) + 2;
    let (last, has_zeros) = (top(u64::MAX), texts.iter().any(|it| it.len() > 1 && it[0] == b'0'));
    let mut forms = vec![(Code::Strings(false), length), (Code::Bits, width)];
    forms.extend(sets.iter().flat_map(|&bits| [0, 1].map(|base| (Code::Subsets(base), bits))));
    forms.push((Code::Flips, bits(last)));
    forms.extend((0..2).filter(|_| !has_zeros).map(|odd| (Code::Strings(true), 2 * ones + odd)));
    forms.extend((0..2).map(|odd| (Code::Masks, 2 * weight + odd)).filter(|form| form.1 <= 64));
    if is_text && given.is_none_or(|n| n <= 4) {
        let digit = flips.clone().flat_map(|text| digits(text)).filter(|&digit| digit < 10).max();
        forms.push((Code::Digits, bits(digit.unwrap_or(0))));
        forms.extend((0..2).map(|base| (Code::Words(base), 2 * length.min(5))));
    }
    let is_pivot = |it| it == 0 || 2 * values.clone().filter(|&is| is == it).count() <= texts.len();
    for pivot in [0, 1, top(last) + 1].into_iter().filter(|&it| width == 2 && is_pivot(it)) {
        // In swaps the swapped element changes sides, and in transpositions it does not.
        let side = |cells: &[Cell]| cells.first().map(|cell| cell.value == pivot);
        let stays = mode(table.windows(2).map(|two| usize::from(side(two[0]) == side(two[1]))));
        forms.push((Code::Pairs(pivot, stays == 0), bits(last.saturating_sub(pivot.min(1)))));
    }
    let plain = forms.into_iter().map(|(code, bits)| Shape::new(code, bits)).filter(|s| s.n > 0);
    let turned = plain.clone().filter(|shape| !shape.vertices && !shape.is_steps());
    plain.chain(turned.map(|shape| Shape { mirrored: true, ..shape })).collect()
}
