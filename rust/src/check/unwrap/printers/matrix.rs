//! Matrices that are stored column by column.

/// The rows, each in brackets, if there are as many cells as the stated size calls for.
pub fn rows_of_columns(cells: &[&str], height: &str, width: &str) -> Option<String> {
    let (height, width) = (height.parse::<usize>().ok()?, width.parse::<usize>().ok()?);
    if cells.is_empty() || height.checked_mul(width)? != cells.len() {
        return None;
    }
    let row = |index| Vec::from_iter(cells.iter().copied().skip(index).step_by(height)).join(" ");
    Some((0..height).map(|index| format!("[{}] ", row(index))).collect())
}
