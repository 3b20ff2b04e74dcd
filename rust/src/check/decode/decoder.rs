//! Streaming rows under one plan.

use super::fast::Scratch;
use super::sides::{Closing, RowFacts, Watch};
use super::statements::{Sizes, check_sizes, check_starts, stated_shift, stated_starts};
use crate::check::bits::{block_size, cycle_size, flip_between};
use crate::check::error::{Result, refuse};
use crate::check::judge::{FlipHints, Judgement, Listing};
use crate::check::options::Options;
use crate::check::plan::{Form, Header, HeaderKind, Layout, Plan, Slip, Spelling, is_cycle_size};
use crate::check::table::number::digits;
use crate::check::table::prose::{Prose, Statement, Topic};
use crate::check::table::row::{Cell, Row};
use crate::check::table::{ItemRows, Medium, Source, Table};
use crate::check::verdict::{Fault, Kind};
use crate::check::words::{Cause, Note};

/// After so many failures in a row, the fast path is tried only every `SELDOM` rows.
const EAGER_TRIES: u64 = 4;
const SELDOM: u64 = 64;

#[derive(Debug)]
pub struct Decoder<'a> {
    plan: &'a Plan,
    form: Form,
    listing: Listing,
    medium: Medium,
    item_rows: ItemRows,
    prose: Prose,
    watches: Vec<Watch<'a>>,
    /// The rows and the items so far. The fast path adds to neither.
    rows: u64,
    items: u64,
    items_above: u64,
    has_words: bool,
    /// The last two combinations.
    current: Vec<u8>,
    previous: Vec<u8>,
}

impl<'a> Decoder<'a> {
    pub fn new(plan: &'a Plan, options: &Options) -> Result<Self> {
        let (form, mut options) = (plan.form.value, options.clone());
        if let Some(start) = options.start.as_mut().filter(|_| form.pivot_last) {
            start.reverse();
        }
        let listing = if form.spelling.is_steps() {
            // Beside a lowest swapped element, the other one is the position counted from 1.
            let has_low_pivot = matches!(form.spelling, Spelling::Pairs { pivot: 0 | 1, .. });
            let base = if has_low_pivot { Some(1) } else { plan.flip_base };
            Listing::of_flips(FlipHints { base, n: plan.fixed_n(), least_n: plan.least_n }, options)
        } else {
            Listing::of_combinations(form.n, form.style(), options)?
        };
        let bits = if form.spelling.is_steps() { 0 } else { 2 * form.n + 2 };
        Ok(Self {
            plan,
            form,
            listing,
            item_rows: ItemRows::default(),
            prose: Prose::default(),
            watches: plan.columns.value.sides.iter().map(|side| Watch::new(side, form.n)).collect(),
            rows: 0,
            items: 0,
            items_above: 0,
            has_words: false,
            medium: Medium::Array,
            current: vec![0; bits],
            previous: vec![0; bits],
        })
    }

    /// Take the rows from which the plan was made.
    pub fn take_table(&mut self, table: Table) -> Result<()> {
        (self.item_rows, self.prose) = (table.item_rows, table.prose);
        self.medium = table.medium;
        let mut rows = &table.rows[..];
        if let Some(header) = &self.plan.header {
            self.take_header(header, &rows[0]);
            rows = &rows[1..];
        }
        // A start with several meanings waits for the flips to tell them apart.
        if let Some(start) = stated_starts(&self.prose, self.form).first()
            && start.meanings.len() == 1
        {
            self.listing.start_at(&start.meanings, start.line)?;
        }
        match self.plan.layout.value.arrange(rows) {
            Some(mut arranged) => arranged.try_for_each(|row| self.take_row(&row)),
            None => rows.iter().try_for_each(|row| self.take_row(row)),
        }
    }

    fn take_header(&mut self, header: &Header, row: &Row) {
        let line = header.line;
        if header.kind == HeaderKind::Start {
            return self.prose.state(Statement {
                topic: Topic::List,
                line,
                values: row.values().collect(),
            });
        }
        self.prose.notes.push(Note::Header { line, text: header.text.clone() });
        if header.kind == HeaderKind::Sizes {
            for value in row.values() {
                self.prose.state(Statement { topic: Topic::Count, line, values: vec![value] });
            }
        }
    }

    /// Take all that is left of a source, up to the first fault.
    pub fn drain(&mut self, source: &mut dyn Source) -> Result<()> {
        if !self.form.spelling.needs_digits() {
            source.skip_digits();
        }
        let (mut row, mut scratch, mut failures) = (Row::default(), Scratch::default(), 0u64);
        let is_plain = self.watches.is_empty() && !self.plan.has_edges;
        while !self.listing.is_done() {
            let is_due = is_plain && (failures < EAGER_TRIES || failures.is_multiple_of(SELDOM));
            if is_due && scratch.take(source, self.form, &mut self.listing)? {
                failures = 0;
                self.prose.interrupt();
            } else if !source.next_row(&mut row)? {
                break;
            } else if self.medium != Medium::Page || self.item_rows.include(&row) {
                failures += 1;
                self.prose.interrupt();
                self.take_row(&row)?;
            } else {
                failures += 1;
                self.prose.hear(&row)?;
            }
        }
        Ok(())
    }

    /// Give the items of a row to the judge, up to its first fault.
    fn take_row(&mut self, row: &Row) -> Result<()> {
        if self.listing.is_done() {
            return Ok(());
        } else if self.is_closing_count(row) {
            self.prose.notes.push(Note::Count { line: row.line });
            return Ok(());
        }
        self.rows += 1;
        self.has_words |= row.has_words();
        let columns = &self.plan.columns.value;
        let split = columns.split(row);
        let takes_row = self.form.spelling.takes_row();
        if row.has_words() && (split.items.is_empty() || !self.medium.may_have_words()) {
            return refuse(row.line, Cause::Unreadable { text: row.first_word.clone() });
        } else if split.items.is_empty() || self.is_missing_field(split.items) {
            return self.slip(Slip::weight("the item is empty".into()), row.line);
        } else if let Some(width) = columns.width.filter(|_| split.items.len() > 1 && !takes_row) {
            return self.slip(Slip::wrong_count(row.len(), width, "numbers"), row.line);
        }
        for cells in split.items.chunks(if takes_row { split.items.len() } else { 1 }) {
            self.take_item(row, cells)?;
            if self.listing.is_done() {
                return Ok(());
            }
            self.items += 1;
        }
        if !self.watches.is_empty() {
            self.watch_sides(row, split.lacks_side);
        }
        self.items_above = split.items.len() as u64;
        Ok(())
    }

    /// Under named columns, a cell without text stands for one that is missing.
    fn is_missing_field(&self, cells: &[Cell]) -> bool {
        self.medium == Medium::Fields && cells.iter().all(|cell| cell.from == cell.to)
    }

    /// A lone number counts the items so far only where they end, and where it can be no item.
    #[inline]
    fn is_closing_count(&self, row: &Row) -> bool {
        let (count, Form { spelling, n, .. }) = (self.listing.count(), self.form);
        if !row.values().eq([count]) || row.is_bracketed {
            return false;
        }
        let ends_cycle = count >= cycle_size(n) && is_cycle_size(count);
        let is_no_item = n > 1 && !spelling.is_steps() && spelling != Spelling::Masks;
        self.medium == Medium::Page && (ends_cycle || (is_no_item && count == block_size(n)))
    }

    fn watch_sides(&mut self, row: &Row, lacks_side: bool) {
        let facts = RowFacts {
            line: row.line,
            index: if self.plan.has_edges { self.items / 2 } else { self.items - 1 },
            flip: flip_between(&self.previous, &self.current).filter(|_| self.items > 1),
            items_above: self.items_above,
        };
        for watch in &mut self.watches {
            let cell = self.plan.columns.value.cell(watch.side(), row).filter(|_| !lacks_side);
            watch.take(cell.map(|cell| cell.value), facts);
        }
    }

    #[inline]
    fn take_item(&mut self, row: &Row, cells: &[Cell]) -> Result<()> {
        let Cell { value, line, .. } = cells[0];
        if !self.form.spelling.is_steps() {
            return self.take_combination(row, cells);
        } else if let Err(slip) = Slip::check_numbers(row, cells) {
            return self.slip(slip, line);
        }
        let text = row.text_of(&cells[0]);
        match self.form.spelling {
            Spelling::Pairs { pivot, is_directed } => self.take_pair(cells, pivot, is_directed),
            _ if self.plan.may_state_start()
                && self.form.is_start(text, value, self.items == 0) =>
            {
                self.take_start(text, line)
            }
            Spelling::DigitFlips => self.take_digits(text, line),
            _ => self.listing.flip(value, None, line),
        }
    }

    fn take_combination(&mut self, row: &Row, cells: &[Cell]) -> Result<()> {
        let line = cells[0].line;
        std::mem::swap(&mut self.previous, &mut self.current);
        if let Err(slip) = self.form.read(row, cells, &mut self.current) {
            return self.slip(slip, line);
        }
        let begins_later_edge =
            self.plan.has_edges && self.items > 0 && self.items.is_multiple_of(2);
        if !begins_later_edge {
            return self.listing.bits(&self.current, line);
        } else if self.current == self.previous {
            return Ok(());
        }
        let [begin, end] = [&self.current, &self.previous].map(|it| self.form.style().show(it));
        let reason = format!("the edge begins at {begin}, but the one before ends at {end}");
        self.listing.reject(Kind::NotAdjacent, reason, line)
    }

    #[inline]
    fn take_pair(&mut self, cells: &[Cell], pivot: u64, is_directed: bool) -> Result<()> {
        let [Cell { value: removed, line, .. }, Cell { value: added, .. }] = *cells else {
            return self.slip(Slip::wrong_count(cells.len(), 2, "numbers"), cells[0].line);
        };
        if (removed == pivot) == (added == pivot) {
            let reason =
                format!("the swap ({removed}, {added}) does not exchange {pivot} with another");
            return self.listing.reject(Kind::NotAdjacent, reason, line);
        }
        let other = if removed == pivot { added } else { removed };
        let flip = other.saturating_sub(u64::from(pivot == 1));
        self.listing.flip(flip, is_directed.then_some(removed == pivot), line)
    }

    fn take_start(&mut self, text: &[u8], line: u64) -> Result<()> {
        self.prose.state(Statement { topic: Topic::Start, line, values: digits(text).collect() });
        self.listing.start_at(&[digits(text).map(|bit| bit as u8).collect()], line)
    }

    fn take_digits(&mut self, text: &[u8], line: u64) -> Result<()> {
        for flip in digits(text) {
            if !self.listing.is_done() {
                self.listing.flip(flip, None, line)?;
            }
        }
        Ok(())
    }

    fn slip(&mut self, slip: Slip, line: u64) -> Result<()> {
        match slip {
            Slip::Fault { kind, reason } => self.listing.reject(kind, reason, line),
            Slip::Unreadable(cause) => refuse(line, cause),
        }
    }

    /// Edges, and a column of flips, state the last step too.
    fn close(&mut self) -> Result<()> {
        let count = self.listing.count();
        match self.watches.iter().find_map(|watch| watch.closing(count)) {
            _ if self.plan.has_edges => self.listing.close(None),
            Some(Closing::Flip(flip)) => self.listing.close(Some(flip)),
            Some(Closing::NoPosition { value }) => self.listing.close_nowhere(value),
            None => Ok(()),
        }
    }

    /// The verdict. A listing is valid only if every number beside its items agrees with it.
    pub fn finish(mut self, comments: Option<&Prose>) -> Result<Judgement> {
        self.prose.adopt(comments);
        let sizes =
            Sizes { items: self.listing.count(), rows: self.rows, width: self.form.width() as u64 };
        let first_item_is_wrong = sizes.items == 0 && self.listing.is_done();
        let mut faults = Vec::new();
        if !first_item_is_wrong {
            faults.extend(check_starts(&mut self.prose, self.form, &mut self.listing)?);
        }
        self.close()?;
        let mut notes = self.notes();
        notes.extend(comments.into_iter().flat_map(|comments| comments.notes.clone()));
        let Judgement { mut verdict, notes: findings } =
            self.listing.finish(stated_shift(&self.prose))?;
        notes.extend(findings);

        faults.extend(self.watches.iter().filter_map(Watch::fault));
        let first = verdict.fault.take().into_iter().chain(faults).min_by_key(|fault| fault.index);
        check_doubtful_header(self.plan, first.as_ref(), sizes.items, verdict.n)?;
        if let Some(mut fault) = first {
            if self.plan.layout.value != Layout::Rows {
                (fault.line, fault.earlier_line) = (None, None);
            }
            return Ok(Judgement { verdict: fault.verdict(verdict.n), notes });
        }
        for watch in &self.watches {
            if let Some(line) = watch.broken_count() {
                return refuse(line, Cause::BrokenCount { title: watch.side().title.clone() });
            }
        }
        check_sizes(&self.prose, &verdict, sizes)?;
        Ok(Judgement { verdict, notes })
    }

    /// What was set aside, and which unusual conventions were taken.
    fn notes(&self) -> Vec<Note> {
        let mut notes = Vec::from_iter(self.watches.iter().map(Watch::note));
        notes.extend(match self.plan.layout.value {
            Layout::Rows => None,
            Layout::Columns { .. } => Some(Note::ByColumns),
            Layout::Runs { cells, .. } => Some(Note::SeveralInRow { cells }),
        });
        let lost_zeros = self.form.spelling == Spelling::Strings { lost_zeros: true };
        notes.extend(lost_zeros.then_some(Note::ZerosPutBack));
        notes.extend(self.form.pivot_last.then_some(Note::PivotLast));
        notes.extend(self.plan.has_edges.then_some(Note::Edges));
        notes.extend(self.has_words.then_some(Note::WordsSetAside));
        notes.extend(self.prose.notes.iter().cloned());
        notes
    }
}

/// Refuse a long listing whose first row turns out to have been taken the wrong way: as an item
/// that comes again, or as a header above steps that lack exactly one.
fn check_doubtful_header(plan: &Plan, fault: Option<&Fault>, items: u64, n: usize) -> Result<()> {
    let is_contradicted = match (&plan.header, fault) {
        (None, Some(fault)) => fault.earlier == Some(0) && fault.index > 1,
        (Some(_), None) => items + 1 == cycle_size(n),
        _ => false,
    };
    match plan.doubtful_line {
        Some(line) if is_contradicted => refuse(line, Cause::MayBeHeader),
        _ => Ok(()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::testing::*;

    #[test]
    fn an_empty_bracket_is_a_wrong_item() {
        let mut items = subsets();
        items.insert(7, Vec::new());
        assert_eq!(outcome(&format!("{items:?}")), "weight 7");
        assert_eq!(outcome("[[3, 4, 1, 3], []]"), "weight 5");
    }

    #[test]
    fn a_lone_number_at_the_end_may_be_the_count() {
        assert_eq!(outcome(&format!("{}20", lines(subsets()))), "valid");
        assert_eq!(outcome(&format!("{}21", lines(subsets()))), "long 20");
    }

    #[test]
    fn an_edge_begins_where_the_one_before_ends() {
        let edge = |at: usize| {
            let from = if at == 9 { 3 } else { at };
            format!("{} {}", strings()[from], strings()[(at + 1) % 20])
        };
        assert_eq!(outcome(&each_step(edge)), "not-adjacent 10");
    }

    #[test]
    fn a_short_item_does_not_borrow_from_the_column_beside_it() {
        let line = |at: usize| match at {
            7 => "1,2,,4".into(),
            _ => format!("{},4", join(&subsets()[at], ",")),
        };
        assert_eq!(subsets()[7], [1, 2, 4]);
        assert_eq!(outcome(&format!("a,b,c,cost\n{}", each_step(line))), "weight 7");
    }

    #[test]
    fn a_doubtful_first_row_is_refused_once_it_proves_to_be_misread() {
        let doubtful = |text: &str| Plan { doubtful_line: Some(1), ..plan_of(text) };
        let as_header = doubtful(&format!("0 1 2\n{}", lines(subsets())));
        let is_refused = |items| check_doubtful_header(&as_header, None, items, 2).is_err();
        assert_eq!([19, 20].map(is_refused), [true, false]);
        let as_item = doubtful(&lines(subsets()));
        let is_refused = |earlier| {
            let repeat = Fault { earlier: Some(earlier), ..Fault::new(Kind::Repeat, 8, "".into()) };
            check_doubtful_header(&as_item, Some(&repeat), 8, 2).is_err()
        };
        assert_eq!([0, 1].map(is_refused), [true, false]);
    }
}
