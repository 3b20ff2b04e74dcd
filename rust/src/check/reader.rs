//! The stages, joined.

use std::io::Read;

use super::decode::Decoder;
use super::error::{Error, Result, refuse};
use super::judge::Judgement;
use super::open::Input;
use super::options::{Choice, Known, Options};
use super::plan::{Plan, plan, plan_of_flips};
use super::table::{Medium, Source, Table};
use super::unwrap::{Array, Lexer, RecordRows, Records, Sheet, printers, table};
use super::verdict::Verdict;
use super::words::{Note, Unit};

/// Judge a listing in UTF-8 text. With `bare`, it may hold no titles, headers or comments.
pub fn check_text(text: impl Read, bare: bool, options: &Options) -> Result<Verdict> {
    check_text_as(text, bare, &Choice::default(), options)
}

/// As [`check_text`], in a chosen form or column.
pub fn check_text_as(
    mut text: impl Read,
    bare: bool,
    of: &Choice,
    with: &Options,
) -> Result<Verdict> {
    Reader::new(of, with).text(&mut text, bare)
}

/// Judge an array of little-endian unsigned ints of `size` bytes, in rows of `columns`.
pub fn check_array(
    mut data: impl Read,
    size: usize,
    columns: usize,
    known: Option<Known>,
    options: &Options,
) -> Result<Verdict> {
    Reader::new(&Choice::default(), options).array(&mut data, size, columns, known)
}

/// As [`check_array`] where nothing is known, in a chosen form or column.
pub fn check_array_as(
    mut data: impl Read,
    size: usize,
    columns: usize,
    choice: &Choice,
    options: &Options,
) -> Result<Verdict> {
    Reader::new(choice, options).array(&mut data, size, columns, None)
}

/// One check, which keeps its plan to be shown afterwards. The first note of its verdict names the
/// form of the items.
///
/// ```
/// use middlelevels::check::{Choice, Options, Reader};
///
/// let (choice, options) = (Choice::default(), Options::default());
/// let mut reader = Reader::new(&choice, &options);
/// let verdict = reader.text(&mut "3 4 1 3".as_bytes(), false)?;
/// assert_eq!((verdict.n, verdict.fault), (2, None));
/// assert!(reader.plan().unwrap().to_string().contains("form: flips"));
/// # Ok::<(), middlelevels::check::Error>(())
/// ```
#[derive(Debug)]
pub struct Reader<'a> {
    choice: &'a Choice,
    options: &'a Options,
    unit: Unit,
    plan: Option<Plan>,
}

impl<'a> Reader<'a> {
    /// A reader whose notes speak of lines.
    pub fn new(choice: &'a Choice, options: &'a Options) -> Self {
        Self { choice, options, unit: Unit::Line, plan: None }
    }

    /// Speak of items or rows instead. Only faults on lines say where they stand.
    pub fn counting(self, unit: Unit) -> Self {
        Self { unit, ..self }
    }

    /// How the last input was read, unless it was refused before that was settled.
    pub fn plan(&self) -> Option<&Plan> {
        self.plan.as_ref()
    }

    /// As [`check_text`].
    pub fn text(&mut self, text: &mut dyn Read, bare: bool) -> Result<Verdict> {
        self.plan = None;
        let mut input = Input::new(text);
        if bare {
            return self.read(&mut Lexer::new(input, Medium::Items), Medium::Items, Vec::new());
        }
        let unwrapped = printers::unwrap(&mut input)?;
        let outcome =
            self.read(&mut Lexer::new(input, Medium::Page), Medium::Page, unwrapped.notes);
        match (outcome, unwrapped.limit) {
            (Err(Error::Refused { line, .. }), Some(limit)) => refuse(line, limit),
            (outcome, _) => outcome,
        }
    }

    /// As [`check_array`].
    pub fn array(
        &mut self,
        data: &mut dyn Read,
        size: usize,
        columns: usize,
        known: Option<Known>,
    ) -> Result<Verdict> {
        self.plan = None;
        let mut array = Array::new(Input::new(data), size, columns)?;
        match known.and_then(|known| Plan::known(known, self.options.known_n(), columns)) {
            Some(plan) => self.decode(plan, None, &mut array, Vec::new()),
            None if known == Some(Known::AnyFlips) => {
                let table = table(&mut array, Medium::Array)?;
                self.decode(plan_of_flips(&table), Some(table), &mut array, Vec::new())
            }
            None => self.read(&mut array, Medium::Array, Vec::new()),
        }
    }

    /// Judge rows that need no lexing. Without a `sheet`, they may hold nothing but items.
    pub fn records(&mut self, records: &mut dyn Records, sheet: Option<&Sheet>) -> Result<Verdict> {
        self.plan = None;
        let mut rows = RecordRows::new(records, sheet);
        let Some(sheet) = sheet else { return self.read(&mut rows, Medium::Items, Vec::new()) };
        let Some(names) = &sheet.names else {
            return self.read(&mut rows, Medium::Page, Vec::new());
        };
        let table = Table { names: names.clone(), ..table(&mut rows, Medium::Fields)? };
        let plan = plan(&table, self.choice, self.options)?;
        self.decode(plan, Some(table), &mut rows, Vec::new())
    }

    fn read(
        &mut self,
        source: &mut dyn Source,
        medium: Medium,
        notes: Vec<Note>,
    ) -> Result<Verdict> {
        let table = table(source, medium)?;
        let plan = plan(&table, self.choice, self.options)?;
        self.decode(plan, Some(table), source, notes)
    }

    /// `notes` are those of the stages before the plan.
    fn decode(
        &mut self,
        plan: Plan,
        table: Option<Table>,
        source: &mut dyn Source,
        notes: Vec<Note>,
    ) -> Result<Verdict> {
        let plan = &*self.plan.insert(plan);
        let mut decoder = Decoder::new(plan, self.options)?;
        if let Some(table) = table {
            decoder.take_table(table)?;
        }
        decoder.drain(source)?;
        let Judgement { mut verdict, notes: findings } = decoder.finish(source.comments())?;
        verdict.notes.push(plan.form.value.to_string());
        verdict.notes.extend(notes.iter().chain(&findings).map(|note| note.describe(self.unit)));
        if let Some(fault) = verdict.fault.as_mut().filter(|_| self.unit != Unit::Line) {
            (fault.line, fault.earlier_line) = (None, None);
        }
        Ok(verdict)
    }
}
