//! What the unit tests share.

use super::open::Input;
use super::options::{Choice, Options};
use super::plan::rule::Rule;
use super::plan::{Plan, plan};
use super::table::row::Row;
use super::table::{Medium, Source, Table};
use super::unwrap::{Lexer, table};
use super::{Result, Verdict, check_text};

/// Knuth's cycle at n = 2, from 100011.
pub const FLIPS: [u64; 20] = [3, 4, 1, 3, 4, 5, 2, 4, 5, 1, 3, 5, 1, 2, 4, 1, 2, 3, 5, 2];

pub fn combinations() -> Vec<Vec<u64>> {
    let step = |bits: &mut Vec<u64>, &flip: &u64| {
        let before = bits.clone();
        bits.swap(0, flip as usize);
        Some(before)
    };
    FLIPS.iter().scan(vec![1, 0, 0, 0, 1, 1], step).collect()
}

pub fn subsets() -> Vec<Vec<u64>> {
    let elements = |bits: &Vec<u64>| (0..6).filter(|&at| bits[at as usize] == 1).collect();
    combinations().iter().map(elements).collect()
}

pub fn strings() -> Vec<String> {
    combinations().iter().map(|bits| join(bits, "")).collect()
}

pub fn join(values: &[u64], separator: &str) -> String {
    Vec::from_iter(values.iter().map(u64::to_string)).join(separator)
}

/// A line for each row.
pub fn lines<T: AsRef<[u64]>>(rows: impl IntoIterator<Item = T>) -> String {
    rows.into_iter().map(|row| join(row.as_ref(), " ") + "\n").collect()
}

/// A line for each of the 20 steps.
pub fn each_step(line: impl Fn(usize) -> String) -> String {
    (0..FLIPS.len()).map(|step| line(step) + "\n").collect()
}

pub fn rows(text: &str) -> Vec<Row> {
    let mut bytes = text.as_bytes();
    let (mut lexer, mut row) = (Lexer::new(Input::new(&mut bytes), Medium::Page), Row::default());
    std::iter::from_fn(|| lexer.next_row(&mut row).unwrap().then(|| row.clone())).collect()
}

pub fn table_of(text: &str) -> Table {
    let mut bytes = text.as_bytes();
    table(&mut Lexer::new(Input::new(&mut bytes), Medium::Page), Medium::Page).unwrap()
}

pub fn try_plan(text: &str, choice: &Choice) -> Result<Plan> {
    plan(&table_of(text), choice, &Options::default())
}

pub fn plan_of(text: &str) -> Plan {
    try_plan(text, &Choice::default()).unwrap()
}

/// The rule that finds the form of a text's items.
pub fn form_rule(text: &str) -> Rule {
    plan_of(text).form.rule
}

/// Why a text gets no verdict.
pub fn refusal(text: &str) -> String {
    check_text(text.as_bytes(), false, &Options::default()).unwrap_err().to_string()
}

pub fn verdict(text: &str) -> Verdict {
    check_text(text.as_bytes(), false, &Options::default()).unwrap()
}

/// The kind and index of the fault, or "valid".
pub fn outcome(text: &str) -> String {
    verdict(text).fault.map_or("valid".into(), |it| format!("{} {}", it.kind.name(), it.index))
}
