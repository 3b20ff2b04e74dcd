//! Cutting text into rows. A row ends with its line, or in brackets with the closing one.

use std::io::Read;

use super::input::Input;
use super::row::Row;
use super::{MAX_WIDTH, SAMPLE_FIELDS, number};
use crate::check::verdict::{Result, refuse};

const MAX_DEPTH: usize = 32;
/// Text may be this much longer than its numbers account for, which ends an endless filler.
const MAX_FILLER: u64 = 1 << 24;
const BYTES_PER_NUMBER: u64 = 256;
/// Enough to see a mark of several bytes, or a quoted number, whole.
const LOOKAHEAD: usize = 128;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mark {
    Space,
    Delimiter,
    /// `:` or `=`.
    Label,
    Open,
    Close,
    LineEnd,
}

/// The mark at the head of `text`, and its length.
#[inline]
fn mark(text: &[u8]) -> Option<(Mark, usize)> {
    Some(match text {
        [b'\r', b'\n', ..] | [0xC2, 0x85, ..] => (Mark::LineEnd, 2),
        [b'\n' | b'\r', ..] => (Mark::LineEnd, 1),
        [b',' | b';' | b'\t', ..] => (Mark::Delimiter, 1),
        [b' ' | b'"' | b'\'' | b'|' | b'&' | b'\\' | b'$' | 0x0B | 0x0C | 0x1A, ..] => {
            (Mark::Space, 1)
        }
        [b':' | b'=', ..] => (Mark::Label, 1),
        [b'(' | b'[' | b'{' | b'<', ..] => (Mark::Open, 1),
        [b')' | b']' | b'}' | b'>', ..] => (Mark::Close, 1),
        // An arrow, and a no-break space.
        [b'-', b'>', ..] | [0xC2, 0xA0, ..] => (Mark::Space, 2),
        // Typographic spaces and quotes, →, a byte-order mark and the ideographic space.
        [0xE2, 0x80, 0x80..=0x8B | 0x98..=0x9F | 0xAF, ..]
        | [0xE2, 0x86, 0x92, ..]
        | [0xEF, 0xBB, 0xBF, ..]
        | [0xE3, 0x80, 0x80, ..] => (Mark::Space, 3),
        [0xE2, 0x80, 0xA8 | 0xA9, ..] => (Mark::LineEnd, 3),
        // ⟨ ⟩, and the full-width comma and round brackets.
        [0xE2, 0x9F, 0xA8, ..] | [0xEF, 0xBC, 0x88, ..] => (Mark::Open, 3),
        [0xE2, 0x9F, 0xA9, ..] | [0xEF, 0xBC, 0x89, ..] => (Mark::Close, 3),
        [0xEF, 0xBC, 0x8C, ..] => (Mark::Delimiter, 3),
        _ => return None,
    })
}

fn is_comment(text: &[u8]) -> bool {
    const CELL_ERRORS: [&[u8]; 7] =
        [b"#DIV/0", b"#N/A", b"#NAME?", b"#NULL!", b"#NUM!", b"#REF!", b"#VALUE!"];
    match text {
        [b'#', ..] => !CELL_ERRORS.iter().any(|error| text.starts_with(error)),
        [b'%', ..] | [b'/', b'/', ..] | [b'`', b'`', b'`', ..] => true,
        _ => false,
    }
}

/// Whether Python prints this word before the bracket of one number (true) or of many (false).
fn wraps_scalar(word: &[u8]) -> Option<bool> {
    let name = std::str::from_utf8(word).ok()?;
    let name = name.strip_prefix("np.").or(name.strip_prefix("numpy.")).unwrap_or(name);
    match name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '_') {
        "int" | "uint" | "float" | "str" | "bytes" => Some(true),
        "array" | "tensor" | "list" | "tuple" | "set" | "frozenset" => Some(false),
        _ => None,
    }
}

struct Bracket {
    line: u64,
    /// False where it only wraps a number, or is part of a sentence.
    groups: bool,
}

/// What is known of the row that is being read.
#[derive(Default)]
struct Progress {
    /// Its bracket has closed, so that only other columns can follow.
    is_closed: bool,
    after_label: bool,
    semicolons_divide_fields: bool,
}

pub struct Lexer<R> {
    pub input: Input<R>,
    line: u64,
    bare: bool,
    brackets: Vec<Bracket>,
    allowance: u64,
    comments: u64,
    first_comment: u64,
}

impl<R: Read> Lexer<R> {
    pub fn new(input: Input<R>, bare: bool) -> Self {
        Self {
            input,
            line: 1,
            bare,
            brackets: Vec::new(),
            allowance: MAX_FILLER,
            comments: 0,
            first_comment: 0,
        }
    }

    pub fn line(&self) -> u64 {
        self.line
    }

    pub fn in_brackets(&self) -> bool {
        !self.brackets.is_empty()
    }

    /// Pass over text that was read elsewhere, and was dense with numbers.
    pub fn pass(&mut self, bytes: usize, lines: u64) {
        self.input.consume(bytes);
        self.allowance += bytes as u64;
        self.line += lines;
    }

    pub fn comment_note(&self) -> Option<String> {
        match (self.comments, self.first_comment) {
            (0, _) => None,
            (1, line) => Some(format!("line {line} has a comment")),
            (count, line) => Some(format!("{count} lines have comments, the first is line {line}")),
        }
    }

    /// Read the next row that is not empty; false at the end.
    pub fn next_row(&mut self, row: &mut Row) -> Result<bool> {
        row.clear();
        let mut progress = Progress::default();
        loop {
            self.check_filler()?;
            let text = self.input.at_least(LOOKAHEAD)?;
            let is_complete = if text.is_empty() {
                return match self.brackets.iter().find(|bracket| bracket.groups) {
                    Some(bracket) => refuse(bracket.line, "a bracket opens here and never closes"),
                    None => Ok(!row.is_empty()),
                };
            } else if let Some((digits, length)) = number::grouped_bits(text) {
                self.number(row, &progress, Some(&digits), length)?
            } else if let Some((mark, length)) = mark(text) {
                let byte = text[0];
                self.mark(row, &mut progress, mark, byte, length)?
            } else if !self.bare && is_comment(text) {
                self.comment()?;
                false
            } else {
                progress.after_label = false;
                self.token(row, &mut progress)?
            };
            if is_complete {
                return Ok(true);
            }
        }
    }

    fn check_filler(&self) -> Result<()> {
        if self.input.consumed() <= self.allowance {
            return Ok(());
        }
        refuse(self.line, format!("over {} MiB of the text so far hold no items", MAX_FILLER >> 20))
    }

    fn in_group(&self) -> bool {
        self.brackets.iter().any(|bracket| bracket.groups)
    }

    /// Deal with a mark, and tell whether the row is complete.
    fn mark(
        &mut self,
        row: &mut Row,
        progress: &mut Progress,
        mark: Mark,
        byte: u8,
        length: usize,
    ) -> Result<bool> {
        let mut is_complete = false;
        match mark {
            Mark::Space => {}
            Mark::Delimiter => {
                row.is_delimited = true;
                row.begins_empty |= row.is_empty();
                if byte == b';' && self.in_group() {
                    // In a matrix such as [1 0 0; 0 1 0] it ends the row.
                    progress.semicolons_divide_fields |= row.fields.len() == 1;
                    progress.is_closed |=
                        row.fields.len() > 1 && !progress.semicolons_divide_fields;
                }
            }
            Mark::Label => {
                progress.after_label = true;
                row.is_labelled |= row.has_words() && row.fields.is_empty();
            }
            Mark::Open => {
                let is_prose = row.has_words() && !progress.after_label && !self.in_group();
                if progress.is_closed || (row.has_words() && !is_prose) {
                    return Ok(true);
                }
                if let Some(bracket) =
                    self.brackets.last().filter(|last| last.groups && row.fields.len() > 1)
                {
                    return refuse(
                        bracket.line,
                        "a bracket opens here and is not closed before the next",
                    );
                }
                self.open(!is_prose)?;
            }
            Mark::Close => match self.brackets.pop() {
                Some(bracket) if bracket.groups && !row.is_empty() => {
                    (row.is_bracketed, progress.is_closed) = (true, true);
                }
                // A row number may be written as "7)".
                None if byte != b')' && !row.has_words() => {
                    return refuse(self.line, "a bracket closes here that never opened");
                }
                _ => {}
            },
            Mark::LineEnd => {
                self.line += 1;
                if !self.in_group() {
                    self.brackets.clear();
                }
                is_complete = !row.is_empty() && (progress.is_closed || self.brackets.is_empty());
            }
        }
        self.input.consume(length);
        Ok(is_complete)
    }

    fn open(&mut self, groups: bool) -> Result<()> {
        if self.brackets.len() == MAX_DEPTH {
            return refuse(self.line, format!("brackets are nested more than {MAX_DEPTH} deep"));
        }
        self.brackets.push(Bracket { line: self.line, groups });
        Ok(())
    }

    fn comment(&mut self) -> Result<()> {
        if self.comments == 0 {
            self.first_comment = self.line;
        }
        self.comments += 1;
        loop {
            self.check_filler()?;
            let text = self.input.at_least(1)?;
            let length = memchr::memchr2(b'\n', b'\r', text).unwrap_or(text.len());
            self.input.consume(length);
            if length == 0 {
                return Ok(());
            }
        }
    }

    /// The length of the token ahead, all of which is then buffered; and whether it is all digits.
    fn measure(&mut self) -> Result<(usize, bool)> {
        let (mut length, mut is_digits) = (0, true);
        loop {
            let text = &self.input.at_least(length + 4)?[length..];
            let digits = text.iter().take_while(|byte| byte.is_ascii_digit()).count();
            if digits == 0 && (text.is_empty() || mark(text).is_some()) {
                return Ok((length, is_digits));
            }
            length += digits.max(1);
            is_digits &= digits > 0;
            if length >= MAX_WIDTH {
                let cause = format!("a word or number is over {} characters long", MAX_WIDTH - 1);
                return refuse(self.line, cause);
            }
        }
    }

    /// Deal with a number or a word, and tell whether the row is complete.
    fn token(&mut self, row: &mut Row, progress: &mut Progress) -> Result<bool> {
        let (length, is_digits) = self.measure()?;
        if is_digits {
            return self.number(row, progress, None, length);
        }
        let (word, rest) = self.input.at_least(length + LOOKAHEAD)?.split_at(length);
        if let Some(digits) = number::respell(word) {
            return self.number(row, progress, Some(&digits), length);
        }
        let mut skip = length;
        match (word, rest, wraps_scalar(word)) {
            (_, [b'(', ..], Some(true)) => {
                self.open(false)?;
                skip += 1;
            }
            (_, [b'(', ..], Some(false)) | (b"b", [b'\'', ..], _) => {}
            (b"dtype", [b'=', ..], _) => {
                skip += rest.iter().take(32).position(|&byte| byte == b')').unwrap_or(0)
            }
            _ => row.push_word(word, self.line),
        }
        self.input.consume(skip);
        Ok(false)
    }

    /// Add the number that the next `length` bytes are, or spell; tell whether the row is complete.
    fn number(
        &mut self,
        row: &mut Row,
        progress: &Progress,
        spelt: Option<&[u8]>,
        length: usize,
    ) -> Result<bool> {
        if progress.is_closed && self.in_group() {
            return Ok(true);
        }
        let count = row.fields.len();
        let is_long = count > 0 && count.is_multiple_of(SAMPLE_FIELDS) && !could_be_one_item(row);
        if is_long || count == MAX_WIDTH || row.digits.len() > 8 * MAX_WIDTH {
            row.is_cut = true;
            return Ok(true);
        }
        let digits = spelt.unwrap_or(&self.input.buffered()[..length]);
        row.push(digits, self.line);
        self.allowance += BYTES_PER_NUMBER;
        if length > 64 && number::is_bits(digits) {
            self.allowance += length as u64;
        }
        self.input.consume(length);
        Ok(false)
    }
}

/// Whether a long row, after a row number, is bits or a sorted subset.
fn could_be_one_item(row: &Row) -> bool {
    let mut values = row.values().skip(1);
    values.clone().is_sorted_by(|a, b| a < b) || values.all(|value| value <= 1)
}
