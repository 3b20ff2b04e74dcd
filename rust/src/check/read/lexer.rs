//! Cutting text into rows. A row ends with its line, or in brackets with the closing one.

use std::io::Read;

use super::{MAX_WIDTH, SAMPLE_CELLS, input::Input, number, prose::Prose, row::Row};
use crate::check::{Result, refuse};

const MAX_DEPTH: usize = 32;
/// Text may be this much longer than its numbers account for, which ends an endless filler.
const MAX_FILLER: u64 = 16 << 20;
const BYTES_PER_NUMBER: u64 = 256;
/// Enough to see a mark of several bytes, or a quoted number, whole.
const LOOKAHEAD: usize = 128;

/// The mark at the head of `text`, as one of `row::MARKS` or a line end, and its length.
#[inline]
fn mark(text: &[u8]) -> Option<(u8, usize)> {
    Some(match text {
        [b'\r', b'\n', ..] | [0xC2, 0x85, ..] => (b'\n', 2),
        [b'\n' | b'\r', ..] => (b'\n', 1),
        [b',' | b';' | b'\t' | b'|' | b'&', ..] => (b',', 1),
        [b' ' | b'"' | b'\'' | b'\\' | b'$' | b'*' | b'`' | 0x0B | 0x0C | 0x1A, ..] => (b' ', 1),
        // Arrows, and a no-break space.
        [b'-' | b'=', b'>', ..] | [0xC2, 0xA0, ..] => (b' ', 2),
        [b'<', b'-', b'>', ..] => (b' ', 3),
        [b'<', b'-', ..] => (b':', 2),
        [b':' | b'=', ..] => (b':', 1),
        [b'(' | b'[' | b'{' | b'<', ..] => (b'(', 1),
        [b')' | b']' | b'}' | b'>', ..] => (b')', 1),
        // The uprights of a drawn table, and the full-width comma.
        [0xE2, 0x94, 0x82 | 0x83 | 0x86, ..] | [0xEF, 0xBC, 0x8C, ..] => (b',', 3),
        // Typographic spaces, quotes and bullets; arrows, boxes, a byte-order mark, a wide space.
        [0xE2, 0x80, 0x80..=0x8B | 0x98..=0x9F | 0xA2 | 0xAF, ..]
        | [0xE2, 0x86 | 0x87 | 0x94 | 0x95, _, ..]
        | [0xEF, 0xBB, 0xBF, ..]
        | [0xE3, 0x80, 0x80, ..] => (b' ', 3),
        [0xE2, 0x80, 0xA8 | 0xA9, ..] => (b'\n', 3),
        // ⟨ ⟩, and the full-width round brackets.
        [0xE2, 0x9F, 0xA8, ..] | [0xEF, 0xBC, 0x88, ..] => (b'(', 3),
        [0xE2, 0x9F, 0xA9, ..] | [0xEF, 0xBC, 0x89, ..] => (b')', 3),
        _ => return None,
    })
}

/// `#` may also head a column, or begin a spreadsheet's error.
fn is_comment(text: &[u8]) -> bool {
    let any = |marks: &str| marks.split(';').any(|mark| text.starts_with(mark.as_bytes()));
    let is_cell = || any("# |;#,;#DIV/0;#N/A;#NAME?;#NULL!;#NUM!;#REF!;#VALUE!");
    b"#%/`".contains(&text[0]) && any("#;%;//;/*;```") && !is_cell()
}

/// Whether a call by this name wraps one number, as `np.uint8(3)` does.
fn wraps_scalar(word: &[u8]) -> bool {
    let name = word.rsplit(|&byte| byte == b'.').next().unwrap_or(word).to_ascii_lowercase();
    let letters = name.split(|byte| byte.is_ascii_digit() || *byte == b'_').next();
    matches!(letters, Some(b"int" | b"uint" | b"integer" | b"float" | b"str" | b"bytes"))
}

/// What is known of the row that is being read.
#[derive(Default)]
struct Progress {
    /// Its bracket has closed, so that only other columns can follow.
    is_closed: bool,
    /// A bracket has opened since its words, so that another makes them the title of a list.
    is_opened: bool,
    after_label: bool,
    /// Semicolons divide its cells.
    has_cells: bool,
    in_quotes: bool,
    bracket: u8,
}

pub struct Lexer<R> {
    pub input: Input<R>,
    pub line: u64,
    /// The line of each open bracket; none where it only wraps a number or is part of a sentence.
    pub brackets: Vec<Option<u64>>,
    /// What the comments state, in a text that may have any.
    pub comments: Option<Prose>,
    allowance: u64,
    /// Brackets that a title left open, as in `digraph cycle {`.
    loose: usize,
    progress: Progress,
}

impl<R: Read> Lexer<R> {
    pub fn new(input: Input<R>, bare: bool) -> Self {
        let (brackets, progress) = Default::default();
        let comments = (!bare).then(Prose::default);
        Self { input, line: 1, brackets, comments, allowance: MAX_FILLER, loose: 0, progress }
    }

    /// Pass over text that was read elsewhere, and was dense with numbers.
    pub fn pass(&mut self, bytes: usize, lines: u64) {
        self.input.consume(bytes);
        (self.allowance, self.line) = (self.allowance + bytes as u64, self.line + lines);
    }

    /// Read the next row that is not empty; false at the end.
    pub fn next_row(&mut self, row: &mut Row) -> Result<bool> {
        row.clear();
        self.progress = Progress::default();
        let mut is_complete = false;
        while !is_complete {
            if self.input.consumed > self.allowance {
                return refuse(self.line, "over 16 MiB of the text so far hold no items");
            }
            let text = self.input.at_least(LOOKAHEAD)?;
            is_complete = if text.is_empty() {
                let Some(&line) = self.brackets.iter().flatten().next() else { break };
                return refuse(line, "a bracket opens here and never closes");
            } else if let Some((digits, length)) = number::grouped_bits(text) {
                self.number(row, Some(&digits), length)
            } else if self.comments.is_some() && is_comment(text) {
                self.comment()?
            } else if let (Some((mark, length)), byte) = (mark(text), text[0]) {
                self.mark(row, mark, byte, length)?
            } else {
                self.token(row)?
            };
        }
        Ok(!row.is_blank())
    }

    fn in_group(&self) -> bool {
        self.brackets.iter().any(Option::is_some)
    }

    /// Deal with a mark, and tell whether the row is complete.
    fn mark(&mut self, row: &mut Row, mut mark: u8, byte: u8, length: usize) -> Result<bool> {
        let (in_group, has_words, count) = (self.in_group(), !row.key.is_empty(), row.len());
        let (now, mut is_complete) = (&mut self.progress, false);
        match mark {
            b' ' => now.in_quotes ^= byte == b'"',
            // In a matrix such as [1 0 0; 0 1 0] it ends the row.
            b',' if in_group && byte == b';' => {
                (mark, now.has_cells) = (b' ', now.has_cells || count == 1);
                now.is_closed |= count > 1 && !now.has_cells;
                // The name of a matrix is not that of its first row.
                row.key.retain(|_| !now.is_closed);
            }
            // The left edge of a drawn table makes no column.
            b',' if in_group || now.in_quotes || row.text.is_empty() && byte > b';' => mark = b' ',
            b',' => {}
            b':' => {
                (now.after_label, now.is_opened) = (true, false);
                now.is_closed &= in_group;
            }
            b'(' => {
                // In "(7) {0, 4, 5}" the first brackets hold a row number.
                let is_numbered = !in_group && count == 1 && byte != now.bracket;
                if (now.is_closed && !is_numbered) || now.is_opened {
                    return Ok(true);
                } else if let ([.., Some(line)], false, 2..) = (&*self.brackets, has_words, count) {
                    return refuse(*line, "a bracket opens here and is not closed before the next");
                }
                let groups = !has_words || now.after_label || in_group;
                (now.is_opened, now.is_closed, now.bracket) = (has_words && groups, false, byte);
                self.open(groups)?;
            }
            b')' => match self.brackets.pop() {
                Some(_) if row.is_blank() => mark = b' ',
                Some(Some(_)) => (row.is_bracketed, now.is_closed) = (true, true),
                Some(None) if !has_words => mark = b' ',
                None if self.loose > 0 => self.loose -= 1,
                // A row number may be written as "7)", and ">" may be a prompt.
                None if byte != b')' && !has_words && (byte != b'>' || count > 0) => {
                    return refuse(self.line, "a bracket closes here that never opened");
                }
                _ => {}
            },
            _ => {
                (self.line, now.in_quotes, mark) = (self.line + 1, false, b' ');
                if !in_group {
                    self.loose += self.brackets.drain(..).count();
                    row.text.truncate(if row.is_blank() { 0 } else { usize::MAX });
                }
                is_complete = !row.is_blank() && (now.is_closed || !in_group);
            }
        }
        row.text.extend((mark != b' ').then_some(mark));
        self.input.consume(length);
        Ok(is_complete)
    }

    fn open(&mut self, groups: bool) -> Result<()> {
        if self.brackets.len() == MAX_DEPTH {
            return refuse(self.line, format!("brackets are nested more than {MAX_DEPTH} deep"));
        }
        self.brackets.push(groups.then_some(self.line));
        Ok(())
    }

    /// Pass over a comment, but hear what it states.
    fn comment(&mut self) -> Result<bool> {
        let (mut comment, mut length) = (Vec::new(), 1);
        while length > 0 && self.input.consumed <= self.allowance {
            let text = self.input.at_least(1)?;
            length = memchr::memchr2(b'\n', b'\r', text).unwrap_or(text.len());
            comment.extend(&text[..length.min(MAX_WIDTH + LOOKAHEAD - comment.len())]);
            self.input.consume(length);
        }
        self.comments.iter_mut().for_each(|comments| comments.hear_comment(&comment, self.line));
        Ok(false)
    }

    /// Deal with a number or a word, and tell whether the row is complete.
    fn token(&mut self, row: &mut Row) -> Result<bool> {
        let (mut length, mut is_digits, in_group) = (0, true, self.in_group());
        while length < MAX_WIDTH {
            let text = &self.input.at_least(length + LOOKAHEAD)?[length..];
            match text.iter().take_while(|byte| byte.is_ascii_digit()).count() {
                0 if text.is_empty() || mark(text).is_some() => break,
                digits => (length, is_digits) = (length + digits.max(1), is_digits && digits > 0),
            }
        }
        if length >= MAX_WIDTH {
            let cause = format!("a word or number is over {} characters long", MAX_WIDTH - 1);
            return refuse(self.line, cause);
        } else if is_digits {
            return Ok(self.number(row, None, length));
        }
        let (word, rest) = self.input.buffered().split_at(length);
        let (now, is_call) = (&mut self.progress, rest.starts_with(b"("));
        let is_label = matches!(rest, [b':' | b'=', ..] | [b' ', b'=', ..]);
        let spelt = number::respell(word);
        now.after_label = is_call;
        if spelt.is_some() || !is_call && !is_label && number::is_slip(word) {
            return Ok(self.number(row, spelt.as_deref(), length));
        }
        let close = || rest.iter().take(32).position(|&byte| byte == b')');
        let is_bare = self.comments.is_none();
        match (word, rest) {
            _ if is_call && wraps_scalar(word) => length += self.open(false).map(|()| 1)?,
            (b"dtype", [b'=', ..]) => length += close().unwrap_or(0),
            (b"b", [b'\'', ..]) => {}
            // Rules and bullets; and the name of a call around a list, or around one in a list.
            _ if word.iter().all(|byte| b"-+_~".contains(byte)) => {}
            (_, [b'(', next, ..]) if in_group || is_bare || b"[{(".contains(next) => {}
            _ if now.is_closed && in_group => return Ok(true),
            _ => {
                row.push(word, None, self.line);
                now.is_opened = false;
            }
        }
        self.input.consume(length);
        Ok(false)
    }

    /// Add the cell that the next `length` bytes are, or spell; tell whether the row is complete.
    fn number(&mut self, row: &mut Row, spelt: Option<&[u8]>, length: usize) -> bool {
        let count = row.len();
        self.progress.after_label = false;
        // After a row number, one long item is bits or a sorted subset.
        let values = || row.values().skip(1);
        let is_item = || values().is_sorted_by(|a, b| a < b) || values().all(|bit| bit <= 1);
        let is_long = count > 0 && count.is_multiple_of(SAMPLE_CELLS) && !is_item();
        row.is_cut = is_long || count == MAX_WIDTH || row.text.len() > 16 * MAX_WIDTH;
        if row.is_cut || (self.progress.is_closed && self.in_group()) {
            return true;
        }
        let text = spelt.unwrap_or(&self.input.buffered()[..length]);
        row.push(text, Some(number::value(text)), self.line);
        let bits = if length > 64 && number::is_bits(text) { length as u64 } else { 0 };
        self.allowance += BYTES_PER_NUMBER + bits;
        self.input.consume(length + usize::from(self.input.buffered().get(length) == Some(&b' ')));
        false
    }
}
