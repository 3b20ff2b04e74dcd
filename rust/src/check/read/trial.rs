//! Trying each reading on the first rows: the first of those that save the most bits wins.

use std::rc::Rc;

use super::columns::Role;
use super::cost::{Score, raw, walk};
use super::decoder::Decoder;
use super::form::{Code, shapes};
use super::prose::Prose;
use super::reading::Reading;
use super::row::{Row, words};
use super::table::{Table, tables};
use super::{Choice, layout::layouts};
use crate::check::{Options, Result, refuse};

const HINT: &str = "--form and --column (form= and column= in Python) name the items";

pub struct Trial<'a> {
    /// The first rows, and whether they are all.
    pub sample: (Vec<Rc<Row>>, bool),
    pub is_text: bool,
    /// The comments, in a text that may hold prose.
    pub comments: Option<&'a Prose>,
    pub choice: &'a Choice,
    pub options: &'a Options,
}

struct Candidate<'a> {
    table: &'a Table,
    reading: Reading,
    score: Score,
    /// The role of the column that is least accounted for, and its place among the others.
    worst: (Role, usize),
    /// Nothing that it sets aside could be a wrong item.
    is_sure: bool,
}

impl Candidate<'_> {
    /// Whether no other kind of reading needs a trial.
    fn is_clear(&self) -> bool {
        let Score { saved, sound, new, bad } = self.score;
        self.worst.0 == Role::Index && saved > 0.0 && sound > 4 * (new + bad)
    }

    /// Whether a fault under this reading is one of the listing: a plain list stands there, or two
    /// items in three are what the reading says.
    fn explains(&self) -> bool {
        let (reading, rows) = (&self.reading, &self.table.rows);
        let Score { sound, new, bad, .. } = self.score;
        // Two lists on each line may be anything, such as a set and its complement.
        let mut lines = rows.chunk_by(|a, b| a.line == b.line);
        let are_twins = rows.len() > 2 && lines.all(|line| line.len() == 2) && 2 * sound <= new;
        let is_bare = self.worst.0 == Role::Index && !self.table.is_worded && !reading.is_regrouped;
        let is_list = rows.len() == 1 || reading.shape.takes_row() || reading.places.len() == 1;
        !are_twins && (sound + new >= 2 * bad && (is_bare || sound > 0) || is_bare && is_list)
    }
}

impl Trial<'_> {
    /// A decoder that has taken the rows under the best reading.
    pub fn run(self) -> Result<Decoder> {
        let ((rows, is_whole), is_named) = (&self.sample, self.choice.column.is_some());
        let (tables, mut found) = (tables(rows, self.comments.is_some()), Vec::new());
        let failure = tables.iter().filter_map(|it| self.try_table(it, &mut found).err()).last();
        let is_open = *is_whole && !is_named && !found.iter().any(Candidate::is_clear);
        // Rows with words that hold under half of the numbers may make any pattern by chance.
        let size = |rows: &[Rc<Row>]| rows.iter().map(|row| row.len()).sum::<usize>();
        let is_stray = |it: &Table| it.is_worded && 2 * size(&it.rows) < size(rows);
        let open = tables.iter().filter(|it| is_open && !is_stray(it));
        let others = Vec::from_iter(open.flat_map(Table::regroupings));
        others.iter().try_for_each(|table| self.try_table(table, &mut found))?;

        found.sort_by(|a, b| b.score.saved.total_cmp(&a.score.saved));
        let best = found.iter().find(|it| it.is_sure);
        let bar = best.map_or(f64::MIN, |best| best.score.saved);
        if let Some(proven) = found.iter().find(|it| *is_whole && self.proves(it, bar)) {
            return self.begin(proven, &proven.table.rows);
        }
        let Some(best) = best else { return failure.map_or_else(|| self.without_items(), Err) };
        let (line, form) = (best.table.rows[0].line, best.reading.shape.name());
        let is_explained = self.choice.form.is_some() || best.explains() && !is_stray(best.table);
        let place = match best.worst {
            _ if !is_explained => "rows like this".into(),
            (Role::Unknown, at) => format!("{} beside {form}", best.reading.sides[at].title()),
            _ => return self.begin(best, &best.table.rows),
        };
        self.begin(best, &[])?;
        refuse(line, format!("the numbers in {place} are no items, row numbers or flips; {HINT}"))
    }

    /// Whether the whole input is valid under this reading, and reaches the bar with the bits
    /// that this is worth. What may be a flip is set aside only from a cycle that lacks none.
    fn proves(&self, it: &Candidate, bar: f64) -> bool {
        let items = it.score.items();
        let is_near = it.score.saved + items.min(8).pow(2) as f64 - 1.0 >= bar;
        let is_full = |steps| it.is_sure || !it.reading.shape.is_steps() || items >= steps;
        let verdict = || self.begin(it, &it.table.rows)?.finish(self.comments);
        let is_valid = || verdict().is_ok_and(|it| it.fault.is_none() && is_full(it.steps));
        is_near && it.worst.0 <= Role::Flips && it.explains() && is_valid()
    }

    fn without_items(&self) -> Result<Decoder> {
        let mut decoder = Decoder::new(Reading::default(), Prose::default(), self.options)?;
        if let Some(row) = self.sample.0.iter().find(|row| row.key.is_empty()) {
            return refuse(row.line, format!("the numbers here fit no form; {HINT}"));
        }
        self.sample.0.iter().try_for_each(|row| decoder.take(row))?;
        let Some(row) = self.sample.0.last() else { return Ok(decoder) };
        refuse(row.line, format!("no listing follows the text {:?}", row.key))
    }

    /// Add the readings of a table, up to a clear one with no bad item.
    fn try_table<'a>(&self, table: &'a Table, found: &mut Vec<Candidate<'a>>) -> Result<()> {
        let (Choice { form, column }, before) = (self.choice, found.len());
        for layout in layouts(table, column.as_deref())? {
            let shapes = shapes(&table.rows, &layout, self.options.known_n(), self.is_text);
            let shapes = shapes.into_iter().filter(|shape| form.is_none_or(|form| shape.is(form)));
            for (shape, edges) in shapes.flat_map(|shape| [(shape, false), (shape, true)]) {
                let items = if shape.takes_row() { 1 } else { layout.places.len() };
                let has_pairs = !shape.is_steps() && (table.rows[0].is_bracketed || items % 2 == 0);
                // Other columns than row numbers stand beside one item.
                let is_beside = items <= 1 + usize::from(edges) || layout.sides.len() <= 1;
                if found[before..].last().is_some_and(|it| it.is_clear() && it.score.bad == 0) {
                    return Ok(());
                } else if (has_pairs || !edges) && (is_beside || column.is_some()) {
                    found.extend(self.candidate(table, Reading { shape, edges, ..layout.clone() }));
                }
            }
        }
        Ok(())
    }

    fn candidate<'a>(&self, table: &'a Table, reading: Reading) -> Option<Candidate<'a>> {
        let (shape, rows, mut tried) = (reading.shape, &table.rows, reading.clone());
        let (is_sure, start) = (table.account(&reading)?.1, &self.options.start);
        let mut score = walk(&mut tried, rows, self.options.known_n());
        // A head costs a little more than a sound step.
        let price = 3.0 + (shape.n as f64 + 1.0).log2();
        score.saved += table.head.as_ref().map_or(0.0, |head| raw(&head.cells) - price);
        let roles = tried.sides.iter().map(|side| side.role().0);
        let worst = roles.zip(0..).max().unwrap_or((Role::Index, 0));
        // No bit of a combination is set aside to leave a vertex.
        let has_bit = tried.sides.iter().any(|side| side.tally.range[1] <= 1);
        let is_cut = rows.len() == 1 || shape.code == Code::Bits && shape.vertices && has_bit;
        let is_cut = is_cut && worst.0 > Role::Index && self.choice.column.is_none();
        // A word among items may be a wrong one, unless most rows have their remark.
        let gaps = |row: &Row| reading.places.start + 1..row.len() + usize::from(shape.is_steps());
        let has_remark = |row: &Row| gaps(row).any(|at| words(row.gap(at)).next().is_some());
        let remarks = rows.iter().filter(|row| !row.key.is_empty() && has_remark(row)).count();
        let is_sure = is_sure && (remarks == 0 || remarks > 1 && 2 * remarks > rows.len());
        // Most numbers could be sets of some kind, and after a start one row is flips.
        let is_weak = shape.vertices || !shape.takes_row() || start.is_some() && rows.len() == 1;
        let is_weak = is_weak && score.sound == 0 && shape.style().sets_from.is_some();
        let is_void = is_cut || is_weak || score.items() == 0;
        (!is_void).then_some(Candidate { table, reading, score, worst, is_sure })
    }

    /// A decoder that has heard the prose among the first rows, and taken these.
    fn begin(&self, it: &Candidate, rows: &[Rc<Row>]) -> Result<Decoder> {
        let (Candidate { table, reading, .. }, mut prose) = (it, Prose::default());
        for row in &self.sample.0 {
            if table.choice.takes(row) { prose.running = 0 } else { prose.hear(row)? }
        }
        let comments = self.comments.iter().flat_map(|comments| &comments.statements);
        let stated = table.account(reading).into_iter().flat_map(|head| head.0);
        comments.cloned().chain(stated).for_each(|said| prose.state(said));
        prose.notes.extend(table.head.iter().map(|head| format!("line {} is a header", head.line)));
        let mut decoder = Decoder::new(reading.clone(), prose, self.options)?;
        rows.iter().try_for_each(|row| decoder.take(row))?;
        decoder.header = decoder.header.filter(|_| !self.sample.1);
        Ok(decoder)
    }
}
