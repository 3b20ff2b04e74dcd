//! What each column beside the items holds. A listing with a column that has no role is refused.

use std::ops::Range;

use super::conventions::combination;
use super::form::Form;
use super::grid::{GLANCE, Grid, Strip};
use super::heads::Heads;
use super::hints::Hints;
use super::row_numbers::{counts_rows, first_cells_count_on, is_marked_row_number};
use super::rule::{Rule, Ruled};
use super::side::{Columns, FlipNaming, Role, Side};
use crate::check::error::{Result, refuse};
use crate::check::table::prose::names_start;
use crate::check::table::row::counts_up;
use crate::check::words::Cause;

/// A column of other numbers may agree with so many steps by chance.
const CHANCE_AGREEMENTS: usize = 2;

/// What the rules for one table share.
#[derive(Debug)]
pub struct Beside<'a> {
    pub grid: &'a Grid<'a>,
    pub heads: &'a Heads<'a>,
    pub hints: &'a Hints<'a>,
    pub places: Range<usize>,
    pub form: Form,
}

/// A step between the items of two rows of the usual width.
#[derive(Debug)]
struct Step<'a> {
    from: Strip<'a>,
    to: Strip<'a>,
    flip: u32,
}

impl<'a> Beside<'a> {
    pub fn columns(&self) -> Result<Columns> {
        let Self { grid, heads, places, form, .. } = self;
        if places.len() == grid.width {
            return Ok(Columns::default());
        }
        let (steps, mut sides) = (self.steps(), Vec::new());
        for place in (0..grid.width).filter(|place| !places.contains(place)) {
            let title = heads.title(place);
            let Some(Ruled { value: role, rule }) = self.role(place, &steps) else {
                let cause = Cause::UnexplainedColumn { title, form: form.to_string() };
                return refuse(grid.strips[0].row.line, cause);
            };
            sides.push(Side { place, title, role, rule });
        }
        let has_one_width = places.len() == 1 || (form.spelling.takes_row() && !form.vertices);
        Ok(Columns {
            before: places.start,
            after: grid.width - places.end,
            width: (has_one_width && !grid.is_ragged()).then_some(grid.width),
            numbers: Some(heads.number(places.start)..=heads.number(places.end - 1)),
            sides,
        })
    }

    fn role(&self, place: usize, steps: &[Step<'_>]) -> Option<Ruled<Role>> {
        let Self { grid, heads, hints, .. } = self;
        let column = if place + 1 == grid.width { grid.last_column() } else { grid.column(place) };
        let name = heads.name(place).to_lowercase();
        let is_marked = place == 0 && is_marked_row_number(grid, heads);
        let counts_throughout = counts_up(column.values())
            || (is_marked && first_cells_count_on(grid).iter().all(|&counts| counts));
        let naming = self.flip_naming(place, &name, steps);
        let row_numbers = if is_marked { Rule::MarkedAsRowNumber } else { Rule::CountsRows };
        // Row numbers may agree with a few steps, and the flips of a small block may count up.
        if counts_throughout && (naming.is_none() || !name.contains("flip")) {
            Some(row_numbers.gives(Role::RowNumbers))
        } else if let Some(naming) = naming {
            Some(Rule::AgreesWithSteps.gives(Role::Flips(naming)))
        } else if hints.column.is_some() {
            Some(Rule::Named.gives(Role::SetAside))
        } else if name.is_empty() {
            (is_marked || counts_rows(&column)).then_some(row_numbers.gives(Role::RowNumbers))
        } else {
            let is_start = names_start(&name) && column.is_constant();
            (!is_start).then_some(Rule::HasName.gives(Role::SetAside))
        }
    }

    /// The first steps that change one position besides the swapped one, whatever that does.
    fn steps(&self) -> Vec<Step<'a>> {
        let Self { grid, places, form, .. } = self;
        if form.spelling.is_steps() {
            return Vec::new();
        }
        let last_item = |strip: &Strip<'a>| {
            let cells =
                strip.cells.get(places.start..strip.len().checked_sub(grid.width - places.end)?)?;
            let cells = if form.spelling.takes_row() { cells } else { cells.rchunks(1).next()? };
            combination(Strip { cells, ..*strip }, *form)
        };
        let rows = Vec::from_iter(grid.strips.iter().take(GLANCE).map(|it| (*it, last_item(it))));
        let step = |two: &[(Strip<'a>, Option<Vec<u8>>)]| {
            let [(from, Some(before)), (to, Some(after))] = two else { return None };
            let mut changes = (1..before.len()).filter(|&at| before[at] != after[at]);
            let flip = changes.next().filter(|_| changes.next().is_none())? as u32;
            Some(Step { from: *from, to: *to, flip })
        };
        rows.windows(2).filter_map(step).collect()
    }

    /// A column holds flips if it agrees with most steps. One that is called so must agree.
    fn flip_naming(&self, place: usize, name: &str, steps: &[Step<'_>]) -> Option<FlipNaming> {
        let Self { grid, places, form, hints, .. } = self;
        let cell = |strip: Strip<'_>| {
            let from_end = grid.width - place;
            let place =
                if place < places.start { place } else { strip.len().checked_sub(from_end)? };
            Some(strip.cells.get(place)?.value)
        };
        let agreements = |naming: FlipNaming| {
            let stated = |step: &Step<'_>| cell(if naming.leads_out { step.from } else { step.to });
            steps.iter().filter(|it| stated(it) == Some(naming.name(it.flip, form.n))).count()
        };
        let naming = FlipNaming::all().min_by_key(|&it| std::cmp::Reverse(agreements(it)))?;
        let agreed = agreements(naming);
        let alphabet = grid.column(place).alphabet();
        let has_positions = alphabet.distinct() > 2 && alphabet.is_mostly_within(2 * form.n + 2);
        let is_called_flips = hints.column.is_none()
            && !form.spelling.is_steps()
            && (matches!(name, "flip" | "flips") || (name.contains("flip") && has_positions))
            && !(counts_up(grid.column(place).values()) && agreed < steps.len());
        let is_no_chance = agreed > CHANCE_AGREEMENTS
            || ((name.is_empty() || name.contains("flip")) && agreed == steps.len());
        (is_called_flips || (2 * agreed > steps.len() && is_no_chance)).then_some(naming)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::testing::*;

    fn role(header: &str, side: impl Fn(usize) -> u64) -> Role {
        let rows = each_step(|step| format!("{},{}", strings()[step], side(step)));
        plan_of(&format!("{header}\n{rows}")).columns.value.sides[0].role
    }

    #[test]
    fn a_column_that_counts_holds_row_numbers() {
        assert_eq!(role("", |step| step as u64 + 100), Role::RowNumbers);
    }

    #[test]
    fn a_column_that_agrees_holds_flips() {
        let naming = FlipNaming { leads_out: false, first: 0, from_right: false };
        assert_eq!(role("", |step| FLIPS[(step + 19) % 20] - 1), Role::Flips(naming));
        let naming = FlipNaming { leads_out: true, first: 1, from_right: true };
        assert_eq!(role("", |step| 6 - FLIPS[step]), Role::Flips(naming));
    }

    #[test]
    fn a_column_that_is_called_flips_must_agree() {
        assert!(matches!(role("bits,flip", |_| 9), Role::Flips(_)));
    }

    #[test]
    fn any_other_column_needs_a_name() {
        assert_eq!(role("bits,cost", |_| 9), Role::SetAside);
        let text = each_step(|step| format!("{},9", strings()[step]));
        assert!(refusal(&text).contains("column 2 beside"));
    }

    #[test]
    fn a_start_is_not_set_aside_by_its_name() {
        let rows = each_step(|step| format!("110001,{}", FLIPS[step]));
        assert!(refusal(&format!("start,flip\n{rows}")).contains("column 1"));
    }
}
