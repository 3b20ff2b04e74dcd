//! Which line holds which combination, in little memory.

/// Runs of an index, its line, and how many lines each later combination is below the one before.
#[derive(Default)]
pub struct Lines(Vec<(u64, u64, u64)>);

impl Lines {
    /// Note the line of a combination. Both grow from call to call.
    #[inline]
    pub fn note(&mut self, index: u64, line: u64) {
        match self.0.last_mut() {
            Some(&mut (from, first, slope)) if line == first + (index - from) * slope => {}
            Some((from, first, slope)) if index == *from + 1 => *slope = line - *first,
            _ => self.0.push((index, line, 1)),
        }
    }

    /// Forget irregular lines once they are many. Only the place of an earlier twin is lost.
    pub fn trim(&mut self) {
        if self.0.len() > 1 << 16 {
            self.0.drain(..self.0.len() - 1);
        }
    }

    pub fn line_of(&self, index: u64) -> Option<u64> {
        let (from, first, slope) = self.0[..self.0.partition_point(|run| run.0 <= index)].last()?;
        Some(first + (index - from) * slope)
    }
}
