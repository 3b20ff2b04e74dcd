//! A row: the cells and words on one line, or in one pair of brackets.

use crate::check::bits::shorten;

/// The marks in a row's text: a space, a delimiter, `:` or `=`, and brackets of any kind.
pub const MARKS: [char; 5] = [' ', ',', ':', '(', ')'];

/// A number, or what stands in the place of one.
#[derive(Clone, Copy)]
pub struct Cell {
    /// `u64::MAX` for anything larger, and for what is no whole number.
    pub value: u64,
    pub line: u64,
    pub from: u32,
    pub to: u32,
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

    /// Add a cell with this value, or else a word.
    #[inline]
    pub fn push(&mut self, text: &[u8], value: Option<u64>, line: u64) {
        let from = self.text.len() as u32;
        self.line = if self.is_blank() { line } else { self.line };
        self.text.extend_from_slice(text);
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

    pub fn texts<'a>(&'a self, cells: &'a [Cell]) -> impl Iterator<Item = &'a [u8]> {
        cells.iter().map(|cell| self.text_of(cell))
    }

    pub fn len(&self) -> usize {
        self.cells.len()
    }

    /// The key without its number: `B1` and `B2` label the same.
    pub fn stem(&self) -> &str {
        self.key.trim_end_matches(char::is_numeric)
    }

    pub fn values(&self) -> impl Iterator<Item = u64> + Clone {
        self.cells.iter().map(|cell| cell.value)
    }

    pub fn is_blank(&self) -> bool {
        self.cells.is_empty() && self.key.is_empty()
    }

    /// The words and marks before the cell at this place, or after the last.
    pub fn gap(&self, place: usize) -> &[u8] {
        let from = place.checked_sub(1).map_or(0, |before| self.cells[before].to as usize);
        &self.text[from..self.cells.get(place).map_or(self.text.len(), |cell| cell.from as usize)]
    }

    pub fn is_set_off(&self) -> bool {
        self.gap(1).iter().any(|mark| !b" ,".contains(mark))
    }

    /// The columns up to the cell at this place, or all: by delimiters if any, else by spaces.
    pub fn columns(&self, place: usize) -> Vec<String> {
        let end = self.cells.get(place).map_or(self.text.len(), |cell| cell.to as usize);
        let (text, is_delimited) = (&self.text[..end], self.text.contains(&b','));
        let columns = text.split(|&byte| byte == if is_delimited { b',' } else { b' ' });
        let columns = columns.map(|column| show(column).trim_matches(MARKS).to_owned());
        columns.filter(|column| is_delimited || !column.is_empty()).collect()
    }

    /// Part a line such as `n = 2, flips: 3 4 1 3` at each label, and after `Out[4] =`.
    pub fn parts(&self) -> Vec<Self> {
        let mut parts = Vec::<Self>::new();
        for place in 0..=self.cells.len() {
            let (gap, left) = (self.gap(place), self.len() - place);
            let word = words(gap).next().map(show);
            if place == 0 || gap.contains(&b':') && (left >= 4 || left > 0 && word.is_some()) {
                parts.push(Self { cells: vec![], text: vec![], key: String::new(), ..*self });
            }
            let part = parts.last_mut().expect("the first gap begins a part");
            part.key.extend(word.filter(|_| part.key.is_empty()));
            part.text.extend(gap);
            if let Some(cell) = self.cells.get(place) {
                part.push(self.text_of(cell), Some(cell.value), cell.line);
            }
        }
        parts
    }
}

pub fn words(text: &[u8]) -> impl DoubleEndedIterator<Item = &[u8]> {
    text.split(|&byte| MARKS.contains(&byte.into())).filter(|word| !word.is_empty())
}

pub fn show(text: &[u8]) -> String {
    shorten(&String::from_utf8_lossy(text))
}

/// Whether these numbers count up by one from 0 or 1.
pub fn counts_up(values: impl IntoIterator<Item = u64> + Clone) -> bool {
    (0..2).any(|first| (first..).zip(values.clone()).all(|(a, b)| a == b))
}

/// The cause of a refusal for a cell or word that should be a number.
pub fn unreadable(text: &str) -> String {
    match text {
        "..." | "…" => "\"...\" stands for items that were left out when this was printed".into(),
        _ => format!("cannot read {text:?} as bits or as a whole number from 0 up"),
    }
}
