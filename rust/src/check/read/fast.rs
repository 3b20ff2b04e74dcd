//! Short cuts for plain input. Each takes what it is sure of and leaves the rest to the lexer.

use std::io::Read;

use super::Array;
use super::decoder::Decoder;
use super::layout::{Columns, Form};
use super::lexer::Lexer;
use super::number::little_endian;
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
    let Scratch { masks, flips, ends } = scratch;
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
        Form::Subsets {
            n: n @ ..=MASK_N,
            base,
            vertices,
        } if is_plain => {
            let width = 2 * n as u64 + 2 - u64::from(vertices);
            number_lines(text, masks, ends, |numbers| {
                subset(numbers.iter().map(|&number| u64::from(number)), base, width)
            });
        }
        Form::BitRows {
            width: width @ ..=64,
        } => {
            let skip = usize::from(!is_plain);
            number_lines(text, masks, ends, |numbers| {
                bit_row(
                    numbers.get(skip..)?.iter().map(|&number| u64::from(number)),
                    width,
                )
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
    match width.div_ceil(8) {
        1 => bit_lines_of::<1>(text, width, masks),
        2 => bit_lines_of::<2>(text, width, masks),
        3 => bit_lines_of::<3>(text, width, masks),
        4 => bit_lines_of::<4>(text, width, masks),
        5 => bit_lines_of::<5>(text, width, masks),
        6 => bit_lines_of::<6>(text, width, masks),
        7 => bit_lines_of::<7>(text, width, masks),
        _ => bit_lines_of::<8>(text, width, masks),
    }
}

fn bit_lines_of<const WORDS: usize>(text: &[u8], width: usize, masks: &mut Vec<u64>) -> usize {
    const ONES: u64 = 0x0101_0101_0101_0101;
    // Times this, the lowest bits of eight bytes gather in the top byte.
    const GATHER: u64 = 0x0102_0408_1020_4080;
    let (stride, end, end_bits) = match text.get(width) {
        Some(b'\n') => (width + 1, u16::from(b'\n'), 0xFF),
        _ => (width + 2, u16::from_le_bytes(*b"\r\n"), 0xFFFF),
    };
    let last_bytes = u64::MAX >> (8 * (8 * WORDS - width));
    let lines = text.windows(8 * WORDS + 2).step_by(stride).take(PIECE);
    for line in lines {
        let (mut mask, mut stray) = (0, 0);
        for (index, &bytes) in line.as_chunks().0[..WORDS].iter().enumerate() {
            let wanted = if index + 1 == WORDS {
                last_bytes
            } else {
                u64::MAX
            };
            let bits = (u64::from_le_bytes(bytes) ^ (ONES * u64::from(b'0'))) & wanted;
            stray |= bits;
            mask |= (bits.wrapping_mul(GATHER) >> 56) << (8 * index);
        }
        if stray & !ONES != 0
            || u16::from_le_bytes([line[width], line[width + 1]]) & end_bits != end
        {
            break;
        }
        masks.push(mask);
    }
    stride
}

/// Read lines of one number below 100; give their length.
fn flip_lines(text: &[u8], flips: &mut Vec<u32>) -> usize {
    let mut at = 0;
    // Whether a flip has one digit or two is a toss-up, so nothing here branches on it.
    while let Some(&bytes) = text[at..]
        .first_chunk::<4>()
        .filter(|_| flips.len() < PIECE)
    {
        let (first, second) = (bytes[0].wrapping_sub(b'0'), bytes[1].wrapping_sub(b'0'));
        let two = u32::from(second < 10);
        let end = (u32::from_le_bytes(bytes) >> (8 + 8 * two)) as u16;
        let is_crlf = end == u16::from_le_bytes(*b"\r\n");
        if first > 9 || !(is_crlf | (end as u8 == b'\n')) {
            break;
        }
        flips.push(u32::from(first) + two * (9 * u32::from(first) + u32::from(second)));
        at += 2 + two as usize + usize::from(is_crlf);
    }
    at
}

/// Read lines of small numbers with one separator between them, while `to_mask` takes them.
fn number_lines(
    text: &[u8],
    masks: &mut Vec<u64>,
    ends: &mut Vec<usize>,
    to_mask: impl Fn(&[u32]) -> Option<u64>,
) {
    let mut numbers = [0u32; 66];
    let (mut at, mut count) = (0, 0);
    while masks.len() < PIECE && count < numbers.len() {
        let (from, mut value) = (at, 0u32);
        while let Some(digit) = text
            .get(at)
            .map(|byte| byte.wrapping_sub(b'0'))
            .filter(|&digit| digit < 10)
        {
            value = value.wrapping_mul(10).wrapping_add(u32::from(digit));
            at += 1;
        }
        if !(1..=9).contains(&(at - from)) {
            return;
        }
        numbers[count] = value;
        count += 1;
        match text[at..] {
            [b' ' | b',' | b';' | b'\t', ..] => {
                at += 1;
                continue;
            }
            [b'\n', ..] => at += 1,
            [b'\r', b'\n', ..] => at += 2,
            _ => return,
        }
        let Some(mask) = to_mask(&numbers[..count]) else {
            return;
        };
        masks.push(mask);
        ends.push(at);
        count = 0;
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
    match decoder.layout.form {
        _ if decoder.layout.columns != Columns::All => {}
        Form::Flips { .. } if length == 1 => {
            flips.extend(data.iter().take(PIECE).map(|&flip| u32::from(flip)))
        }
        Form::Flips { .. } if length == size => {
            let values = rows
                .map(little_endian)
                .take_while(|&flip| flip <= u64::from(MAX_FLIP));
            flips.extend(values.map(|flip| flip as u32));
        }
        Form::Masks { n, vertices } if length == size => {
            let most = u64::MAX >> (62 - 2 * n + usize::from(vertices));
            masks.extend(rows.map(little_endian).take_while(|&mask| mask <= most));
        }
        Form::BitRows {
            width: width @ ..=64,
        } => masks.extend(rows.map_while(|row| bit_row(numbers(row), width))),
        Form::Subsets {
            n: n @ ..=MASK_N,
            base,
            vertices: false,
        } => {
            masks.extend(rows.map_while(|row| subset(numbers(row), base, 2 * n as u64 + 2)));
        }
        _ => {}
    }
    let done = match (masks.is_empty(), flips.len()) {
        (true, 0) => 0,
        (true, count) => decoder
            .listing
            .flips(flips, array.line, 1)
            .map(|()| count)?,
        (false, _) => decoder.listing.masks(masks, array.line, flips)?,
    };
    array.input.consume(done * length);
    array.line += done as u64;
    Ok(done > 0)
}
