//! How the cells spell the items. Each form has its rules in a file, and `choice` asks them in turn.

mod choice;
mod flips;
mod masks;
mod pairs;
mod sets;
mod strings;

pub use choice::spelling;
pub use flips::are_flips_by_count;
pub use masks::{are_masks, step_as_masks};
pub use pairs::pivot_of_pairs;
