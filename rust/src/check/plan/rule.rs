//! The names of the rules, which a plan prints beside each choice.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    Named,
    Known,
    // Headers.
    CountsColumns,
    StatesSizes,
    StartAboveFlips,
    // Layouts.
    BoundariesHold,
    FewLongRows,
    CountOfCells,
    // The columns of the items.
    AllColumns,
    StringColumns,
    OneBracket,
    BitColumns,
    FamilyOfNames,
    ColumnsThatStep,
    OneColumn,
    // The columns beside them.
    CountsRows,
    MarkedAsRowNumber,
    AgreesWithSteps,
    HasName,
    // Forms.
    BitStrings,
    BitRows,
    PivotInEachPair,
    RowsAreSets,
    DigitsAreSets,
    NumbersAreMasks,
    DigitsAreFlips,
    OtherwiseFlips,
    // Sizes.
    Count,
    Width,
    Weight,
    Range,
    // Conventions.
    Usual,
    MostStepsSound,
    EndsChain,
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Named => "named: you gave it",
            Self::Known => "known: the source says so",
            Self::CountsColumns => "counts the columns: its numbers count up above the items",
            Self::StatesSizes => "states sizes: its numbers are n, the count or a width",
            Self::StartAboveFlips => "start above flips: one combination stands above the steps",
            Self::BoundariesHold => "boundaries hold: no cell moves to another row",
            Self::FewLongRows => "few long rows: the columns have the shape of items",
            Self::CountOfCells => "count of cells: there are as many as a whole cycle has",
            Self::AllColumns => "all columns: nothing else sets any apart",
            Self::StringColumns => "string columns: these hold strings of bits",
            Self::OneBracket => "one bracket: brackets or quotes hold these together",
            Self::BitColumns => "bit columns: these hold only zeros and ones",
            Self::FamilyOfNames => "family of names: their names differ only in a number or letter",
            Self::ColumnsThatStep => "columns that step: these change one element from row to row",
            Self::OneColumn => "one column: it has the name or the values of items",
            Self::CountsRows => "counts the rows: it stands at an edge and counts up",
            Self::MarkedAsRowNumber => "marked: punctuation makes it a row number",
            Self::AgreesWithSteps => "agrees: it names the position that changes in most steps",
            Self::HasName => "has a name",
            Self::BitStrings => "bit strings: most cells are three or more zeros and ones",
            Self::BitRows => "bit rows: most rows hold only zeros and ones",
            Self::PivotInEachPair => "pairs: one element is in nearly every row of two",
            Self::RowsAreSets => "rows are sets: each holds about half of the elements, once",
            Self::DigitsAreSets => "digits are sets: each cell holds half of the digits, once",
            Self::NumbersAreMasks => "masks: the numbers change by one or two bits at a time",
            Self::DigitsAreFlips => "digits are flips: the cells are too long for positions",
            Self::OtherwiseFlips => "otherwise flips: the cells have no other shape",
            Self::Count => "count: the listing has the length of a cycle or a block",
            Self::Width => "width: that of most items",
            Self::Weight => "weight: the ones of most items",
            Self::Range => "range: the positions that the flips reach",
            Self::Usual => "the usual convention",
            Self::MostStepsSound => "most steps are sound only under this convention",
            Self::EndsChain => "ends chain: most pairs begin where the one before ends",
        })
    }
}

/// A choice, and the rule behind it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Ruled<T> {
    pub value: T,
    pub rule: Rule,
}

impl Rule {
    pub fn gives<T>(self, value: T) -> Ruled<T> {
        Ruled { value, rule: self }
    }
}
