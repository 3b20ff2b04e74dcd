//! A row: the cells and words on one line, or in one pair of brackets.

use super::number;
use crate::check::bits::shorten;
use crate::check::options::MAX_N;

/// The most cells in a row, and digits in a number: a combination and a row number.
pub const MAX_WIDTH: usize = 2 * MAX_N + 3;

/// In a row's text, one of these stands for each kind of punctuation.
pub const SPACE: u8 = b' ';
pub const DELIMITER: u8 = b',';
pub const COLON: u8 = b':';
pub const OPEN: u8 = b'(';
pub const CLOSE: u8 = b')';

pub fn is_mark(byte: u8) -> bool {
    matches!(byte, SPACE | DELIMITER | COLON | OPEN | CLOSE)
}

/// A number, or what stands in the place of one.
#[derive(Clone, Copy, Debug)]
pub struct Cell {
    /// [`number::NO_VALUE`] for anything larger, and for what is no whole number.
    pub value: u64,
    pub line: u64,
    /// Where it stands in the row's text.
    pub from: u32,
    pub to: u32,
}

#[derive(Clone, Debug, Default)]
pub struct Row {
    pub cells: Vec<Cell>,
    /// The cells and words as they were written, with marks between them.
    pub text: Vec<u8>,
    /// Empty if the row has no words.
    pub first_word: String,
    pub line: u64,
    /// A bracket closes in it. If it has no cells, it is an empty item.
    pub is_bracketed: bool,
    /// It is too long for one item, and goes on in the next row.
    pub goes_on: bool,
}

impl Row {
    pub fn clear(&mut self) {
        self.cells.clear();
        self.text.clear();
        self.first_word.clear();
        self.is_bracketed = false;
        self.goes_on = false;
    }

    #[inline]
    pub fn push_cell(&mut self, text: &[u8], value: u64, line: u64) {
        let from = self.text.len() as u32;
        self.push_text(text, line);
        self.cells.push(Cell { value, line, from, to: from + text.len() as u32 });
    }

    /// Add a cell with this value, in decimal digits.
    #[inline]
    pub fn push_number(&mut self, value: u64, line: u64) {
        let digit = |value: u64| b'0' + value as u8;
        match value {
            0..10 => self.push_cell(&[digit(value)], value, line),
            10..100 => self.push_cell(&[digit(value / 10), digit(value % 10)], value, line),
            _ => self.push_cell(value.to_string().as_bytes(), value, line),
        }
    }

    pub fn push_word(&mut self, word: &[u8], line: u64) {
        self.push_text(word, line);
        if !self.has_words() {
            self.first_word = show(word);
        }
    }

    #[inline]
    fn push_text(&mut self, text: &[u8], line: u64) {
        if self.is_blank() {
            self.line = line;
        }
        self.text.extend_from_slice(text);
        self.text.push(SPACE);
    }

    pub fn len(&self) -> usize {
        self.cells.len()
    }

    pub fn has_words(&self) -> bool {
        !self.first_word.is_empty()
    }

    pub fn is_blank(&self) -> bool {
        self.cells.is_empty() && !self.has_words() && !self.is_bracketed
    }

    pub fn is_delimited(&self) -> bool {
        self.text.contains(&DELIMITER)
    }

    /// The first word without its number: `B1` and `B2` are the same label.
    pub fn label(&self) -> &str {
        self.first_word.trim_end_matches(char::is_numeric)
    }

    pub fn text_of(&self, cell: &Cell) -> &[u8] {
        &self.text[cell.from as usize..cell.to as usize]
    }

    pub fn values(&self) -> impl Iterator<Item = u64> + Clone {
        self.cells.iter().map(|cell| cell.value)
    }

    /// Whether the row is one string of bits.
    pub fn is_bit_string(&self) -> bool {
        self.len() == 1 && number::is_bit_string(self.text_of(&self.cells[0]))
    }

    /// The words and marks before the cell at this place, or after the last cell.
    pub fn gap(&self, place: usize) -> &[u8] {
        let from = place.checked_sub(1).map_or(0, |before| self.cells[before].to as usize);
        let to = self.cells.get(place).map_or(self.text.len(), |cell| cell.from as usize);
        &self.text[from..to]
    }

    /// The text of each column: between delimiters if there are any, and else between spaces.
    pub fn columns(&self) -> Vec<String> {
        self.split(&self.text).map(|column| show(trim_marks(column))).collect()
    }

    /// The column of the cell at this place, counted from 1.
    pub fn column_of(&self, place: usize) -> usize {
        self.split(&self.text[..self.cells[place].to as usize]).count()
    }

    fn split<'a>(&self, text: &'a [u8]) -> impl Iterator<Item = &'a [u8]> + use<'a> {
        let is_delimited = self.is_delimited();
        let separator = if is_delimited { DELIMITER } else { SPACE };
        let columns = text.split(move |&byte| byte == separator);
        columns.filter(move |column| is_delimited || !trim_marks(column).is_empty())
    }

    /// The cells and words, for a message.
    pub fn quote(&self) -> String {
        show(&Vec::from_iter(words(&self.text)).join(&SPACE))
    }
}

fn trim_marks(text: &[u8]) -> &[u8] {
    let from = text.iter().position(|&byte| !is_mark(byte)).unwrap_or(0);
    let to = text.iter().rposition(|&byte| !is_mark(byte)).map_or(0, |last| last + 1);
    &text[from..to]
}

/// What stands between the marks of a row's text.
pub fn words(text: &[u8]) -> impl DoubleEndedIterator<Item = &[u8]> {
    text.split(|&byte| is_mark(byte)).filter(|word| !word.is_empty())
}

pub fn show(text: &[u8]) -> String {
    shorten(&String::from_utf8_lossy(text))
}

/// Whether these numbers count up by one from 0 or 1.
pub fn counts_up(values: impl IntoIterator<Item = u64> + Clone) -> bool {
    let counts_from = |first| (first..).zip(values.clone()).all(|(due, value)| due == value);
    counts_from(0) || counts_from(1)
}
