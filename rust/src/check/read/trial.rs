//! Trying each reading on the first rows, and keeping the one that saves the most bits on them.
//! Of equals the first tried wins.

use super::Choice;
use super::columns::Role;
use super::cost::{BAD, NEW, SOUND, raw, saving};
use super::decoder::Decoder;
use super::form::{Code, shapes};
use super::prose::{Prose, Statement};
use super::reading::Reading;
use super::row::{Row, words};
use super::table::{Table, tables};
use crate::check::Options;
use crate::check::verdict::{Result, refuse};

const HINT: &str = "--form and --column (form= and column= in Python) name the items";
/// The rows that give a form its size.
const GLANCE: usize = 64;

pub struct Trial<'a> {
    /// The first rows, and whether they are all.
    pub sample: (Vec<Row>, bool),
    pub is_text: bool,
    /// The comments, in a text that may hold prose.
    pub comments: Option<&'a Prose>,
    pub choice: &'a Choice,
    pub options: &'a Options,
}

struct Candidate<'a> {
    table: &'a Table<'a>,
    reading: Reading,
    /// What the table's head states.
    stated: Vec<Statement>,
    saved: f64,
    counts: [u64; 3],
    /// The role of the column that is least accounted for, and its place among the others.
    worst: (Role, usize),
    /// Nothing that it sets aside could be a wrong item.
    is_sure: bool,
}

impl Trial<'_> {
    /// A decoder that has taken the rows under the best reading.
    pub fn run(self) -> Result<Decoder> {
        let (rows, is_whole) = &self.sample;
        let (tables, mut found) = (tables(rows, self.comments.is_some()), Vec::new());
        let failure = tables.iter().filter_map(|t| self.try_table(t, &mut found).err()).last();
        let is_clear = |new: &Candidate| new.counts[SOUND] > 8 * new.counts[BAD] + new.counts[NEW];
        let is_open = !found.iter().any(|new| is_clear(new) && new.worst.0 == Role::Index);
        let open = tables.iter().filter(|_| is_open && *is_whole && self.choice.column.is_none());
        let groups = open.flat_map(|t| t.regroupings().into_iter().map(move |rows| (t, rows)));
        let groups = Vec::from_iter(groups);
        let others = Vec::from_iter(groups.iter().map(|(table, rows)| table.regrouped(rows)));
        others.iter().try_for_each(|table| self.try_table(table, &mut found))?;

        found.sort_by(|a, b| b.saved.total_cmp(&a.saved));
        let best = found.iter().find(|new| new.is_sure);
        let bar = best.map_or(f64::MIN, |best| best.saved);
        if let Some(proven) = found.iter().find(|new| *is_whole && self.proves(new, bar)) {
            return self.begin(proven, &proven.table.rows);
        }
        let Some(best) = best else { return failure.map_or_else(|| self.without_items(), Err) };
        let (first, Reading { shape, sides, .. }) = (best.table.rows[0], &best.reading);
        let form = shape.name();
        let cause = match best.worst {
            _ if !self.explains(best) => "the numbers in rows like this".into(),
            (Role::Unknown, at) => format!("beside {form}, the numbers in {}", sides[at].title()),
            _ => return self.begin(best, &best.table.rows),
        };
        self.begin(best, &[])?;
        refuse(first.line, format!("{cause} are neither items, row numbers nor flips; {HINT}"))
    }

    /// Whether the whole input is valid under this reading, and reaches the bar with the bits
    /// that this is worth. What may be a flip is set aside only from a cycle that lacks none.
    fn proves(&self, new: &Candidate, bar: f64) -> bool {
        let items = new.counts.iter().sum::<u64>();
        let is_near = new.saved + items.min(8).pow(2) as f64 - 1.0 >= bar;
        let is_full = |steps| new.is_sure || !new.reading.shape.is_steps() || items >= steps;
        let verdict = || self.begin(new, &new.table.rows)?.finish(self.comments);
        let is_valid = || verdict().is_ok_and(|it| it.fault.is_none() && is_full(it.steps));
        is_near && new.worst.0 <= Role::Flips && is_valid()
    }

    /// Whether a fault under this reading is one of the listing: the user named the form, or a
    /// plain list stands there, or two items in three are what the reading says.
    fn explains(&self, new: &Candidate) -> bool {
        let (reading, rows, [sound, fresh, bad]) = (&new.reading, &new.table.rows, new.counts);
        // Two lists on each line may be anything, such as a set and its complement.
        let are_twins =
            rows.len() > 2 && rows.chunk_by(|a, b| a.line == b.line).all(|l| l.len() == 2);
        let is_bare = new.worst.0 == Role::Index && (rows.len() == 1 || rows[0].key.is_empty());
        let is_list = rows.len() == 1 || reading.shape.takes_row() || reading.places.len() == 1;
        let is_plain = is_bare && is_list && !reading.is_regrouped && !are_twins;
        let is_formed =
            sound + fresh >= 2 * bad && (is_bare || sound > 0) && (!are_twins || 2 * sound > fresh);
        self.choice.form.is_some() || is_plain || is_formed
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

    /// Add the readings of a table.
    fn try_table<'a>(&self, table: &'a Table, found: &mut Vec<Candidate<'a>>) -> Result<()> {
        let glance = &table.rows[..table.rows.len().min(GLANCE)];
        for layout in table.layouts(glance, self.choice.column.as_deref())? {
            let cells = Vec::from_iter(glance.iter().map(|&row| (row, layout.cells(row).0)));
            let shapes = shapes(&cells, self.options.known_n(), self.is_text);
            for (shape, edges) in shapes.into_iter().flat_map(|it| [(it, false), (it, true)]) {
                let items = if shape.takes_row() { 1 } else { layout.places.len() };
                let are_paired = !shape.is_steps() && (glance[0].is_bracketed || items % 2 == 0);
                // Other columns than row numbers stand beside one item.
                let is_beside = items <= 1 + usize::from(edges) || layout.sides.len() <= 1;
                let is_named = self.choice.form.is_none_or(|form| shape.is(form));
                if is_named && (are_paired || !edges) && (is_beside || self.choice.column.is_some())
                {
                    found.extend(self.candidate(table, Reading { shape, edges, ..layout.clone() }));
                }
                // Nothing does better than sound steps between combinations alone.
                let last = found.last().filter(|new| std::ptr::eq(new.table, table));
                if last.is_some_and(|new| {
                    new.counts[1..] == [1, 0] && new.counts[SOUND] > 4 && new.worst.0 == Role::Index
                }) {
                    return Ok(());
                }
            }
        }
        Ok(())
    }

    fn candidate<'a>(&self, table: &'a Table, reading: Reading) -> Option<Candidate<'a>> {
        let (shape, rows, mut tried) = (reading.shape, &table.rows, reading.clone());
        let (stated, is_sure) = table.account(&reading)?;
        let (saved, counts) = saving(&mut tried, rows, self.options.known_n());
        // A head costs a little more than a sound step.
        let head = |head: &Row| raw(&head.cells) - 3.0 - (shape.n as f64 + 1.0).log2();
        let saved = saved + table.head.map_or(0.0, head);
        let worst = tried.sides.iter().map(|side| side.role().0).zip(0..).max();
        let worst = worst.unwrap_or((Role::Index, 0));
        // No bit of a combination is set aside to leave a vertex.
        let has_bit = tried.sides.iter().any(|side| side.tally.range[1] <= 1);
        let is_cut = rows.len() == 1 || shape.code == Code::Bits && shape.vertices && has_bit;
        // A word among items may be a wrong one, unless most rows have their remark.
        let later = |row: &'a Row| {
            (reading.places.start + 1..row.cells.len() + usize::from(shape.is_steps()))
                .map(move |at| row.gap(at))
        };
        let worded = rows.iter().filter(|row| !row.key.is_empty());
        let remarks = worded.filter_map(|row| later(row).flat_map(words).next()).count();
        let is_sure = is_sure && (remarks == 0 || remarks > 1 && 2 * remarks > rows.len());
        let is_allowed = worst.0 == Role::Index || !is_cut || self.choice.column.is_some();
        // After a start, one row is flips.
        let is_lone = rows.len() == 1
            && matches!(shape.code, Code::Subsets(_))
            && self.options.start.is_some();
        (is_allowed && !is_lone && counts != [0; 3]).then_some(Candidate {
            table,
            reading,
            stated,
            saved,
            counts,
            worst,
            is_sure,
        })
    }

    /// A decoder that has heard the prose among the first rows, and taken these.
    fn begin(&self, candidate: &Candidate, rows: &[&Row]) -> Result<Decoder> {
        let (mut prose, table) = (Prose::default(), candidate.table);
        for row in &self.sample.0 {
            if table.choice.takes(row) { prose.running = 0 } else { prose.hear(row)? }
        }
        let comments = self.comments.iter().flat_map(|comments| &comments.statements);
        comments.chain(&candidate.stated).for_each(|said| prose.state(said.clone()));
        prose.notes.extend(table.head.map(|head| format!("line {} is a header", head.line)));
        let mut decoder = Decoder::new(candidate.reading.clone(), prose, self.options)?;
        rows.iter().try_for_each(|row| decoder.take(row))?;
        decoder.header = decoder.header.filter(|_| !self.sample.1);
        Ok(decoder)
    }
}
