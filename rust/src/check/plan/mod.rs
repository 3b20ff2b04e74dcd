//! Stage 3: from the shape of a `Table` to a `Plan` of how to read it.
//!
//! `planner` asks the rules in turn: `header`, `layout`, `columns`, `spelling`, `size`,
//! `conventions` and `roles`. They measure a `grid` of cells, and `rule` names them all. No rule
//! asks whether the listing is valid.

mod columns;
mod contents;
mod conventions;
mod doubts;
mod form;
mod grid;
mod header;
mod heads;
mod hints;
mod layout;
mod lengths;
mod planner;
mod roles;
mod row_numbers;
pub(super) mod rule;
mod side;
mod size;
mod spelling;
mod start;

pub use contents::{Header, HeaderKind, Plan};
pub use form::{Form, Slip, Spelling};
pub use layout::Layout;
pub use lengths::is_cycle_size;
pub use planner::{plan, plan_of_flips};
pub use side::{Role, Side};
pub use start::meanings;
