//! The wording of every note and refusal.

use std::fmt;

use super::options::MAX_N;

const NAME_THE_ITEMS: &str = "--form and --column (form= and column= in Python) name the items";

/// What the rows of an input are called. Inside the checker they are all lines, counted from 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Unit {
    /// Lines of a text, counted from 1.
    #[default]
    Line,
    /// Items of a list or an array, counted from 0.
    Item,
    /// Rows of a table, counted from 0. The header comes before them.
    Row,
}

impl Unit {
    pub(super) fn place(self, line: u64) -> String {
        match (self, line) {
            (Self::Line, _) => format!("line {line}"),
            (Self::Item, _) => format!("item {}", line.saturating_sub(1)),
            (Self::Row, 0 | 1) => "header".into(),
            (Self::Row, _) => format!("row {}", line - 2),
        }
    }
}

/// Why an input is refused.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Cause {
    // Syntax.
    Unreadable { text: String },
    BracketNeverCloses,
    BracketNotClosedBeforeNext,
    BracketNeverOpened,
    EndsInsideItem,
    // No items.
    Empty,
    OnlyText { word: String },
    OnlyEmptyBrackets,
    // A shape that no rule explains.
    OneFlipOrTwo { number: u64 },
    NoSuchColumn { wanted: String, titles: Vec<String> },
    UnexplainedColumn { title: String, form: String },
    ItemInPieces,
    SetsBesideComplements,
    MayBeHeader,
    // A row that does not fit the plan.
    WrongCount { found: usize, usual: usize, of: &'static str },
    StrayDigit { text: String },
    NoBit { value: u64 },
    BrokenCount { title: String },
    // Statements that do not fit.
    Misstated { subject: &'static str, stated: u64, real: Option<u64> },
    StrayNumbers,
    StartsDiffer,
    StartMayBeFirstItem,
    // Options that do not fit.
    OtherN { found: usize, given: usize },
    OtherStart { found: String, given: String },
    ProofWithoutStart,
    TooFewBits,
    // Limits.
    NestedTooDeep { limit: usize },
    WordTooLong { limit: usize },
    Filler { mebibytes: u64 },
    PrintTooLong { printer: &'static str, mebibytes: usize },
    TooManyColumns { limit: usize },
    RowTooWide { columns: usize, limit_by_columns: usize },
    FlipTooLarge,
    MaskTooWide { limit: usize },
    AboveLimit { n: usize, limit: usize },
    NoMemoryForProof { n: usize },
    TooManyItems { n: usize, sound: u64 },
    TooManySteps { n: usize, sound: u64, largest_n: usize },
    CannotAllocate { megabytes: u64 },
}

impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unreadable { text } if text == "..." || text == "…" => {
                write!(f, "\"...\" stands for items that were left out when this was printed")
            }
            Self::Unreadable { text } => {
                write!(f, "cannot read {text:?} as bits or as a whole number from 0 up")
            }
            Self::BracketNeverCloses => write!(f, "a bracket opens here and never closes"),
            Self::BracketNotClosedBeforeNext => {
                write!(f, "a bracket opens here and is not closed before the next")
            }
            Self::BracketNeverOpened => write!(f, "a bracket closes here that never opened"),
            Self::EndsInsideItem => write!(f, "the data ends in the middle of an item"),

            Self::Empty => write!(f, "the listing is empty"),
            Self::OnlyText { word } => write!(f, "no listing follows the text {word:?}"),
            Self::OnlyEmptyBrackets => write!(f, "the brackets here hold no items"),

            Self::OneFlipOrTwo { number } => {
                write!(f, "{number} may be one flip or two; give --n (n= in Python) to settle it")
            }
            Self::NoSuchColumn { wanted, titles } => {
                write!(f, "no items are in column {wanted:?}; try {}", titles.join(", "))
            }
            Self::UnexplainedColumn { title, form } => write!(
                f,
                "the numbers in {title} beside {form} are no items, row numbers or flips; \
                 {NAME_THE_ITEMS}"
            ),
            Self::ItemInPieces => {
                write!(f, "each row may be one item in pieces, or several; {NAME_THE_ITEMS}")
            }
            Self::SetsBesideComplements => {
                write!(f, "each line holds a set and its complement; {NAME_THE_ITEMS}")
            }
            Self::MayBeHeader => write!(f, "this row may be a header or an item; name the columns"),

            Self::WrongCount { found, usual, of } => {
                write!(f, "the item has {found} {of}, where the others have {usual}")
            }
            Self::StrayDigit { text } => write!(f, "{text} has a digit other than 0 and 1"),
            Self::NoBit { value } => write!(f, "{value} in a row of bits is neither 0 nor 1"),
            Self::BrokenCount { title } => {
                write!(f, "{title} does not count on here; mend or remove it")
            }

            Self::Misstated { subject, stated, real } => {
                let real = real.map_or("none".into(), |real| real.to_string());
                write!(f, "the {subject} is {real}, not {stated} as stated here")
            }
            Self::StrayNumbers => {
                write!(f, "the numbers here are neither items nor the start; remove them")
            }
            Self::StartsDiffer => write!(f, "the start here differs from the given start"),
            Self::StartMayBeFirstItem => {
                write!(f, "this start may be the missing first item; put it first")
            }

            Self::OtherN { found, given } => {
                write!(f, "the listing has n = {found}, not the given n = {given}")
            }
            Self::OtherStart { found, given } => {
                write!(f, "the listing begins at {found}, not at the start {given}")
            }
            Self::ProofWithoutStart => write!(f, "a proof needs its start"),
            Self::TooFewBits => write!(f, "a vertex has at least 3 bits"),

            Self::NestedTooDeep { limit } => {
                write!(f, "brackets are nested more than {limit} deep")
            }
            Self::WordTooLong { limit } => {
                write!(f, "a word or number is over {limit} characters long")
            }
            Self::Filler { mebibytes } => {
                write!(f, "over {mebibytes} MiB of the text so far hold no items")
            }
            Self::PrintTooLong { printer, mebibytes } => write!(
                f,
                "this printed form is read only up to {mebibytes} MiB ({printer}); \
                 save the listing with one item on each line"
            ),
            Self::TooManyColumns { limit } => write!(
                f,
                "the items run down the columns, and a table by columns is read only up to \
                 n = {limit}; transpose it"
            ),
            Self::RowTooWide { columns, limit_by_columns } => write!(
                f,
                "{columns} numbers are no item: n is at most {MAX_N}, and a table by columns is \
                 read only up to n = {limit_by_columns}"
            ),
            Self::FlipTooLarge => {
                write!(f, "a number is too large for a flip: n is at most {MAX_N}")
            }
            Self::MaskTooWide { limit } => {
                write!(f, "masks are read only up to n = {limit}; write the items as bits")
            }
            Self::AboveLimit { n, limit } => {
                write!(f, "the listing has n = {n}; the limit is {limit}")
            }
            Self::NoMemoryForProof { n } => write!(f, "n = {n} is too large for the memory"),
            Self::TooManyItems { n, sound } => write!(
                f,
                "the listing is too long to check at n = {n}: its first {sound} items are sound, \
                 but no proof for this n fits in memory"
            ),
            Self::TooManySteps { n, sound, largest_n } => write!(
                f,
                "the listing is too long to check at n = {n}: its first {sound} steps are sound, \
                 but the memory allows one bit for each combination only up to n = {largest_n}"
            ),
            Self::CannotAllocate { megabytes } => write!(f, "cannot allocate {megabytes} MB"),
        }
    }
}

/// What a report says about how the input was read, and what was worked out.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Note {
    Printer { name: &'static str },
    Text { line: u64, text: String },
    MoreText { lines: usize },
    Comments { count: usize, last_line: u64 },
    Header { line: u64, text: String },
    Count { line: u64 },
    Start { line: u64 },
    RowNumbers { title: String },
    FlipColumn { title: String, naming: String },
    SetAside { title: String },
    WordsSetAside,
    ZerosPutBack,
    PivotLast,
    ByColumns,
    SeveralInRow { cells: usize },
    Edges,
    Base { base: u32 },
    FittedStart { start: String },
    GuessedN,
    ClosingLeftOut,
    FirstRepeated,
    ShiftsOfFlips { shifts: Vec<usize> },
    ShiftsOfCombinations { shifts: Vec<usize> },
    BlockMeetsNecklaceTwice { index: u64 },
    BlockDoesNotTurn,
}

impl Note {
    pub fn describe(&self, unit: Unit) -> String {
        const NO_BLOCK: &str = "it is as long as a block, but is none";
        match self {
            Self::Printer { name } => format!("the text has {name}"),
            Self::Text { line, text } => {
                format!("{} is set aside as text: {text:?}", unit.place(*line))
            }
            Self::MoreText { lines } => format!("in all, {lines} lines are set aside as text"),
            Self::Comments { count, last_line } => {
                format!("comments set aside: {count}, the last on {}", unit.place(*last_line))
            }
            Self::Header { line, text } => format!("{} is a header: {text:?}", unit.place(*line)),
            Self::Count { line } => format!("{} gives the count", unit.place(*line)),
            Self::Start { line } => format!("{} gives the start", unit.place(*line)),
            Self::RowNumbers { title } => format!("{title} holds row numbers"),
            Self::FlipColumn { title, naming } => format!("{title} holds the flips, {naming}"),
            Self::SetAside { title } => format!("{title} is set aside"),
            Self::WordsSetAside => "the words beside the items are set aside".into(),
            Self::ZerosPutBack => "dropped leading zeros are put back".into(),
            Self::PivotLast => {
                "the swapped element is the last, so items are read from the right".into()
            }
            Self::ByColumns => "the items run down the columns".into(),
            Self::SeveralInRow { cells } => format!("every {cells} numbers are one item"),
            Self::Edges => "the items are the ends of edges".into(),
            Self::Base { base } => format!("positions count from {base}"),
            Self::FittedStart { start } => format!("no start is given; the flips fit {start}"),
            Self::GuessedN => "n is worked out from the flips; --n (n= in Python) sets it".into(),
            Self::ClosingLeftOut => "the closing flip is left out".into(),
            Self::FirstRepeated => "the first item is repeated at the end".into(),
            Self::ShiftsOfFlips { shifts } => format!(
                "the block fits the shifts {shifts:?}; the least is given, and --start (start= in \
                 Python) settles it"
            ),
            Self::ShiftsOfCombinations { shifts } => {
                format!("the block can close in several ways: {shifts:?} are its shifts")
            }
            Self::BlockMeetsNecklaceTwice { index } => {
                format!("{NO_BLOCK}: index {index} is a rotation of an earlier vertex")
            }
            Self::BlockDoesNotTurn => format!(
                "{NO_BLOCK}: it does not lead to its start turned by a shift coprime to 2n+1"
            ),
        }
    }
}
