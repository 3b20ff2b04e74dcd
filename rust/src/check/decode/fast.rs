//! Fast paths for plain input. Each takes what it is sure of, and leaves the rest to the source.

use std::hint::select_unpredictable;

use wide::u8x32;

use crate::check::error::Result;
use crate::check::judge::{Listing, MAX_FLIP};
use crate::check::plan::{Form, Spelling};
use crate::check::table::number::little_endian;
use crate::check::table::{Plain, Source};

/// The most items taken at once, so that they stay in the cache.
const PIECE: usize = 1 << 11;
/// Wider items do not fit a mask.
const MAX_BITS: usize = u64::BITS as usize;
/// The bytes of one vector.
const LANES: usize = 32;

#[derive(Debug, Default)]
pub struct Scratch {
    masks: Vec<u64>,
    flips: Vec<u32>,
    /// Where each line of subsets ends.
    ends: Vec<usize>,
}

/// How much of the input a fast path has taken.
#[derive(Debug, Default)]
struct Taken {
    rows: usize,
    bytes: usize,
}

impl Scratch {
    /// Take plain items from between two rows, and tell whether there were any.
    pub fn take(&mut self, source: &mut dyn Source, form: Form, to: &mut Listing) -> Result<bool> {
        self.masks.clear();
        let taken = match source.plain()? {
            None => Taken::default(),
            Some(Plain::Text { bytes, line }) => self.take_text(bytes, line, form, to)?,
            Some(Plain::Array { bytes, line, number_size, columns }) => {
                let rows = self.take_array(bytes, line, number_size, columns, form, to)?;
                Taken { rows, bytes: rows * number_size * columns }
            }
        };
        source.pass(taken.bytes, taken.rows as u64);
        Ok(taken.rows > 0)
    }

    fn take_text(&mut self, text: &[u8], line: u64, form: Form, to: &mut Listing) -> Result<Taken> {
        let Self { masks, flips, ends } = self;
        match (form.spelling, form.width()) {
            (Spelling::Flips, _) => {
                let bytes = flip_lines(text, flips);
                to.flips(flips, line, 1)?;
                Ok(Taken { rows: flips.len(), bytes })
            }
            (Spelling::Strings { .. }, width @ ..=MAX_BITS) => {
                let stride = match width {
                    ..=LANES => bit_lines::<1>(text, width, masks),
                    _ => bit_lines::<2>(text, width, masks),
                };
                let rows = to.masks(masks, line, flips)?;
                Ok(Taken { rows, bytes: rows * stride })
            }
            (Spelling::Subsets { base }, width @ ..=MAX_BITS) => {
                ends.clear();
                subset_lines(text, base, width, masks, ends);
                let rows = to.masks(masks, line, flips)?;
                Ok(Taken { rows, bytes: rows.checked_sub(1).map_or(0, |last| ends[last]) })
            }
            _ => Ok(Taken::default()),
        }
    }

    /// Give the number of rows taken.
    fn take_array(
        &mut self,
        data: &[u8],
        line: u64,
        number_size: usize,
        columns: usize,
        form: Form,
        to: &mut Listing,
    ) -> Result<usize> {
        let Self { masks, flips, .. } = self;
        let (rows, width) = (data.chunks_exact(number_size * columns).take(PIECE), form.width());
        let numbers = |row| <[u8]>::chunks_exact(row, number_size).map(little_endian);
        let values_up_to = |most| rows.clone().map(little_endian).take_while(move |&it| it <= most);
        match form.spelling {
            Spelling::Flips if columns == 1 => {
                flips.clear();
                if number_size == 1 {
                    flips.extend(rows.map(|row| u32::from(row[0])));
                } else {
                    flips.extend(values_up_to(MAX_FLIP.into()).map(|flip| flip as u32));
                }
                return to.flips(flips, line, 1).map(|()| flips.len());
            }
            _ if width > MAX_BITS => {}
            Spelling::Masks if columns == 1 => masks.extend(values_up_to(all_ones(width))),
            Spelling::Bits if columns == width => {
                masks.extend(rows.map_while(|row| mask_of_bits(numbers(row))));
            }
            Spelling::Subsets { base } => {
                masks.extend(rows.map_while(|row| mask_of_subset(numbers(row), base, width)));
            }
            _ => {}
        }
        to.masks(masks, line, flips)
    }
}

fn all_ones(width: usize) -> u64 {
    u64::MAX >> (MAX_BITS - width)
}

#[inline]
fn mask_of_bits(bits: impl DoubleEndedIterator<Item = u64>) -> Option<u64> {
    let (mask, union) = bits.rfold((0, 0), |(mask, union), bit| (mask << 1 | bit, union | bit));
    (union <= 1).then_some(mask)
}

#[inline]
fn mask_of_subset(elements: impl Iterator<Item = u64>, base: u64, width: usize) -> Option<u64> {
    let add =
        |mask: u64, at: u64| (at < width as u64 && mask >> at & 1 == 0).then(|| mask | 1 << at);
    elements.map(|element| element.wrapping_sub(base)).try_fold(0, add)
}

/// Read lines of up to `PARTS` vectors of bits that end as the first does; give the length of one.
fn bit_lines<const PARTS: usize>(text: &[u8], width: usize, masks: &mut Vec<u64>) -> usize {
    let end: &[u8] = if text.get(width) == Some(&b'\n') { b"\n" } else { b"\r\n" };
    let (stride, first_of_end, wanted) = (width + end.len(), end[0], all_ones(width));
    for line in text.windows(LANES * PARTS + "\r\n".len()).step_by(stride).take(PIECE) {
        let parts = line.as_chunks().0.iter().map(|&part| u8x32::from(part));
        let places_of = |bit| {
            let places = parts.clone().map(|part| part.simd_eq(u8x32::splat(bit)).to_bitmask());
            places.rfold(0, |all, it| all << LANES | u64::from(it))
        };
        let (zeros, ones) = (places_of(b'0'), places_of(b'1'));
        let has_stray = !(zeros | ones) & wanted != 0;
        if has_stray || [line[width], line[stride - 1]] != [first_of_end, b'\n'] {
            break;
        }
        masks.push(ones & wanted);
    }
    stride
}

/// A number below 100 at the head of a text.
#[derive(Debug)]
struct SmallNumber {
    value: u32,
    length: usize,
    /// The two bytes after it.
    after: [u8; 2],
}

/// Whether it has one digit or two is a toss-up, so nothing branches on that.
#[inline]
fn small_number(text: &[u8]) -> Option<SmallNumber> {
    let bytes: [u8; 4] = *text.first_chunk()?;
    let [first, second] = [bytes[0], bytes[1]].map(|byte| u32::from(byte.wrapping_sub(b'0')));
    let word = u32::from_le_bytes(bytes);
    let has_two = second < 10;
    let value = select_unpredictable(has_two, 10 * first + second, first);
    let after = (select_unpredictable(has_two, word >> 16, word >> 8) as u16).to_le_bytes();
    (first < 10).then_some(SmallNumber { value, length: 1 + usize::from(has_two), after })
}

/// Read lines of one small number; give their length.
fn flip_lines(text: &[u8], flips: &mut Vec<u32>) -> usize {
    let mut rest = text;
    let mut next = || {
        let SmallNumber { value, length, after } = small_number(rest)?;
        rest = match after {
            [b'\n', _] => &rest[length + 1..],
            [b'\r', b'\n'] => &rest[length + 2..],
            _ => return None,
        };
        Some(value)
    };
    flips.resize(PIECE, 0);
    let count = flips.iter_mut().map_while(|slot| next().map(|flip| *slot = flip)).count();
    flips.truncate(count);
    text.len() - rest.len()
}

/// Read lines of small elements with one separator.
fn subset_lines(text: &[u8], base: u64, width: usize, masks: &mut Vec<u64>, ends: &mut Vec<usize>) {
    // The bit of each small number; one beyond any mask for what is no element.
    let place = |element: usize| element.checked_sub(base as usize).filter(|&place| place < width);
    let places: [u128; 128] =
        std::array::from_fn(|element| 1 << place(element).unwrap_or(MAX_BITS));
    let separator = text.iter().find(|byte| !byte.is_ascii_digit());
    let Some(&separator @ (b' ' | b',' | b';' | b'\t')) = separator else { return };
    let (mut rest, mut sum, mut union) = (text, 0, 0);
    while let Some(SmallNumber { value, length, after }) = small_number(rest) {
        let bit = places[value as usize % places.len()];
        sum += bit;
        union |= bit as u64;
        rest = &rest[length + 1..];
        match after {
            [byte, _] if byte == separator => continue,
            // With no element twice, their sum is their union.
            _ if sum != u128::from(union) || masks.len() == PIECE => return,
            [b'\n', _] => {}
            [b'\r', b'\n'] => rest = &rest[1..],
            _ => return,
        }
        masks.push(union);
        ends.push(text.len() - rest.len());
        (sum, union) = (0, 0);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Text after the lines, so that no fast path stops for want of bytes.
    fn padded(lines: &str) -> Vec<u8> {
        format!("{lines}{}", "#".repeat(2 * MAX_BITS)).into_bytes()
    }

    #[test]
    fn lines_of_bits_end_at_the_first_that_is_not_plain() {
        for odd in ["1021\n", "10O1\n", "101\n", "10011\n", "1001\r\n"] {
            let mut masks = Vec::new();
            bit_lines::<1>(&padded(&format!("1001\n0101\n{odd}1100\n")), 4, &mut masks);
            assert_eq!(masks, [0b1001, 0b1010], "{odd}");
        }
    }

    #[test]
    fn lines_of_subsets_end_at_the_first_that_is_not_plain() {
        for odd in ["0 1 1\n", "0 1 4\n", "0,1\n", "0 100\n"] {
            let (mut masks, mut ends) = (Vec::new(), Vec::new());
            subset_lines(&padded(&format!("0 3\n1 3\r\n{odd}0 1\n")), 0, 4, &mut masks, &mut ends);
            assert_eq!((masks, ends), (vec![0b1001, 0b1010], vec![4, 9]), "{odd}");
        }
    }

    #[test]
    fn rows_of_an_array_are_masks_only_if_they_are_plain() {
        assert_eq!(
            [[1, 0, 1], [1, 2, 0]].map(|it| mask_of_bits(it.into_iter())),
            [Some(0b101), None]
        );
        let mask = |elements: [u64; 2]| mask_of_subset(elements.into_iter(), 1, 4);
        assert_eq!([[1, 4], [2, 2], [0, 1], [1, 5]].map(mask), [Some(0b1001), None, None, None]);
    }
}
