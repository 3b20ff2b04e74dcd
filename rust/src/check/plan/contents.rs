//! A plan: how to read a listing, and the rule behind each choice.

use std::fmt;

use super::form::{Form, Spelling};
use super::layout::Layout;
use super::rule::{Rule, Ruled};
use super::side::{Columns, Role};
use crate::check::bits::MASK_N;
use crate::check::options::Known;
use crate::check::words::Unit;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HeaderKind {
    ColumnNumbers,
    /// It states n, the count or a width.
    Sizes,
    Start,
}

/// A first row of numbers that is no item.
#[derive(Clone, Debug)]
pub struct Header {
    pub kind: HeaderKind,
    pub line: u64,
    pub text: String,
}

/// How a listing is read. It prints each choice on a line, with the rule behind it.
#[derive(Clone, Debug)]
pub struct Plan {
    pub(in crate::check) header: Option<Header>,
    /// The line of a first row that may be a header or an item, where the listing is too long for
    /// its length to be known beforehand.
    pub(in crate::check) doubtful_line: Option<u64>,
    pub(in crate::check) layout: Ruled<Layout>,
    pub(in crate::check) columns: Ruled<Columns>,
    pub(in crate::check) form: Ruled<Form>,
    /// The rule behind the form's n. Under [`Rule::Range`] later flips may raise it.
    pub(in crate::check) size_rule: Rule,
    /// The least n that the first flips leave possible.
    pub(in crate::check) least_n: usize,
    /// The number that flips count from, if the source tells it.
    pub(in crate::check) flip_base: Option<u32>,
    /// Items come in pairs, the ends of edges.
    pub(in crate::check) has_edges: bool,
}

impl Plan {
    /// Every cell of every row is an item, or part of one.
    pub(super) fn plain(form: Ruled<Form>, size_rule: Rule) -> Self {
        Self {
            header: None,
            doubtful_line: None,
            layout: Rule::BoundariesHold.gives(Layout::Rows),
            columns: Rule::AllColumns.gives(Columns::default()),
            form,
            size_rule,
            least_n: 0,
            flip_base: None,
            has_edges: false,
        }
    }

    /// The plan of an array whose source says what it holds, if that is enough to read it.
    pub(in crate::check) fn known(known: Known, n: Option<usize>, columns: usize) -> Option<Self> {
        let form = match (known, n) {
            (Known::Flips | Known::AnyFlips, Some(n)) => Form::of_n(Spelling::Flips, n),
            (Known::Swaps, Some(n)) => {
                Form::of_n(Spelling::Pairs { pivot: 0, is_directed: true }, n)
            }
            (Known::Bits, Some(_)) => Form::of_width(Spelling::Bits, columns),
            (Known::Subsets, Some(n)) => Form::of_n(Spelling::Subsets { base: 0 }, n),
            (Known::Masks, Some(n)) => Form::of_n(Spelling::Masks, n.min(MASK_N)),
            (_, None) => return None,
        };
        let flip_base = (known == Known::Flips).then_some(1);
        Some(Self { flip_base, ..Self::plain(Rule::Known.gives(form), Rule::Named) })
    }

    /// Whether bits among flips may be their start, and are no flip.
    pub(in crate::check) fn may_state_start(&self) -> bool {
        self.form.rule != Rule::Known
    }

    /// The n that the shape fixes. The range of flips is known only when all are read.
    pub(in crate::check) fn fixed_n(&self) -> Option<usize> {
        (self.size_rule != Rule::Range).then_some(self.form.value.n)
    }

    /// The plan in words, for an input whose rows are called by this unit.
    pub fn describe(&self, unit: Unit) -> String {
        let mut text = String::new();
        let mut add = |subject: &str, choice: &str, rule: Rule| {
            text += &format!("{subject}: {choice} [{rule}]\n");
        };
        if let Some(Header { kind, line, text }) = &self.header {
            let rule = match kind {
                HeaderKind::ColumnNumbers => Rule::CountsColumns,
                HeaderKind::Sizes => Rule::StatesSizes,
                HeaderKind::Start => Rule::StartAboveFlips,
            };
            add("header", &format!("{}, {text:?}", unit.place(*line)), rule);
        }
        add("layout", &self.layout.value.to_string(), self.layout.rule);
        let columns = match &self.columns.value.numbers {
            Some(it) if it.start() == it.end() => format!("column {}", it.start()),
            Some(it) => format!("columns {}-{}", it.start(), it.end()),
            None => "every number".into(),
        };
        add("items", &columns, self.columns.rule);
        for side in &self.columns.value.sides {
            let role = match side.role {
                Role::RowNumbers => "row numbers".into(),
                Role::Flips(naming) => format!("flips, {naming}"),
                Role::SetAside => "set aside".into(),
            };
            add(&side.title, &role, side.rule);
        }
        let form = self.form.value;
        add("form", &form.to_string(), self.form.rule);
        let n = self.fixed_n().map_or("left to the flips".into(), |n| n.to_string());
        add("n", &n, self.size_rule);
        if form.pivot_last {
            add("swapped element", "the last", Rule::MostStepsSound);
        } else if !form.spelling.is_steps() && !form.vertices {
            add("swapped element", "the first", Rule::Usual);
        }
        if self.has_edges {
            add("pairs of items", "edges", Rule::EndsChain);
        }
        text
    }
}

impl fmt::Display for Plan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.describe(Unit::Line))
    }
}

#[cfg(test)]
mod tests {
    use crate::check::testing::{FLIPS, each_step, plan_of, strings};

    #[test]
    fn a_plan_prints_each_choice_with_its_rule() {
        let text = each_step(|step| format!("{step},{},{}", strings()[step], FLIPS[step]));
        let plan = plan_of(&text).to_string();
        let choices = Vec::from_iter(plan.lines().map(|line| line.split_once(" [").unwrap().0));
        let expected = [
            "layout: the items run along the rows",
            "items: column 2",
            "column 1: row numbers",
            "column 3: flips, which lead out of their rows and count from 1",
            "form: combinations as strings of 6 bits",
            "n: 2",
            "swapped element: the first",
        ];
        assert_eq!(choices, expected);
    }
}
