//! Short cuts for plain input. Each takes what it is sure of and leaves the rest to the lexer.

use std::hint::select_unpredictable;
use std::io::Read;

use super::decoder::Decoder;
use super::form::Form;
use super::layout::Columns;
use super::lexer::Lexer;
use super::number::little_endian;
use super::{Array, scan};
use crate::check::bits::MASK_N;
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
    let (line, layout) = (lexer.line(), decoder.layout);
    let is_plain = layout.columns == Columns::All;
    let in_brackets = lexer.in_brackets();
    let text = lexer.input.at_least(1024)?;
    let Scratch { masks, flips, ends, places } = scratch;
    masks.clear();
    flips.clear();
    ends.clear();
    let mut stride = 0;
    match layout.form {
        Form::Flips { .. } if is_plain && layout.remarks.is_none() && !in_brackets => {
            let length = flip_lines(text, flips);
            decoder.listing.flips(flips, line, 1)?;
            lexer.pass(length, flips.len() as u64);
            return Ok(length > 0);
        }
        _ if in_brackets => return Ok(false),
        Form::BitStrings { width, .. } if is_plain && width <= 64 => {
            stride = bit_lines(text, width, masks)
        }
        Form::Subsets { n: n @ ..=MASK_N, base, vertices } if is_plain => {
            let width = 2 * n as u64 + 2 - u64::from(vertices);
            let places = places.get_or_insert_with(|| {
                let place = |element: usize| {
                    (element as u64).checked_sub(base).filter(|&place| place < width)
                };
                std::array::from_fn(|element| 1 << place(element).unwrap_or(64))
            });
            number_lines(text, masks, ends, |text, separator| subset_line(text, separator, places));
        }
        Form::BitRows { width: width @ ..=64 } if layout.columns != Columns::BeforeRowNumber => {
            number_lines(text, masks, ends, |text, separator| {
                bit_row_line(text, separator, width, !is_plain)
            });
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

/// Read a line of small numbers between `separator`s, and give the text after it.
#[inline]
fn number_line(mut text: &[u8], separator: u8, mut take: impl FnMut(u32)) -> Option<&[u8]> {
    loop {
        let (number, length, after) = small_number(*text.first_chunk()?)?;
        take(number);
        text = &text[length + 1..];
        match after {
            [byte, _] if byte == separator => {}
            [b'\n', _] => return Some(text),
            [b'\r', b'\n'] => return text.get(1..),
            _ => return None,
        }
    }
}

/// Read lines while `read` gives a mask and the text after the line. It gets the first separator.
fn number_lines(
    text: &[u8],
    masks: &mut Vec<u64>,
    ends: &mut Vec<usize>,
    read: impl Fn(&[u8], u8) -> Option<(u64, &[u8])>,
) {
    let separator = text.iter().find(|byte| !byte.is_ascii_digit());
    let Some(&separator @ (b' ' | b',' | b';' | b'\t')) = separator else {
        return;
    };
    let mut rest = text;
    while let Some((mask, after)) = read(rest, separator).filter(|_| masks.len() < PIECE) {
        rest = after;
        masks.push(mask);
        ends.push(text.len() - rest.len());
    }
}

/// `places` has the bit of each element. With no element twice, their sum is their union.
#[inline]
fn subset_line<'a>(text: &'a [u8], separator: u8, places: &[u128; 128]) -> Option<(u64, &'a [u8])> {
    let (mut sum, mut union) = (0, 0);
    let rest = number_line(text, separator, |element| {
        let place = places[element as usize % 128];
        sum += place;
        union |= place as u64;
    })?;
    (sum == u128::from(union)).then_some((union, rest))
}

#[inline]
fn bit_row_line(
    mut text: &[u8],
    separator: u8,
    width: usize,
    is_numbered: bool,
) -> Option<(u64, &[u8])> {
    if is_numbered {
        let digits = text.iter().take(20).take_while(|byte| byte.is_ascii_digit()).count();
        text = text[digits..].strip_prefix(&[separator]).filter(|_| digits > 0)?;
    }
    let (mut mask, mut stray, mut count) = (0u64, 0, 0);
    let rest = number_line(text, separator, |bit| {
        mask = mask >> 1 | u64::from(bit) << 63;
        stray |= bit;
        count += 1;
    })?;
    (stray <= 1 && count == width).then(|| (mask >> (64 - width), rest))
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
    match decoder.layout.form {
        _ if decoder.layout.columns != Columns::All => {}
        Form::Flips { .. } if length == 1 => {
            flips.extend(data.iter().take(PIECE).map(|&flip| u32::from(flip)))
        }
        Form::Flips { .. } if length == size => {
            let values = rows.map(little_endian).take_while(|&flip| flip <= u64::from(MAX_FLIP));
            flips.extend(values.map(|flip| flip as u32));
        }
        Form::Masks { n, vertices } if length == size => {
            let most = u64::MAX >> (62 - 2 * n + usize::from(vertices));
            masks.extend(rows.map(little_endian).take_while(|&mask| mask <= most));
        }
        Form::BitRows { width: width @ ..=64 } => {
            masks.extend(rows.map_while(|row| bit_row(numbers(row), width)))
        }
        Form::Subsets { n: n @ ..=MASK_N, base, vertices: false } => {
            masks.extend(rows.map_while(|row| subset(numbers(row), base, 2 * n as u64 + 2)));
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
