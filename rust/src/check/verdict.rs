//! What a check gives.

/// The ways in which a listing can be wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A combination comes a second time.
    Repeat,
    /// A step is no star transposition.
    NotAdjacent,
    /// An item lies outside the middle levels.
    Weight,
    /// Combinations are missing at the end.
    Short,
    /// The listing goes on after the whole cycle.
    Long,
    /// Every combination is there, but the last does not lead to the first.
    NotClosed,
}

impl Kind {
    /// The name that users see.
    pub fn name(self) -> &'static str {
        match self {
            Self::Repeat => "repeat",
            Self::NotAdjacent => "not-adjacent",
            Self::Weight => "weight",
            Self::Short => "short",
            Self::Long => "long",
            Self::NotClosed => "not-closed",
        }
    }
}

/// The first place at which a listing is wrong.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    /// How it is wrong.
    pub kind: Kind,
    /// The first combination that is wrong or missing, counted from 0.
    pub index: u64,
    /// The same for people.
    pub reason: String,
    /// The line that holds it, counted from 1.
    pub line: Option<u64>,
    /// For a repeat, the index at which the combination stood before.
    pub earlier: Option<u64>,
    /// The line of that index, if it is still known.
    pub earlier_line: Option<u64>,
    /// The combination that is repeated, or one that is missing.
    pub combination: Option<String>,
}

impl Fault {
    pub(super) fn new(kind: Kind, index: u64, reason: String) -> Self {
        let (line, earlier, earlier_line, combination) = Default::default();
        Self { kind, index, reason, line, earlier, earlier_line, combination }
    }

    pub(super) fn on(self, line: u64) -> Self {
        Self { line: Some(line), ..self }
    }

    pub(super) fn verdict(self, n: usize) -> Verdict {
        Verdict { n, steps: self.index.saturating_sub(1), fault: Some(self), ..Verdict::default() }
    }
}

/// The judgement of a listing that could be read.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Verdict {
    /// Combinations have 2n+2 bits.
    pub n: usize,
    /// The length of the cycle, or the number of sound steps before the fault.
    pub steps: u64,
    /// Knuth's shift, if the listing is a cycle whose blocks are shifted copies.
    pub shift: Option<usize>,
    /// The listing is one block, and the verdict is on the cycle that it implies.
    pub implied: bool,
    /// `None` for a Hamilton cycle.
    pub fault: Option<Fault>,
    /// How the input was read, and what was worked out.
    pub notes: Vec<String>,
    /// The start and all flips of a valid cycle, if they were asked for.
    pub cycle: Option<(Vec<u8>, Vec<u8>)>,
}
