//! Input that is rows already: a program's lists, JSON, a workbook or a data frame.

use std::collections::VecDeque;
use std::fmt;

use super::lexer::Lexer;
use crate::check::error::Result;
use crate::check::open::Input;
use crate::check::table::number::{NO_VALUE, is_digits, respell, value};
use crate::check::table::prose::Prose;
use crate::check::table::row::{CLOSE, DELIMITER, OPEN, Row, is_mark, words};
use crate::check::table::{Medium, Source};

/// One row of a listing, which its source fills from left to right.
#[derive(Debug, Default)]
pub struct Record {
    row: Row,
    line: u64,
    /// The further rows of a text that holds several lists.
    further: VecDeque<Row>,
}

impl Record {
    /// Add a whole number.
    #[inline]
    pub fn number(&mut self, value: u64) {
        self.row.push_number(value, self.line);
    }

    /// Add what stands in the place of a whole number, such as a fraction.
    pub fn other(&mut self, text: &str) {
        self.row.push_cell(text.as_bytes(), NO_VALUE, self.line);
    }

    /// Add the numbers and words of a text.
    pub fn text(&mut self, text: &str) {
        let mut bytes = text.trim().as_bytes();
        if is_digits(bytes) {
            return self.row.push_cell(bytes, value(bytes), self.line);
        }
        let is_alone = self.row.text.is_empty();
        let mut lexer = Lexer::new(Input::of_few_bytes(&mut bytes), Medium::Items);
        let (mut rows, mut row) = (Vec::new(), Row::default());
        loop {
            match lexer.next_row(&mut row) {
                Ok(true) => rows.push(std::mem::take(&mut row)),
                Ok(false) => break,
                // A remark need not keep to the syntax of lists.
                Err(_) => return self.row.push_word(text.as_bytes(), self.line),
            }
        }
        for (index, row) in rows.iter().enumerate() {
            if is_alone && index > 0 {
                let mut further = Row { line: self.line, ..Row::default() };
                append(&mut further, row, self.line);
                self.further.push_back(further);
            } else {
                append(&mut self.row, row, self.line);
            }
        }
    }

    /// As [`Record::text`], but a text without numbers still takes the place of one.
    pub fn field(&mut self, text: &str) {
        let has_value = text.bytes().any(|byte| byte.is_ascii_digit() || b"[{(".contains(&byte));
        if has_value || respell(text.as_bytes()).is_some() {
            self.text(text)
        } else {
            self.other(text.trim())
        }
    }

    /// Begin a list.
    pub fn open(&mut self) {
        self.row.text.push(OPEN);
    }

    /// End a list.
    pub fn close(&mut self) {
        self.row.text.push(CLOSE);
        self.row.is_bracketed = true;
    }

    /// End a column.
    pub fn next_column(&mut self) {
        self.row.text.push(DELIMITER);
    }

    /// Whether nothing has been added.
    pub fn is_blank(&self) -> bool {
        self.row.is_blank()
    }
}

/// Add the cells and words of `part`, as one column.
fn append(row: &mut Row, part: &Row, line: u64) {
    for place in 0..=part.len() {
        for piece in part.gap(place).split_inclusive(|&byte| is_mark(byte)) {
            words(piece).for_each(|word| row.push_word(word, line));
            row.text.extend(piece.last().filter(|&&mark| is_mark(mark) && mark != DELIMITER));
        }
        if let Some(cell) = part.cells.get(place) {
            row.push_cell(part.text_of(cell), cell.value, line);
        }
    }
    row.is_bracketed |= part.is_bracketed;
}

/// A source of rows.
pub trait Records {
    /// Fill the next row, and tell whether there was one.
    fn next(&mut self, record: &mut Record) -> Result<bool>;
}

/// What stands around the rows of a table.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Sheet {
    /// The names of the columns. Without them, the rows may begin with titles and a header.
    pub names: Option<Vec<String>>,
    /// Text beside the table, such as `n: 3`, which may state something about it.
    pub remarks: Vec<String>,
}

/// Records, as the reader takes them.
pub struct RecordRows<'a> {
    records: &'a mut dyn Records,
    record: Record,
    remarks: Prose,
}

impl<'a> RecordRows<'a> {
    pub fn new(records: &'a mut dyn Records, sheet: Option<&Sheet>) -> Self {
        // Names and remarks count as the first line.
        let has_names = sheet.is_some_and(|sheet| sheet.names.is_some());
        let record = Record { line: has_names.into(), ..Record::default() };
        let mut remarks = Prose::default();
        for remark in sheet.iter().flat_map(|sheet| &sheet.remarks) {
            remarks.hear_remark(remark.as_bytes(), 1);
        }
        Self { records, record, remarks }
    }
}

impl Source for RecordRows<'_> {
    fn next_row(&mut self, row: &mut Row) -> Result<bool> {
        let record = &mut self.record;
        if let Some(further) = record.further.pop_front() {
            *row = further;
            return Ok(true);
        }
        loop {
            record.row.clear();
            record.line += 1;
            record.row.line = record.line;
            if !self.records.next(record)? {
                return Ok(false);
            } else if !record.is_blank() {
                std::mem::swap(row, &mut record.row);
                return Ok(true);
            }
        }
    }

    fn comments(&self) -> Option<&Prose> {
        Some(&self.remarks)
    }
}

impl fmt::Debug for RecordRows<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RecordRows").field("record", &self.record).finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_text_stays_within_its_column() {
        let mut record = Record::default();
        record.number(7);
        for text in ["{0, 4,5}", "0,1", "fine :)]"] {
            record.next_column();
            record.text(text);
        }
        assert_eq!(Vec::from_iter(record.row.values()), [7, 0, 4, 5, 0, 1]);
        assert_eq!([0, 3, 5].map(|place| record.row.column_of(place)), [1, 2, 3]);
    }

    #[test]
    fn a_text_alone_may_hold_several_rows() {
        let mut record = Record::default();
        record.text("{0, 3} {1, 3}");
        assert_eq!((record.row.len(), record.further.len()), (2, 1));
    }
}
