//! Short cuts for plain input. Each takes what it is sure of and leaves the rest to the lexer.

use std::hint::select_unpredictable;
use std::io::Read;

use super::decoder::Decoder;
use super::form::Code;
use super::lexer::Lexer;
use super::number::little_endian;
use super::{Array, scan};
use crate::check::guess::MAX_FLIP;
use crate::check::verdict::Result;

/// The most items taken at once, so that they stay in the cache.
const PIECE: usize = 1 << 11;

#[derive(Default)]
pub struct Scratch {
    masks: Vec<u64>,
    flips: Vec<u32>,
    /// Where each line ends.
    ends: Vec<usize>,
    /// The bit of each element of a subset; one beyond any mask for what is no element.
    places: Option<[u128; 128]>,
}

/// Take plain items from the text between two rows, and tell whether there were any.
pub fn take<R: Read>(
    lexer: &mut Lexer<R>,
    decoder: &mut Decoder,
    scratch: &mut Scratch,
) -> Result<bool> {
    let (line, shape) = (lexer.line, decoder.reading.shape);
    let width = shape.width();
    if !lexer.brackets.is_empty() {
        return Ok(false);
    }
    let text = lexer.input.at_least(1024)?;
    let Scratch { masks, flips, ends, places } = scratch;
    masks.clear();
    flips.clear();
    ends.clear();
    let mut stride = 0;
    match shape.code {
        Code::Flips(_) => {
            let length = flip_lines(text, flips);
            decoder.listing.flips(flips, line, 1)?;
            lexer.pass(length, flips.len() as u64);
            return Ok(length > 0);
        }
        _ if width > 64 => return Ok(false),
        Code::Strings(_) => stride = bit_lines(text, width, masks),
        Code::Subsets(base) => {
            let places = places.get_or_insert_with(|| {
                let place = |element: usize| {
                    (element as u64).checked_sub(base).filter(|&place| place < width as u64)
                };
                std::array::from_fn(|element| 1 << place(element).unwrap_or(64))
            });
            subset_lines(text, places, masks, ends);
        }
        _ => return Ok(false),
    }
    if masks.is_empty() {
        return Ok(false);
    }
    let done = decoder.listing.masks(masks, line, flips)?;
    let length = done.checked_sub(1).and_then(|last| ends.get(last).copied());
    lexer.pass(length.unwrap_or(done * stride), done as u64);
    Ok(done > 0)
}

/// Read lines of `width` bits that all end as the first does; give the length of one.
fn bit_lines(text: &[u8], width: usize, masks: &mut Vec<u64>) -> usize {
    match width.div_ceil(16) {
        1 => bit_lines_of::<1>(text, width, masks),
        2 => bit_lines_of::<2>(text, width, masks),
        3 => bit_lines_of::<3>(text, width, masks),
        _ => bit_lines_of::<4>(text, width, masks),
    }
}

fn bit_lines_of<const PARTS: usize>(text: &[u8], width: usize, masks: &mut Vec<u64>) -> usize {
    let (stride, end, end_bits) = match text.get(width) {
        Some(b'\n') => (width + 1, u16::from(b'\n'), 0xFF),
        _ => (width + 2, u16::from_le_bytes(*b"\r\n"), 0xFFFF),
    };
    assert!((1..=16 * PARTS).contains(&width));
    let wanted = u64::MAX >> (64 - width);
    masks.resize(PIECE, 0);
    let (mut count, mut rest) = (0, text);
    for slot in masks.iter_mut() {
        let Some(line) = rest.get(..16 * PARTS + 2) else {
            break;
        };
        let (mut mask, mut sound) = (0, 0);
        for (part, bytes) in line.as_chunks().0.iter().enumerate() {
            let (ones, are_bits) = scan::bits(bytes);
            mask |= u64::from(ones) << (16 * part);
            sound |= u64::from(are_bits) << (16 * part);
        }
        if !sound & wanted != 0
            || u16::from_le_bytes([line[width], line[width + 1]]) & end_bits != end
        {
            break;
        }
        *slot = mask & wanted;
        count += 1;
        rest = &rest[stride..];
    }
    masks.truncate(count);
    stride
}

/// The number below 100 at the head of these bytes, its length, and the two bytes after it.
///
/// Whether it has one digit or two is a toss-up, so nothing branches on that.
#[inline]
fn small_number(bytes: [u8; 4]) -> Option<(u32, usize, [u8; 2])> {
    let [first, second] = [bytes[0], bytes[1]].map(|byte| u32::from(byte.wrapping_sub(b'0')));
    let word = u32::from_le_bytes(bytes);
    let has_two = second < 10;
    let value = select_unpredictable(has_two, 10 * first + second, first);
    let after = select_unpredictable(has_two, word >> 16, word >> 8) as u16;
    (first < 10).then_some((value, 1 + usize::from(has_two), after.to_le_bytes()))
}

/// Read lines of one small number; give their length.
fn flip_lines(text: &[u8], flips: &mut Vec<u32>) -> usize {
    let mut rest = text;
    let mut next = || {
        let (flip, length, after) = small_number(*rest.first_chunk()?)?;
        rest = match after {
            [b'\n', _] => &rest[length + 1..],
            [b'\r', b'\n'] => &rest[length + 2..],
            _ => return None,
        };
        Some(flip)
    };
    flips.resize(PIECE, 0);
    let count = flips.iter_mut().map_while(|slot| next().map(|flip| *slot = flip)).count();
    flips.truncate(count);
    text.len() - rest.len()
}

/// Read lines of small elements with one separator; `places` has the bit of each element.
fn subset_lines(text: &[u8], places: &[u128; 128], masks: &mut Vec<u64>, ends: &mut Vec<usize>) {
    let separator = text.iter().find(|byte| !byte.is_ascii_digit());
    let Some(&separator @ (b' ' | b',' | b';' | b'\t')) = separator else { return };
    let (mut rest, mut sum, mut union) = (text, 0, 0);
    while let Some((element, length, after)) = rest.first_chunk().copied().and_then(small_number) {
        let place = places[element as usize % 128];
        (sum, union, rest) = (sum + place, union | place as u64, &rest[length + 1..]);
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

#[inline]
fn subset(mut elements: impl Iterator<Item = u64>, base: u64, width: u64) -> Option<u64> {
    elements.try_fold(0, |mask, element| {
        let position = element.wrapping_sub(base);
        (position < width && mask >> position & 1 == 0).then(|| mask | 1 << position)
    })
}

#[inline]
fn bit_row(bits: impl ExactSizeIterator<Item = u64>, width: usize) -> Option<u64> {
    if bits.len() != width {
        return None;
    }
    let gather = |(mask, stray), (position, bit)| (mask | bit << position, stray | bit);
    let (mask, stray): (u64, u64) = bits.enumerate().fold((0, 0), gather);
    (stray <= 1).then_some(mask)
}

/// As [`take`], from an array.
pub fn take_array<R: Read>(
    array: &mut Array<R>,
    decoder: &mut Decoder,
    scratch: &mut Scratch,
) -> Result<bool> {
    let (size, length) = (array.size, array.size * array.columns);
    let data = array.input.at_least(length)?;
    let Scratch { masks, flips, .. } = scratch;
    masks.clear();
    flips.clear();
    let rows = data.chunks_exact(length).take(PIECE);
    let numbers = |row| <[u8]>::chunks_exact(row, size).map(little_endian);
    let (code, width) = (decoder.reading.shape.code, decoder.reading.shape.width());
    match code {
        Code::Flips(_) if length == 1 => {
            flips.extend(data.iter().take(PIECE).map(|&flip| u32::from(flip)))
        }
        Code::Flips(_) if length == size => {
            let values = rows.map(little_endian).take_while(|&flip| flip <= u64::from(MAX_FLIP));
            flips.extend(values.map(|flip| flip as u32));
        }
        _ if width > 64 => {}
        Code::Masks if length == size => {
            let most = u64::MAX >> (64 - width);
            masks.extend(rows.map(little_endian).take_while(|&mask| mask <= most));
        }
        Code::Bits => masks.extend(rows.map_while(|row| bit_row(numbers(row), width))),
        Code::Subsets(base) => {
            masks.extend(rows.map_while(|row| subset(numbers(row), base, width as u64)));
        }
        _ => {}
    }
    let done = match (masks.is_empty(), flips.len()) {
        (true, 0) => 0,
        (true, count) => decoder.listing.flips(flips, array.line, 1).map(|()| count)?,
        (false, _) => decoder.listing.masks(masks, array.line, flips)?,
    };
    array.input.consume(done * length);
    array.line += done as u64;
    Ok(done > 0)
}
