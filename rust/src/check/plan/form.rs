//! The forms in which cells spell items.

use std::fmt;

use crate::check::bits::{Style, from_mask, weight};
use crate::check::table::number::{NO_VALUE, digits, is_bit_string, is_bits, is_digits};
use crate::check::table::row::{Cell, Row, show};
use crate::check::verdict::Kind;
use crate::check::words::Cause;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spelling {
    /// `100011`
    Strings { lost_zeros: bool },
    /// `1 0 0 0 1 1`
    Bits,
    /// `0 4 5`
    Subsets { base: u64 },
    /// `156`
    DigitSets { base: u64 },
    /// `49`
    Masks,
    /// `0 3`. In a directed pair the first element is the one removed.
    Pairs { pivot: u64, is_directed: bool },
    /// `3413`
    DigitFlips,
    /// `3 4 1 3`
    Flips,
}

impl Spelling {
    /// Whether the items are the steps between combinations.
    pub fn is_steps(self) -> bool {
        matches!(self, Self::Pairs { .. } | Self::DigitFlips | Self::Flips)
    }

    /// Whether an item takes a row, rather than a cell.
    pub fn takes_row(self) -> bool {
        matches!(self, Self::Bits | Self::Subsets { .. } | Self::Pairs { .. })
    }

    /// Whether the digits of a cell matter, and not only its value.
    pub fn needs_digits(self) -> bool {
        matches!(self, Self::Strings { .. } | Self::DigitSets { .. } | Self::DigitFlips)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Form {
    pub spelling: Spelling,
    /// For steps, this may be only what the first of them suggest.
    pub n: usize,
    /// The swapped element is left out.
    pub vertices: bool,
    /// The swapped element is the last, and not the first.
    pub pivot_last: bool,
}

/// Why cells are no item.
#[derive(Debug)]
pub enum Slip {
    /// The listing is wrong here.
    Fault {
        kind: Kind,
        reason: String,
    },
    Unreadable(Cause),
}

impl Slip {
    pub fn weight(reason: String) -> Self {
        Self::Fault { kind: Kind::Weight, reason }
    }

    pub fn wrong_count(found: usize, usual: usize, of: &'static str) -> Self {
        Self::Unreadable(Cause::WrongCount { found, usual, of })
    }

    /// Fail if one of these cells is no whole number.
    #[inline]
    pub fn check_numbers(row: &Row, cells: &[Cell]) -> Result<(), Self> {
        match cells.iter().find(|cell| cell.value == NO_VALUE && !is_digits(row.text_of(cell))) {
            Some(cell) => {
                Err(Self::Unreadable(Cause::Unreadable { text: show(row.text_of(cell)) }))
            }
            None => Ok(()),
        }
    }
}

impl Form {
    /// The form of items that are written with so many bits.
    pub fn of_width(spelling: Spelling, bits: usize) -> Self {
        Self { spelling, n: bits.saturating_sub(1) / 2, vertices: bits % 2 == 1, pivot_last: false }
    }

    pub fn of_n(spelling: Spelling, n: usize) -> Self {
        Self::of_width(spelling, 2 * n + 2)
    }

    /// The bits with which an item is written.
    pub fn width(self) -> usize {
        2 * self.n + 2 - usize::from(self.vertices)
    }

    pub fn style(self) -> Style {
        let sets_from = match self.spelling {
            Spelling::Subsets { base } | Spelling::DigitSets { base } => Some(base),
            _ => None,
        };
        Style { vertices: self.vertices, mirrored: self.pivot_last, sets_from }
    }

    /// Whether a cell among flips is bits, and so states the start. The first cell is if it is
    /// written with a leading zero, or is ten times any position.
    #[inline]
    pub fn is_start(self, text: &[u8], value: u64, is_first: bool) -> bool {
        let is_no_position = || text[0] == b'0' || value > 10 * (2 * self.n as u64 + 1);
        is_bit_string(text) && (text.len() > 2 * self.n || (is_first && is_no_position()))
    }

    /// Write the item in these cells into the 2n+2 bits of a combination.
    pub fn read(self, row: &Row, cells: &[Cell], combination: &mut [u8]) -> Result<(), Slip> {
        Slip::check_numbers(row, cells)?;
        let bits = &mut combination[usize::from(self.vertices)..];
        let (text, values) = (row.text_of(&cells[0]), cells.iter().map(|cell| cell.value));
        bits.fill(0);
        match self.spelling {
            Spelling::Strings { lost_zeros } => read_string(text, lost_zeros, bits)?,
            Spelling::Bits => read_bits(cells, bits)?,
            Spelling::Subsets { base } => read_subset(values, base, bits)?,
            Spelling::DigitSets { base } => read_subset(digits(text), base, bits)?,
            _ => read_mask(cells[0].value, bits)?,
        }
        if self.pivot_last {
            bits.reverse();
        }
        if self.vertices {
            combination[0] = u8::from(weight(&combination[1..]) == self.n);
        }
        Ok(())
    }
}

fn read_string(text: &[u8], lost_zeros: bool, bits: &mut [u8]) -> Result<(), Slip> {
    if !is_bits(text) {
        return Err(Slip::Unreadable(Cause::StrayDigit { text: show(text) }));
    }
    let lacking = bits.len().checked_sub(text.len()).filter(|&lacking| lacking == 0 || lost_zeros);
    let Some(lacking) = lacking else {
        return Err(Slip::wrong_count(text.len(), bits.len(), "bits"));
    };
    bits[lacking..].iter_mut().zip(text).for_each(|(bit, digit)| *bit = digit - b'0');
    Ok(())
}

fn read_bits(cells: &[Cell], bits: &mut [u8]) -> Result<(), Slip> {
    if cells.len() != bits.len() {
        return Err(Slip::wrong_count(cells.len(), bits.len(), "bits"));
    }
    if let Some(cell) = cells.iter().find(|cell| cell.value > 1) {
        return Err(Slip::Unreadable(Cause::NoBit { value: cell.value }));
    }
    bits.iter_mut().zip(cells).for_each(|(bit, cell)| *bit = cell.value as u8);
    Ok(())
}

/// Set the bits of these elements.
pub fn read_subset(
    elements: impl Iterator<Item = u64>,
    base: u64,
    bits: &mut [u8],
) -> Result<(), Slip> {
    for element in elements {
        let problem = match bits.get_mut(element.wrapping_sub(base) as usize) {
            Some(bit @ 0) => {
                *bit = 1;
                continue;
            }
            Some(_) => "is listed twice in one subset".into(),
            None => format!("is not among {base}..{}", base + bits.len() as u64 - 1),
        };
        return Err(Slip::weight(format!("element {element} {problem}")));
    }
    Ok(())
}

pub fn read_mask(mask: u64, bits: &mut [u8]) -> Result<(), Slip> {
    if mask >> (bits.len() - 1) > 1 {
        return Err(Slip::weight(format!("the mask {mask} has more than {} bits", bits.len())));
    }
    from_mask(mask, bits);
    Ok(())
}

impl fmt::Display for Form {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let items = if self.vertices { "vertices" } else { "combinations" };
        let width = self.width();
        match self.spelling {
            Spelling::Strings { .. } => write!(f, "{items} as strings of {width} bits"),
            Spelling::Bits => write!(f, "{items} as rows of {width} bits"),
            Spelling::Subsets { base } | Spelling::DigitSets { base } => {
                write!(f, "{items} as subsets of {base}..{}", base + width as u64 - 1)
            }
            Spelling::Masks => write!(f, "{items} as masks, the lowest bit first"),
            Spelling::Pairs { is_directed: true, .. } => {
                write!(f, "swaps of the element removed for the element added")
            }
            Spelling::Pairs { pivot, .. } => write!(f, "transpositions with element {pivot}"),
            Spelling::DigitFlips => write!(f, "flips as a run of digits"),
            Spelling::Flips => write!(f, "flips"),
        }
    }
}
