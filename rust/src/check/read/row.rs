//! A row: the cells and words on one line, or in one pair of brackets.

use std::io::Write;

use super::number;
use crate::check::bits::shorten;

/// The marks in a row's text: a space, a delimiter, `:` or `=`, and brackets of any kind.
pub const MARKS: [char; 5] = [' ', ',', ':', '(', ')'];

/// A number, or what stands in the place of one.
#[derive(Clone, Copy)]
pub struct Cell {
    /// `u64::MAX` for anything larger, and for what is no whole number.
    pub value: u64,
    pub line: u64,
    from: u32,
    to: u32,
}

#[derive(Clone, Default)]
pub struct Row {
    pub cells: Vec<Cell>,
    /// The cells and words as they were written, with marks between them.
    pub text: Vec<u8>,
    /// The first word, if there is any.
    pub key: String,
    pub line: u64,
    pub is_bracketed: bool,
    /// It is too long for one item, and goes on in the next row.
    pub is_cut: bool,
}

impl Row {
    pub fn clear(&mut self) {
        self.cells.clear();
        self.text.clear();
        self.key.clear();
        (self.is_bracketed, self.is_cut) = (false, false);
    }

    /// Add a cell with this value, or else a word. A value without text is written out.
    #[inline]
    pub fn push(&mut self, text: &[u8], value: Option<u64>, line: u64) {
        let from = self.text.len() as u32;
        self.line = if self.is_empty() { line } else { self.line };
        match (text, value) {
            ([], Some(digit @ 0..10)) => self.text.push(b'0' + digit as u8),
            ([], Some(two @ 10..100)) => {
                self.text.extend([two / 10, two % 10].map(|d| b'0' + d as u8))
            }
            ([], Some(value)) => write!(self.text, "{value}").expect("a Vec takes all bytes"),
            _ => self.text.extend_from_slice(text),
        }
        match value {
            Some(value) => self.cells.push(Cell { value, line, from, to: self.text.len() as u32 }),
            None if self.key.is_empty() => self.key = show(text),
            None => {}
        }
        self.text.push(b' ');
    }

    pub fn text_of(&self, cell: &Cell) -> &[u8] {
        &self.text[cell.from as usize..cell.to as usize]
    }

    pub fn texts(&self) -> impl Iterator<Item = &[u8]> {
        self.cells.iter().map(|cell| self.text_of(cell))
    }

    pub fn values(&self) -> impl Iterator<Item = u64> + Clone {
        self.cells.iter().map(|cell| cell.value)
    }

    pub fn is_empty(&self) -> bool {
        self.cells.is_empty() && self.key.is_empty()
    }

    /// The words and marks before the cell at this place, or after the last.
    pub fn gap(&self, place: usize) -> &[u8] {
        let from = place.checked_sub(1).map_or(0, |before| self.cells[before].to as usize);
        &self.text[from..self.cells.get(place).map_or(self.text.len(), |cell| cell.from as usize)]
    }

    /// The columns up to the cell at this place, or all: by delimiters if any, else by spaces.
    pub fn columns(&self, place: usize) -> Vec<String> {
        let end = self.cells.get(place).map_or(self.text.len(), |cell| cell.to as usize);
        let text = String::from_utf8_lossy(&self.text[..end]);
        let columns = text.split(if self.text.contains(&b',') { ',' } else { ' ' });
        let columns = columns.map(|column| column.trim_matches(MARKS).to_owned());
        columns.filter(|column| !column.is_empty() || self.text.contains(&b',')).collect()
    }

    /// Part a line such as `n = 2, flips: 3 4 1 3` at each label, and after `Out[4] =`.
    pub fn parts(&self) -> Vec<Self> {
        let mut parts = Vec::<Self>::new();
        for (place, cell) in self.cells.iter().enumerate() {
            let gap = self.gap(place);
            if place == 0 || gap.contains(&b':') && (has_word(gap) || place + 4 <= self.cells.len())
            {
                parts.push(Self { is_bracketed: self.is_bracketed, ..Self::default() });
            }
            let part = parts.last_mut().expect("the first cell begins a part");
            part.push_text(gap, cell.line);
            part.push(self.text_of(cell), Some(cell.value), cell.line);
            if place + 1 == self.cells.len() {
                part.push_text(self.gap(place + 1), cell.line);
                part.is_cut = self.is_cut;
            }
        }
        parts
    }

    /// Add text in which brackets need not pair, as that of a comment.
    pub fn push_text(&mut self, text: &[u8], line: u64) {
        let is_mark = |byte: &u8| b" \t,;:=()[]{}\"'#%*$".contains(byte);
        for piece in text.split_inclusive(is_mark) {
            let (word, mark) =
                piece.split_at(piece.len() - usize::from(piece.last().is_some_and(is_mark)));
            match number::respell(word) {
                Some(digits) => self.push(&digits, Some(number::value(&digits)), line),
                None if word.is_empty() => {}
                None => self.push(word, None, line),
            }
            match mark {
                b":" | b"=" => self.text.push(b':'),
                b"(" | b"[" | b"{" => self.text.push(b'('),
                _ => {}
            }
        }
    }
}

pub fn has_word(gap: &[u8]) -> bool {
    gap.iter().any(|&byte| !MARKS.contains(&byte.into()))
}

pub fn show(text: &[u8]) -> String {
    shorten(&String::from_utf8_lossy(text))
}

/// Whether these numbers count up by one from 0 or 1.
pub fn counts_up(mut values: impl Iterator<Item = u64>) -> bool {
    values.next().is_some_and(|first| first <= 1 && (first + 1..).zip(values).all(|(a, b)| a == b))
}

/// The cause of a refusal for a cell or word that should be a number.
pub fn unreadable(text: &str) -> String {
    match text {
        "..." | "…" => "\"...\" stands for items that were left out when this was printed".into(),
        _ => format!("cannot read {text:?} as bits or as a whole number from 0 up"),
    }
}
