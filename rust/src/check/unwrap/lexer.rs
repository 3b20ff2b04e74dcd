//! Cutting text into rows. A row ends with its line, or in brackets with the closing one.

use super::marks::{Mark, is_comment, is_ornament, mark, wraps_scalar};
use crate::check::bits::cycle_size;
use crate::check::error::{Result, refuse};
use crate::check::open::Input;
use crate::check::table::number::{self, NO_VALUE};
use crate::check::table::prose::Prose;
use crate::check::table::row::{CLOSE, COLON, DELIMITER, MAX_WIDTH, OPEN, Row};
use crate::check::table::{MAX_N_BY_COLUMNS, Medium, Plain, Source};
use crate::check::words::Cause;

const MAX_DEPTH: usize = 32;
/// Text may be this much longer than its numbers account for, which ends an endless filler.
const MAX_FILLER: u64 = 16 << 20;
const BYTES_PER_NUMBER: u64 = 256;
/// Enough to see a mark of several bytes, a quoted number or NumPy's `dtype=…` whole.
const LOOKAHEAD: usize = 128;
/// The fast paths get at least so much text, which is many lines.
const PLAIN_BYTES: usize = 1 << 10;
/// Numbers have few digits, so a row with more text than this is mostly filler.
const MAX_ROW_TEXT: usize = 16 * MAX_WIDTH;

/// An open bracket.
#[derive(Clone, Copy, Debug)]
enum Bracket {
    /// It holds a list, over any number of lines.
    List { line: u64 },
    /// It wraps one number, or is part of a sentence.
    Aside,
}

/// What is known of the row that is being read.
#[derive(Debug, Default)]
struct Progress {
    /// Its bracket has closed, so that only other columns can follow.
    is_closed: bool,
    /// A bracket has opened since its words, so that another makes them the title of a list.
    is_opened: bool,
    /// The last thing in it is a label and its colon, or the name of a call.
    after_label: bool,
    /// Semicolons divide its cells, and so do not end it.
    has_semicolon_cells: bool,
    in_quotes: bool,
    /// The cells before the quote that is open in a list.
    cells_before_quote: Option<usize>,
    /// The last opening bracket, as it was written.
    bracket: Option<u8>,
}

#[derive(Debug)]
pub struct Lexer<'a> {
    input: Input<'a>,
    line: u64,
    brackets: Vec<Bracket>,
    /// Brackets that a title left open, as in `digraph cycle {`.
    loose_brackets: usize,
    /// The list has had a string of several cells, so each of its strings is a row.
    has_quoted_rows: bool,
    /// What the comments state, in a text that may have any.
    comments: Option<Prose>,
    /// The bytes that may be read before the text counts as filler.
    allowance: u64,
    /// A longer row is handed on in pieces, unless it may be one item.
    piece: usize,
    progress: Progress,
}

impl Source for Lexer<'_> {
    fn next_row(&mut self, row: &mut Row) -> Result<bool> {
        row.clear();
        self.progress = Progress::default();
        while !self.advance(row)? {}
        Ok(!row.is_blank())
    }

    fn plain(&mut self) -> Result<Option<Plain<'_>>> {
        let bytes = self.input.at_least(PLAIN_BYTES)?;
        Ok(self.brackets.is_empty().then_some(Plain::Text { bytes, line: self.line }))
    }

    fn pass(&mut self, bytes: usize, rows: u64) {
        self.input.consume(bytes);
        self.allowance += bytes as u64;
        self.line += rows;
    }

    fn comments(&self) -> Option<&Prose> {
        self.comments.as_ref()
    }
}

/// Each method that takes a row tells whether that row is complete.
impl<'a> Lexer<'a> {
    pub fn new(input: Input<'a>, medium: Medium) -> Self {
        // A row of a table by columns may have a row number, and its first item again.
        let piece = cycle_size(MAX_N_BY_COLUMNS) as usize + 2;
        Self {
            input,
            line: 1,
            brackets: Vec::new(),
            loose_brackets: 0,
            has_quoted_rows: false,
            comments: (medium == Medium::Page).then(Prose::default),
            allowance: MAX_FILLER,
            piece,
            progress: Progress::default(),
        }
    }

    /// The line of the outermost open list.
    fn open_list(&self) -> Option<u64> {
        self.brackets.iter().find_map(|bracket| match bracket {
            Bracket::List { line } => Some(*line),
            Bracket::Aside => None,
        })
    }

    fn in_list(&self) -> bool {
        self.open_list().is_some()
    }

    /// Read one mark, number, word or comment.
    #[inline]
    fn advance(&mut self, row: &mut Row) -> Result<bool> {
        if self.input.consumed > self.allowance {
            return refuse(self.line, Cause::Filler { mebibytes: MAX_FILLER >> 20 });
        }
        self.input.at_least(LOOKAHEAD)?;
        let text = self.input.buffered();
        if text.is_empty() {
            self.open_list().map_or(Ok(true), |line| refuse(line, Cause::BracketNeverCloses))
        } else if let Some(grouped) = number::grouped_bits(text, LOOKAHEAD) {
            Ok(self.cell(row, Some(&grouped.bits), grouped.length))
        } else if self.is_empty_string_in_list(text, row) {
            Ok(self.cell(row, Some(b""), "''".len()))
        } else if self.comments.is_some() && is_comment(text) {
            self.comment().map(|()| false)
        } else if let Some((mark, length)) = mark(text) {
            self.mark(row, mark, length)
        } else {
            self.token(row)
        }
    }

    /// In `["0101", ""]` an item is missing, but in `{"title": ""}` none is.
    #[inline]
    fn is_empty_string_in_list(&self, text: &[u8], row: &Row) -> bool {
        matches!(text, [b'"', b'"', b',' | b']' | b'\n', ..] | [b'\'', b'\'', b',' | b']', ..])
            && self.in_list()
            && row.text.last() != Some(&COLON)
    }

    fn mark(&mut self, row: &mut Row, mark: Mark, length: usize) -> Result<bool> {
        let written = self.input.buffered()[0];
        let mut is_complete = false;
        match mark {
            Mark::Quote | Mark::Apostrophe if self.in_list() => {
                is_complete = self.quote_in_list(row)
            }
            Mark::Space | Mark::Apostrophe => {}
            Mark::Quote => self.progress.in_quotes ^= true,
            Mark::Semicolon if self.in_list() => self.semicolon_in_list(row),
            Mark::Bar if row.text.is_empty() => {}
            Mark::Delimiter | Mark::Semicolon | Mark::Bar => {
                if !self.in_list() && !self.progress.in_quotes {
                    row.text.push(DELIMITER);
                }
            }
            Mark::Colon => {
                self.progress.after_label = true;
                self.progress.is_opened = false;
                self.progress.is_closed &= self.in_list();
                row.text.push(COLON);
            }
            Mark::Open if self.begins_next_row(row, written) => return Ok(true),
            Mark::Open => self.open(row, written)?,
            Mark::Close => self.close(row, written)?,
            Mark::LineEnd => is_complete = self.end_line(row),
        }
        self.input.consume(length);
        Ok(is_complete)
    }

    /// In `["0 4 5", "3 4 5"]` each string is a row, but in `["0101", "0011"]` a cell.
    fn quote_in_list(&mut self, row: &Row) -> bool {
        let Some(before) = self.progress.cells_before_quote.take() else {
            self.progress.cells_before_quote = Some(row.len());
            return false;
        };
        let is_whole_row = before == 0 && row.len() > 0 && !row.has_words();
        self.has_quoted_rows |= is_whole_row && row.len() > 1;
        is_whole_row && self.has_quoted_rows
    }

    /// In `[1 0 0; 0 1 0]` a semicolon ends the row, but not in `[1; 0; 0]`.
    fn semicolon_in_list(&mut self, row: &mut Row) {
        let progress = &mut self.progress;
        progress.has_semicolon_cells |= row.len() == 1;
        progress.is_closed |= row.len() > 1 && !progress.has_semicolon_cells;
        if progress.is_closed {
            // The name of a matrix is not that of its first row.
            row.first_word.clear();
        }
    }

    /// Whether this opening bracket belongs to the next row.
    fn begins_next_row(&self, row: &Row, bracket: u8) -> bool {
        // In "(7) {0, 4, 5}" the first brackets hold a row number.
        let is_numbered =
            !self.in_list() && row.len() == 1 && Some(bracket) != self.progress.bracket;
        (self.progress.is_closed && !is_numbered) || self.progress.is_opened
    }

    fn open(&mut self, row: &mut Row, bracket: u8) -> Result<()> {
        if let Some(&Bracket::List { line }) = self.brackets.last()
            && !row.has_words()
            && row.len() > 1
        {
            return refuse(line, Cause::BracketNotClosedBeforeNext);
        }
        let is_list = !row.has_words() || self.progress.after_label || self.in_list();
        self.progress.is_opened = row.has_words() && is_list;
        self.progress.is_closed = false;
        self.progress.bracket = Some(bracket);
        row.text.push(OPEN);
        self.push_bracket(if is_list { Bracket::List { line: self.line } } else { Bracket::Aside })
    }

    fn push_bracket(&mut self, bracket: Bracket) -> Result<()> {
        if self.brackets.len() == MAX_DEPTH {
            return refuse(self.line, Cause::NestedTooDeep { limit: MAX_DEPTH });
        }
        self.brackets.push(bracket);
        Ok(())
    }

    fn close(&mut self, row: &mut Row, written: u8) -> Result<()> {
        let has_opened_in_row = self.progress.bracket.is_some();
        match self.brackets.pop() {
            Some(Bracket::List { line }) if !row.is_blank() || has_opened_in_row => {
                if row.is_blank() {
                    row.line = line;
                }
                row.is_bracketed = true;
                self.progress.is_closed = true;
            }
            Some(Bracket::Aside) if row.has_words() => {}
            // The end of a list of rows, or of a call around one number.
            Some(_) => return Ok(()),
            None if self.loose_brackets > 0 => self.loose_brackets -= 1,
            None => {
                let ends_row_number = written == b')';
                let is_prompt = written == b'>' && row.len() == 0;
                if !(ends_row_number || is_prompt || row.has_words()) {
                    return refuse(self.line, Cause::BracketNeverOpened);
                }
            }
        }
        row.text.push(CLOSE);
        Ok(())
    }

    fn end_line(&mut self, row: &mut Row) -> bool {
        self.line += 1;
        self.progress.in_quotes = false;
        if self.in_list() {
            return !row.is_blank() && self.progress.is_closed;
        }
        self.loose_brackets += self.brackets.len();
        self.brackets.clear();
        if row.is_blank() {
            row.text.clear();
        }
        !row.is_blank()
    }

    /// Pass over a comment, but hear what it states.
    fn comment(&mut self) -> Result<()> {
        let mut comment = Vec::new();
        while self.input.consumed <= self.allowance {
            let text = self.input.at_least(1)?;
            let length = memchr::memchr2(b'\n', b'\r', text).unwrap_or(text.len());
            if length == 0 {
                break;
            }
            let room = MAX_WIDTH + LOOKAHEAD - comment.len();
            comment.extend(&text[..length.min(room)]);
            self.input.consume(length);
        }
        if let Some(comments) = &mut self.comments {
            comments.hear_comment(&comment, self.line);
        }
        Ok(())
    }

    /// Read a number or a word.
    #[inline]
    fn token(&mut self, row: &mut Row) -> Result<bool> {
        let (mut length, mut is_digits) = (0, true);
        while length < MAX_WIDTH {
            let rest = &self.input.at_least(length + LOOKAHEAD)?[length..];
            match rest.iter().take_while(|byte| byte.is_ascii_digit()).count() {
                0 if rest.is_empty() || mark(rest).is_some() => break,
                0 => (length, is_digits) = (length + 1, false),
                digits => length += digits,
            }
        }
        if length >= MAX_WIDTH {
            refuse(self.line, Cause::WordTooLong { limit: MAX_WIDTH - 1 })
        } else if is_digits {
            Ok(self.cell(row, None, length))
        } else {
            self.word(row, length)
        }
    }

    /// Read the next `length` bytes, which are not all digits.
    fn word(&mut self, row: &mut Row, mut length: usize) -> Result<bool> {
        let in_list = self.in_list();
        let (word, rest) = self.input.buffered().split_at(length);
        let is_call = rest.starts_with(b"(");
        let is_label = matches!(rest, [b':' | b'=', ..] | [b' ', b'=', ..]);
        self.progress.after_label = is_call;
        let spelt = number::respell(word);
        if spelt.is_some() || (!is_call && !is_label && number::is_slip(word)) {
            return Ok(self.cell(row, spelt.as_deref(), length));
        }
        // As in `Matrix([…])`, or `c(…)` within a list. A list of items has no sentences.
        let wraps_list = is_call
            && (in_list || self.comments.is_none() || matches!(rest, [_, b'[' | b'{' | b'(', ..]));
        let is_bytes_prefix = word == b"b" && rest.starts_with(b"'");
        if is_call && wraps_scalar(word) {
            self.push_bracket(Bracket::Aside)?;
            length += "(".len();
        } else if word == b"dtype" && rest.starts_with(b"=") {
            length += rest.iter().take(LOOKAHEAD).position(|&byte| byte == b')').unwrap_or(0);
        } else if !(wraps_list || is_bytes_prefix || is_ornament(word)) {
            if self.progress.is_closed && in_list {
                return Ok(true);
            }
            row.push_word(word, self.line);
            self.progress.is_opened = false;
        }
        self.input.consume(length);
        Ok(false)
    }

    /// Add the cell that the next `length` bytes are, or that they spell.
    #[inline]
    fn cell(&mut self, row: &mut Row, spelt: Option<&[u8]>, length: usize) -> bool {
        self.progress.after_label = false;
        row.goes_on = self.is_full(row);
        if row.goes_on || (self.progress.is_closed && self.in_list()) {
            return true;
        }
        let (written, rest) = self.input.buffered().split_at(length);
        let text = spelt.unwrap_or(written);
        let value = if text.is_empty() { NO_VALUE } else { number::value(text) };
        row.push_cell(text, value, self.line);
        // A long string of bits is no filler.
        let is_long_string = value == NO_VALUE && number::is_bits(text);
        self.allowance += BYTES_PER_NUMBER + if is_long_string { length as u64 } else { 0 };
        let space = usize::from(rest.starts_with(b" "));
        self.input.consume(length + space);
        false
    }

    /// Whether a row must be handed on before it ends, so that a line may have any length.
    #[inline]
    fn is_full(&self, row: &Row) -> bool {
        // After a row number, one long item is bits or a sorted subset.
        let may_be_item = || {
            let mut values = row.values().skip(1);
            values.clone().is_sorted_by(|a, b| a < b) || values.all(|bit| bit <= 1)
        };
        let ends_piece = row.len() >= self.piece && row.len().is_multiple_of(self.piece);
        (ends_piece && !may_be_item()) || row.len() == MAX_WIDTH || row.text.len() > MAX_ROW_TEXT
    }
}

#[cfg(test)]
mod tests {
    use crate::check::testing::rows;

    fn values(text: &str) -> Vec<Vec<u64>> {
        rows(text).iter().map(|row| row.values().collect()).collect()
    }

    #[test]
    fn a_row_ends_with_its_line_or_its_bracket() {
        assert_eq!(values("1 2\r\n\n3;4"), [[1, 2], [3, 4]]);
        assert_eq!(values("[[1,\n2], (3, 4)]"), [[1, 2], [3, 4]]);
        assert_eq!(values("A = [1 2; 3 4]"), [[1, 2], [3, 4]]);
        assert_eq!(values("(7) {1, 2} # 3"), [[7, 1, 2]]);
        assert_eq!(values("['1 2', '3', '4 5']"), [vec![1, 2], vec![3], vec![4, 5]]);
    }

    #[test]
    fn an_empty_bracket_is_a_row() {
        assert_eq!(values("[[], [1], [ ], set()]"), [vec![], vec![1], vec![], vec![]]);
        assert_eq!(rows("{1}\n\n{}\n")[1].line, 3);
    }

    #[test]
    fn an_empty_string_in_a_list_is_a_cell() {
        assert_eq!(values(r#"["1", "", "2"]"#), [[1, u64::MAX, 2]]);
        assert_eq!(values(r#"{"title": "", "n": 2}"#), [[2]]);
    }

    #[test]
    fn calls_and_types_are_no_words() {
        let rows = rows("array([np.uint8(3), 4], dtype=uint8)");
        assert_eq!((rows.len(), rows[0].quote().as_str()), (1, "3 4"));
    }
}
