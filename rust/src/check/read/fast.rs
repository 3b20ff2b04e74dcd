//! Short cuts for plain input. Each takes what it is sure of and leaves the rest to the lexer.

use std::{hint::select_unpredictable, io::Read};

use wide::u8x32;

use super::{Array, decoder::Decoder, form::Code, lexer::Lexer, number::little_endian};
use crate::check::{Result, guess::MAX_FLIP};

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
pub fn take(lexer: &mut Lexer<impl Read>, to: &mut Decoder, scratch: &mut Scratch) -> Result<bool> {
    let (line, shape, Scratch { masks, flips, ends }) = (lexer.line, to.reading.shape, scratch);
    let (text, mut stride) = (lexer.input.at_least(1024)?, 0);
    masks.clear();
    ends.clear();
    match (shape.code, shape.width()) {
        _ if !lexer.brackets.is_empty() => {}
        (Code::Flips, _) => {
            let length = flip_lines(text, flips);
            lexer.pass(length, flips.len() as u64);
            return to.listing.flips(flips, line, 1).map(|()| length > 0);
        }
        (Code::Strings(_), width @ ..=32) => stride = bit_lines::<1>(text, width, masks),
        (Code::Strings(_), width @ ..=64) => stride = bit_lines::<2>(text, width, masks),
        (Code::Subsets(base), width @ ..=64) => subset_lines(text, base, width, masks, ends),
        _ => {}
    }
    let done = to.listing.masks(masks, line, flips)?;
    lexer.pass(ends.get(done.wrapping_sub(1)).copied().unwrap_or(done * stride), done as u64);
    Ok(done > 0)
}

/// Read lines of up to 32·`PARTS` bits that end as the first does; give the length of one.
fn bit_lines<const PARTS: usize>(text: &[u8], width: usize, masks: &mut Vec<u64>) -> usize {
    let end: &[u8] = if text.get(width) == Some(&b'\n') { b"\n" } else { b"\r\n" };
    let (stride, first, wanted) = (width + end.len(), end[0], u64::MAX >> (64 - width));
    for line in text.windows(32 * PARTS + 2).step_by(stride).take(PIECE) {
        let parts = line.as_chunks().0.iter().map(|&part| u8x32::from(part));
        let find = |bit| parts.clone().map(move |it| it.simd_eq(u8x32::splat(bit)).to_bitmask());
        let [zeros, ones] = b"01".map(|bit| find(bit).rfold(0, |all, it| all << 32 | it as u64));
        if !(zeros | ones) & wanted != 0 || [line[width], line[stride - 1]] != [first, b'\n'] {
            break;
        }
        masks.push(ones & wanted);
    }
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

/// Read lines of small elements with one separator.
fn subset_lines(text: &[u8], base: u64, width: usize, masks: &mut Vec<u64>, ends: &mut Vec<usize>) {
    // The bit of each element; one beyond any mask for what is no element.
    let place = |element: usize| element.checked_sub(base as usize).filter(|&place| place < width);
    let places: [u128; 128] = std::array::from_fn(|element| 1 << place(element).unwrap_or(64));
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

/// As [`take`], from an array.
pub fn take_array(from: &mut Array<impl Read>, to: &mut Decoder, it: &mut Scratch) -> Result<bool> {
    let (size, length, shape) = (from.size, from.size * from.columns, to.reading.shape);
    let (data, Scratch { masks, flips, .. }) = (from.input.at_least(length)?, it);
    masks.clear();
    flips.clear();
    let (rows, width) = (data.chunks_exact(length).take(PIECE), shape.width() as u64);
    let numbers = |row| <[u8]>::chunks_exact(row, size).map(little_endian);
    let values = |most| rows.clone().map(little_endian).take_while(move |&value| value <= most);
    let bit = |(mask, all), bit| (mask << 1 | bit, all | bit);
    let bits = |row| Some(numbers(row).rfold((0, 0), bit)).filter(|it| it.1 <= 1).map(|it| it.0);
    let add = |mask: u64, at: u64| (at < width && mask >> at & 1 == 0).then(|| mask | 1 << at);
    let set = |row, base| numbers(row).map(|it| it.wrapping_sub(base)).try_fold(0, add);
    match (shape.code, from.columns as u64) {
        (Code::Flips, 1) if size == 1 => flips.extend(rows.map(|row| u32::from(row[0]))),
        (Code::Flips, 1) => flips.extend(values(MAX_FLIP.into()).map(|flip| flip as u32)),
        _ if width > 64 => {}
        (Code::Masks, 1) => masks.extend(values(u64::MAX >> (64 - width))),
        (Code::Bits, columns) if columns == width => masks.extend(rows.map_while(bits)),
        (Code::Subsets(base), _) => masks.extend(rows.map_while(|row| set(row, base))),
        _ => {}
    }
    let done = match flips.len() {
        0 => to.listing.masks(masks, from.line, flips)?,
        count => to.listing.flips(flips, from.line, 1).map(|()| count)?,
    };
    from.input.consume(done * length);
    from.line += done as u64;
    Ok(done > 0)
}
