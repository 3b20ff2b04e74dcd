//! A row: the numbers on one line, or in one pair of brackets.

use std::io::Write;
use std::ops::Range;

use super::number;
use crate::check::bits::shorten;
use crate::check::verdict::{Result, refuse};

#[derive(Clone)]
pub struct Field {
    /// `u64::MAX` for anything larger.
    pub value: u64,
    pub line: u64,
    digits: Range<u32>,
}

#[derive(Default)]
pub struct Row {
    pub fields: Vec<Field>,
    /// The digits of all fields, as they were written.
    pub digits: Vec<u8>,
    /// The first of the words that are no numbers.
    pub words: Vec<String>,
    pub word_line: u64,
    /// The words come first, and end in `:` or `=`.
    pub is_labelled: bool,
    pub is_bracketed: bool,
    /// It has commas, semicolons or tabs, as the rows of a table do.
    pub is_delimited: bool,
    /// Its first cell is empty, as pandas leaves it above row numbers.
    pub begins_empty: bool,
    /// It is too long for one item, and goes on in the next row.
    pub is_cut: bool,
}

impl Row {
    pub fn clear(&mut self) {
        let (mut fields, mut digits) =
            (std::mem::take(&mut self.fields), std::mem::take(&mut self.digits));
        fields.clear();
        digits.clear();
        *self = Self { fields, digits, ..Self::default() };
    }

    pub fn push(&mut self, digits: &[u8], line: u64) {
        let from = self.digits.len();
        self.digits.extend_from_slice(digits);
        self.push_field(number::value(digits), from, line);
    }

    pub fn push_value(&mut self, value: u64, line: u64) {
        let from = self.digits.len();
        match value {
            0..10 => self.digits.push(b'0' + value as u8),
            _ => write!(self.digits, "{value}").expect("a Vec takes all bytes"),
        }
        self.push_field(value, from, line);
    }

    fn push_field(&mut self, value: u64, from: usize, line: u64) {
        let digits = from as u32..self.digits.len() as u32;
        self.fields.push(Field { value, line, digits });
    }

    pub fn push_word(&mut self, word: &[u8], line: u64) {
        if self.words.is_empty() {
            self.word_line = line;
        }
        self.is_labelled = false;
        if self.words.len() < 16 {
            self.words.push(shorten(&String::from_utf8_lossy(word)));
        }
    }

    pub fn digits_of(&self, field: &Field) -> &[u8] {
        &self.digits[field.digits.start as usize..field.digits.end as usize]
    }

    pub fn values(&self) -> impl Iterator<Item = u64> + Clone {
        self.fields.iter().map(|field| field.value)
    }

    pub fn has_words(&self) -> bool {
        !self.words.is_empty()
    }

    pub fn is_empty(&self) -> bool {
        self.fields.is_empty() && !self.has_words()
    }

    pub fn line(&self) -> u64 {
        self.fields.first().map_or(self.word_line, |field| field.line)
    }

    /// The error for a row with words where there should be none.
    pub fn unreadable<T>(&self) -> Result<T> {
        let cause = match self.words.first().map_or("", String::as_str) {
            "..." | "…" => {
                "\"...\" stands for items that were left out when this was printed".into()
            }
            word => format!("cannot read {word:?} as bits or as a whole number from 0 up"),
        };
        refuse(self.word_line, cause)
    }
}
