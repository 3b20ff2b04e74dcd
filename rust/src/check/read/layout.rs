//! Which cells of a table's rows may hold the items, and the names of the columns beside them.

use super::row::{show, words};
use super::{columns::Column, form::mode, reading::Reading, table::Table};
use crate::check::{Result, refuse};

/// The most columns beside the items; beside wider items only row numbers may stand.
const MAX_SIDES: usize = 64;
const MAX_COLUMNS: usize = 1 << 10;

/// Readings that lack their form, the widest first. `chosen` names a column or a range.
pub fn layouts(table: &Table, chosen: Option<&str>) -> Result<Vec<Reading>> {
    let Table { rows, names, is_regrouped, .. } = table;
    let width = mode(rows.iter().map(|row| row.len()).skip(usize::from(rows.len() > 2)));
    let usual = rows.iter().find(|row| row.len() == width).unwrap_or(&rows[0]);
    // A header may have no place for row numbers, so it is laid against the right edge.
    let all = if width > MAX_COLUMNS { width } else { usual.columns(usize::MAX).len() };
    let lacking = Some(all.wrapping_sub(names.len())).filter(|&it| it <= 1 && !names.is_empty());
    let column = |place: usize| {
        let number = if place < MAX_SIDES { usual.columns(place).len() } else { place + 1 };
        // The word before a row names its first column only if something sets that off.
        let is_off = place > 0 || usual.is_set_off();
        let label = words(usual.gap(place)).next_back().filter(|_| is_off && rows.len() > 1);
        let name = lacking.and_then(|lacking| names.get(number.checked_sub(1 + lacking)?));
        let is_marked = place == 0 && (is_off || lacking.is_some() && rows.len() > 1);
        let name = name.cloned().or(label.map(show)).unwrap_or_default();
        Column { place, number, name, is_marked, is_spare: chosen.is_some(), ..Column::default() }
    };
    let columns = Vec::from_iter((0..if width > MAX_COLUMNS { 1 } else { width }).map(column));
    let mut ranges = Vec::from_iter((0..16).map(|cut| cut % 4..width.saturating_sub(cut / 4)));
    ranges.extend((0..width.min(16)).flat_map(|place| [place..place + 1, place..place + 2]));
    // pandas leaves the place above its row numbers empty.
    ranges.retain(|range| range.start > 0 || lacking != Some(0) || !names[0].is_empty());
    if let Some(chosen) = chosen {
        let (from, to) = chosen.split_once('-').unwrap_or((chosen, chosen));
        let numbers = from.parse().unwrap_or(1)..=to.parse().unwrap_or(0);
        let is_chosen = |side: &Column| side.name == chosen && numbers.is_empty();
        let mut found = columns.iter().filter(|c| numbers.contains(&c.number) || is_chosen(c));
        let first = found.next().map_or(width, |side| side.place);
        ranges = Vec::from_iter(Some(first..found.next_back().map_or(first, |c| c.place) + 1));
    }
    let most = if width > MAX_COLUMNS { 1 } else { MAX_SIDES };
    ranges.retain(|it| !it.is_empty() && it.end <= width && width - it.len() <= most);
    ranges.retain(|it| it.end == width || width <= MAX_COLUMNS);
    if let (Some(chosen), []) = (chosen, &ranges[..]) {
        let titles = Vec::from_iter(columns.iter().take(8).map(Column::title)).join(", ");
        return refuse(usual.line, format!("no items are in column {chosen:?}; try {titles}"));
    }
    ranges.sort_by_key(|range| (width - range.len(), width - range.end));
    ranges.dedup();
    let reading = |places: std::ops::Range<usize>| {
        let sides = columns.iter().filter(|it| !places.contains(&it.place)).cloned().collect();
        let (rows, is_regrouped) = (table.choice.clone(), *is_regrouped);
        Reading { rows, width, places, sides, is_regrouped, ..Reading::default() }
    };
    Ok(ranges.into_iter().map(reading).collect())
}
