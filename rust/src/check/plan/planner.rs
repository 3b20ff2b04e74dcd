//! Asking the rules in turn.

use super::columns::item_places;
use super::contents::{Header, HeaderKind, Plan};
use super::conventions::{has_edges, with_conventions};
use super::doubts::refuse_if_ambiguous;
use super::form::{Form, Spelling};
use super::grid::{GLANCE, Grid};
use super::header::{Above, Finding, candidate, has_empty_corner};
use super::heads::Heads;
use super::hints::Hints;
use super::layout::layout;
use super::lengths::is_cycle_size;
use super::roles::Beside;
use super::row_numbers::is_marked_row_number;
use super::rule::Rule;
use super::size::{flips, least_n_of_steps, n_of_steps, sized};
use super::spelling::spelling;
use crate::check::error::{Result, refuse};
use crate::check::options::{Choice, Options};
use crate::check::table::row::Row;
use crate::check::table::{Medium, Table};
use crate::check::words::Cause;

/// A plan, and the number of items under it if all rows are known.
#[derive(Debug)]
struct Counted {
    plan: Plan,
    count: Option<usize>,
}

pub fn plan(table: &Table, choice: &Choice, options: &Options) -> Result<Plan> {
    let hints = Hints {
        medium: table.medium,
        form: choice.form,
        column: choice.column.as_deref(),
        n: options.known_n(),
        has_start: options.start.is_some(),
    };
    let rows = without_closing_count(table);
    let mut doubtful_line = None;
    if let [first, next, ..] = rows
        && table.medium == Medium::Page
        && let Some(kind) = candidate(first, next)
    {
        let rest = Grid::of(&rows[1..], table.is_whole);
        let own_names = first.columns();
        let names = if kind == HeaderKind::ColumnNumbers { &own_names[..] } else { &[] };
        match plan_of_rows(&rest, &rows[1..], names, &hints) {
            Ok(Counted { plan, count }) => {
                let is_named = Heads::new(first, &table.names, 1).is_header();
                let finding =
                    Above { first, rest: &rest, plan: &plan, count, is_named }.finding(kind);
                let (kind, is_doubtful) = match finding {
                    Finding::Header(kind) => (Some(kind), false),
                    Finding::Doubtful { is_header } => (is_header.then_some(kind), true),
                    Finding::Item => (None, false),
                };
                doubtful_line = is_doubtful.then_some(first.line);
                if let Some(kind) = kind {
                    let header = Some(Header { kind, line: first.line, text: first.quote() });
                    return Ok(Plan { header, doubtful_line, ..plan });
                }
            }
            Err(error) if has_empty_corner(first, next) => return Err(error),
            // The first row is then planned with the others, which may be refused in turn.
            Err(_) => {}
        }
    }
    let plan = plan_of_rows(&Grid::of(rows, table.is_whole), rows, &table.names, &hints)?.plan;
    Ok(Plan { doubtful_line, ..plan })
}

/// The plan of an array that is known to hold flips, but not of which n.
pub fn plan_of_flips(table: &Table) -> Plan {
    let n = n_of_steps(&Grid::of(&table.rows, table.is_whole), Spelling::Flips);
    Plan::plain(Rule::Known.gives(Form::of_n(Spelling::Flips, n.value)), n.rule)
}

/// A last row such as `20` may count the items above it. Decoding accounts for it.
fn without_closing_count(table: &Table) -> &[Row] {
    let (last, above) = table.rows.split_last().expect("a table has rows");
    let cells = above.iter().map(Row::len).sum::<usize>();
    let is_count = |value| is_cycle_size(value) && [above.len(), cells].contains(&(value as usize));
    let is_closing_count =
        table.medium == Medium::Page && matches!(last.cells[..], [only] if is_count(only.value));
    if is_closing_count { above } else { &table.rows }
}

/// The plan of rows that have no header among them.
fn plan_of_rows(
    grid: &Grid<'_>,
    rows: &[Row],
    names: &[String],
    hints: &Hints<'_>,
) -> Result<Counted> {
    if grid.width == 0 {
        return refuse(rows[0].line, Cause::OnlyEmptyBrackets);
    }
    let heads = Heads::new(grid.usual().row, names, grid.height());
    if hints.column.is_some() {
        return plan_of_items(grid, &heads, hints);
    }
    let row_numbers = usize::from(is_marked_row_number(grid, &heads));
    let layout = layout(&grid.trim(row_numbers, 0), row_numbers, hints)?;
    let Some(mut items) = layout.value.arrange(rows) else {
        return plan_of_items(grid, &heads, hints);
    };
    let first_items = Vec::from_iter(items.by_ref().take(GLANCE));
    let more = items.count();
    let grid = Grid::of(&first_items, more == 0);
    let plan = plan_of_items(&grid, &Heads::new(grid.usual().row, &[], 0), hints)?.plan;
    Ok(Counted { plan: Plan { layout, ..plan }, count: Some(first_items.len() + more) })
}

/// The plan of rows that hold their items from left to right.
fn plan_of_items(grid: &Grid<'_>, heads: &Heads<'_>, hints: &Hints<'_>) -> Result<Counted> {
    let places = item_places(grid, heads, hints)?;
    let items = grid.trim(places.value.start, grid.width - places.value.end);
    let spelling = spelling(&items, hints);
    let size = sized(&items, spelling.value, hints)?;
    let has_edges = has_edges(&items, spelling.value);
    let form = with_conventions(&items, size.value, has_edges);
    if !has_edges && hints.form.is_none() && hints.column.is_none() {
        refuse_if_ambiguous(&items, form, hints)?;
    }
    let columns = Beside { grid, heads, hints, places: places.value, form }.columns()?;
    let count = match form.spelling {
        spelling if spelling.takes_row() => items.height(),
        spelling if spelling.is_steps() => flips(&items, spelling).len(),
        _ => items.values().count(),
    };
    let plan = Plan {
        columns: places.rule.gives(columns),
        has_edges,
        least_n: if form.spelling.is_steps() { least_n_of_steps(&items, form.spelling) } else { 0 },
        ..Plan::plain(spelling.rule.gives(form), size.rule)
    };
    Ok(Counted { plan, count: grid.is_whole.then_some(if has_edges { count / 2 } else { count }) })
}
