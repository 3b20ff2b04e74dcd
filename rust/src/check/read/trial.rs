//! Trying each reading on the first rows, and keeping the one that explains them best.
//!
//! A reading that proves the whole input valid wins. Otherwise the one wins whose sound steps
//! outweigh its unsound ones by the most. Of equals the plainest wins, which is the first tried.

use std::hash::BuildHasher;
use std::ops::ControlFlow::{self, Break, Continue};

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::columns::Role;
use super::decoder::Decoder;
use super::form::{Code, Shape, Span, most, shapes};
use super::prose::{Prose, Statement};
use super::reading::{Item, Reading, cells};
use super::row::{Row, has_word};
use super::table::{Table, tables};
use super::{Choice, Form, HINT};
use crate::check::Options;
use crate::check::bits::{cycle_size, weight};
use crate::check::verdict::{Result, Verdict, refuse};

/// The rows whose look decides what is tried, and the patience with a reading that fails.
const GLANCE: usize = 64;

pub struct Trial<'a> {
    pub rows: Vec<Row>,
    /// The rows are all the input.
    pub is_whole: bool,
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
    roles: Vec<Role>,
    /// The verdict, if the whole input is valid under it.
    proof: Option<Verdict>,
    /// The lead of its sound steps, weighed by their numbers.
    evidence: usize,
    /// The rows look like this reading, so a fault under it is a fault of the listing.
    explains: bool,
    /// For combinations, how many in a thousand are what the form says; and whether all steps are.
    formed: usize,
    is_sound: bool,
}

/// Count the items, those that are what the form says, and the sound and unsound steps.
///
/// A step between combinations is sound if it is a star transposition to a new one, or to the
/// first. Flips set and clear a bit by turns, so a position comes back soundly after an odd number
/// of steps, but not after one; its first flip proves nothing.
fn score(reading: &mut Reading, rows: &[&Row]) -> [usize; 4] {
    let (shape, mut counts, mut seen) = (reading.shape, [0; 4], FxHashMap::default());
    // Whether the last item removed the swapped element, or lacked it.
    let mut last = None;
    // A listing that goes round again must not count against its form.
    let limit = if shape.is_steps() { 1 << 13 } else { cycle_size(shape.n).min(1 << 13) + 1 }
        << u8::from(reading.edges);
    let mut take = |item: Item, _| {
        let at = counts[0];
        let (is_formed, is_sound) = match item {
            Item::Start(_) => return Ok(true),
            Item::Link => (true, Some(true)),
            Item::Slip(_) => (false, Some(false)),
            Item::Bits(bits, flip) => {
                let first = *seen.entry(FxBuildHasher.hash_one(&*bits)).or_insert(at);
                let is_new = first == at || first == 0 && flip.is_some();
                let turns = last.replace(bits[0] == 0) != Some(bits[0] == 0) || !shape.vertices;
                let is_formed = weight(bits) == shape.n + 1 && is_new && turns;
                (is_formed, (at > 0 || !is_formed).then_some(is_formed && flip.is_some()))
            }
            Item::Swap(_, removes) if last.replace(removes) == Some(removes) => {
                (false, Some(false))
            }
            Item::Flip(flip) | Item::Swap(flip, _) => {
                let is_sound = seen.insert(flip, at).map(|old| (at - old) % 2 == 1 && at - old > 1);
                (is_sound != Some(false), is_sound)
            }
        };
        let steps = [true, is_formed, is_sound == Some(true), is_sound == Some(false)];
        counts.iter_mut().zip(steps).for_each(|(count, step)| *count += usize::from(step));
        let hope = counts[if shape.mirrored || shape.is_steps() { 2 } else { 1 }];
        Ok(at <= 2 * hope + GLANCE * (1 + usize::from(shape.is_steps())) && (at as u64) < limit)
    };
    let _ = rows.iter().all(|row| reading.read(row, &mut take).unwrap_or(false));
    counts
}

impl Trial<'_> {
    /// The verdict of a reading that proves itself, or else a decoder that has taken the rows.
    pub fn run(&self) -> Result<ControlFlow<Verdict, Decoder>> {
        let (tables, mut found) = (tables(&self.rows), Vec::new());
        let failures = tables.iter().map(|table| self.try_table(table, &mut found).err());
        let failure = failures.flatten().last();
        let is_settled = found
            .iter()
            .any(|new| new.proof.is_some() || new.is_sound && !new.roles.contains(&Role::Unknown));
        let is_open = self.is_whole && !is_settled && self.choice.column.is_none();
        let open = tables.iter().filter(|_| is_open).map(|table| (table, table.regroupings()));
        let (regroupings, mut others) = (Vec::from_iter(open), Vec::new());
        for (table, rows) in regroupings.iter().flat_map(|(a, b)| b.iter().map(move |b| (*a, b))) {
            let rows = rows.iter().collect();
            others.push(Table { rows, names: Vec::new(), is_regrouped: true, ..table.clone() });
        }
        others.iter().try_for_each(|table| self.try_table(table, &mut found))?;
        if let Some(verdict) = found.last_mut().and_then(|last| last.proof.take()) {
            return Ok(Break(verdict));
        }
        let Some(best) = best(&found) else {
            return failure.map_or_else(|| self.without_items().map(Continue), Err);
        };
        let (first, form) = (best.table.rows[0], best.reading.shape.name());
        let unknown = best.roles.iter().position(|&role| role == Role::Unknown);
        let cause = match unknown.map(|at| best.reading.sides[at].title()) {
            _ if !best.explains => format!("rows of {} numbers like these", first.cells.len()),
            Some(side) => format!("beside {form}, the numbers in {side}"),
            None => return self.begin(best, &best.table.rows).map(Continue),
        };
        self.begin(best, &[])?;
        refuse(first.line, format!("{cause} are neither items, row numbers nor flips; {HINT}"))
    }

    fn without_items(&self) -> Result<Decoder> {
        let flips = Reading::plain(Shape::new(Code::Flips(None), 4));
        let mut decoder = Decoder::new(flips, Prose::default(), self.options)?;
        for row in &self.rows {
            if row.key.is_empty() {
                return refuse(row.line, format!("the numbers here fit no form; {HINT}"));
            }
            decoder.take(row)?;
        }
        let Some(row) = self.rows.last() else { return Ok(decoder) };
        refuse(row.line, format!("no listing follows the text {:?}", row.key))
    }

    /// Add the readings of a table, up to the first that is valid.
    fn try_table<'a>(&self, table: &'a Table, found: &mut Vec<Candidate<'a>>) -> Result<()> {
        let glance = &table.rows[..table.rows.len().min(GLANCE)];
        let is_over = |found: &[Candidate]| found.last().is_some_and(|last| last.proof.is_some());
        let is_alone = table.head.is_some_and(|head| head.cells.len() == glance[0].cells.len());
        // Only text has headers.
        if is_over(found) || is_alone && self.comments.is_none() {
            return Ok(());
        }
        for (places, sides) in table.layouts(glance, self.choice.column.as_deref())? {
            let (width, before) = (places.len() + sides.len(), found.len());
            let spans =
                Vec::from_iter(glance.iter().map(|&row| (row, cells(row, width, &places).0)));
            for (shape, looks_so) in shapes(&spans, self.options.known_n()) {
                let is_named =
                    |form| shape.form() == form || shape.vertices && form == Form::Vertices;
                let is_spelt = self.is_text || !matches!(shape.code, Code::Words(_) | Code::Digits);
                let is_paired =
                    glance[0].is_bracketed || !shape.takes_row() && places.len() % 2 == 0;
                let ways =
                    1 + usize::from(is_paired && !shape.is_steps() && glance.len() * width > 4);
                for way in (0..ways).filter(|_| self.choice.form.map_or(looks_so, is_named)) {
                    let mut new = Reading { width, edges: way == 1, ..Reading::plain(shape) };
                    (new.places, new.sides) = (places.clone(), sides.clone());
                    (new.rows, new.is_regrouped) = (table.choice.clone(), table.is_regrouped);
                    if is_spelt && !is_over(found) {
                        found.extend(self.candidate(table, new, &spans));
                    }
                }
            }
            // No fewer columns can do better than all of them with no unsound step.
            if is_over(found) || sides.is_empty() && found[before..].iter().any(|new| new.is_sound)
            {
                break;
            }
        }
        Ok(())
    }

    fn candidate<'a>(
        &self,
        table: &'a Table,
        reading: Reading,
        spans: &[Span],
    ) -> Option<Candidate<'a>> {
        let (shape, rows, mut tried) = (reading.shape, &table.rows, reading.clone());
        let (stated, is_sure) = table.account(shape, self.is_whole)?;
        let [items, formed, sound, unsound] = score(&mut tried, rows);
        let roles = Vec::from_iter(tried.sides.iter().map(|side| side.role()));
        let is_plain = roles.iter().all(|&role| role == Role::Index);
        // Other columns stand beside one item, and no bit of an item is set aside.
        let is_single = shape.takes_row() || reading.places.len() == 1 + usize::from(reading.edges);
        let is_cut = shape.code == Code::Bits
            && shape.vertices
            && tried.sides.iter().any(|side| side.top <= 1);
        if !is_plain && (!is_single || is_cut || rows.len() == 1) && self.choice.column.is_none() {
            return None;
        }
        // A word among flips may be a wrong one, unless most rows have their remark.
        let has_remark =
            |row: &Row| (reading.places.start..row.cells.len()).any(|at| has_word(row.gap(at + 1)));
        let remarks = spans.iter().filter(|span| shape.is_steps() && has_remark(span.0)).count();
        let is_sure = is_sure && (remarks == 0 || remarks > 1 && 2 * remarks > spans.len());
        let rises = |span: &Span| span.1.len() > 1 && span.1.is_sorted_by(|a, b| a.value < b.value);
        let is_list = rows.len() == 1 || most(spans, |span| span.1.len() <= 1);
        let lead = if 2 * sound >= 3 * unsound { sound - unsound } else { 0 };
        let (is_formed, are_sorted) = (3 * formed >= 2 * items, spans.iter().all(rises));
        // Some readings are what others look like, so only their steps can speak for them.
        let is_turned = shape.mirrored || table.is_regrouped;
        let explains = match shape.code {
            _ if is_turned || reading.edges => lead > 0 && sound >= 2 * unsound && is_formed,
            _ if self.choice.form == Some(shape.form()) => true,
            Code::Flips(_) if are_sorted && rows.len() >= 3 => false,
            Code::Flips(_) => (is_formed && lead > 0) || is_plain && (is_list || is_formed),
            Code::Digits => is_formed || self.options.known_n().is_some() || rows[0].text.len() > 8,
            Code::Masks | Code::Words(_) if lead == 0 => 6 * formed >= 5 * items.max(7) && is_plain,
            Code::Masks | Code::Words(_) => is_formed,
            Code::Subsets(_) if items == 1 => {
                are_sorted && shape.n > 1 && self.options.start.is_none()
            }
            Code::Subsets(_) if !is_plain => lead > 2,
            Code::Subsets(_) => lead > 0 || is_formed || are_sorted,
            _ => is_formed || is_plain && (is_list || shape.takes_row()),
        };
        // A new combination is evidence too, if other numbers are unlikely to look like one.
        let is_marked = matches!(shape.code, Code::Strings(_) | Code::Bits) || are_sorted;
        let counts = is_marked && is_formed && (lead > 0 || is_plain);
        let weighed = (2 * lead) >> u8::from(is_turned);
        let evidence = match shape.form() {
            _ if !explains => 0,
            Form::Swaps => 8 * (formed.saturating_sub(unsound) / 2),
            Form::Flips | Form::Masks => weighed,
            _ => (shape.n + 1) * (2 * weighed + 2 * formed * usize::from(counts)),
        };
        let formed = if shape.is_steps() { 0 } else { 1000 * formed / items.max(1) };
        let is_sound = unsound == 0 && lead > 0 && explains && !shape.is_steps();
        let is_clear = roles.iter().all(|role| matches!(role, Role::Index | Role::Flips));
        let proof = None;
        let mut new = Candidate {
            table,
            reading,
            stated,
            roles,
            proof,
            evidence,
            explains,
            formed,
            is_sound,
        };
        if self.is_whole && is_clear && unsound == 0 && shape.n <= 12 {
            let verdict = self.begin(&new, rows).and_then(|decoder| decoder.finish(self.comments));
            // What may have been an item is set aside only from a cycle that lacks no flip.
            let is_full = |verdict: &Verdict| is_sure || items as u64 >= verdict.steps;
            new.proof = verdict.ok().filter(|verdict| verdict.fault.is_none() && is_full(verdict));
        }
        (is_sure || new.proof.is_some()).then_some(new)
    }

    /// A decoder that has heard the prose among the first rows, and taken these.
    fn begin(&self, candidate: &Candidate, rows: &[&Row]) -> Result<Decoder> {
        let (mut prose, table) = (Prose::default(), candidate.table);
        for row in &self.rows {
            if table.choice.takes(row) { prose.running = 0 } else { prose.hear(row)? }
        }
        let comments = self.comments.iter().flat_map(|comments| &comments.statements);
        comments.chain(&candidate.stated).for_each(|said| prose.state(said.clone()));
        prose.notes.extend(table.head.map(|head| format!("line {} is a header", head.line)));
        let mut decoder = Decoder::new(candidate.reading.clone(), prose, self.options)?;
        rows.iter().try_for_each(|row| decoder.take(row))?;
        decoder.header = decoder.header.filter(|_| !self.is_whole);
        Ok(decoder)
    }
}

fn best<'a, 'b>(found: &'a [Candidate<'b>]) -> Option<&'a Candidate<'b>> {
    let rank = |new: &&Candidate| {
        let count = |role| new.roles.iter().filter(|&&other| other == role).count();
        let layout = (count(Role::Unknown) == 0, count(Role::Index), count(Role::Named) == 0);
        let is_headed = new.table.head.is_some() && new.reading.shape.is_steps();
        (new.evidence, new.explains, layout, new.formed, is_headed)
    };
    let best = found.iter().rev().max_by_key(rank)?;
    // A name does not set aside a column of combinations that has a fault.
    let aside = best.reading.sides.iter().zip(&best.roles).filter(|side| *side.1 == Role::Named);
    let is_rival = |new: &&Candidate| {
        let is_listing = new.evidence > 0 || new.explains && best.reading.shape.is_steps();
        let covers = aside.clone().any(|side| new.reading.places.contains(&side.0.place));
        covers
            && is_listing
            && !new.is_sound
            && new.formed > 0
            && std::ptr::eq(new.table, best.table)
    };
    found.iter().rev().filter(is_rival).max_by_key(rank).or(Some(best))
}
