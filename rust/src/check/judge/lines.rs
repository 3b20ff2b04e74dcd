//! Which line holds which combination, in little memory.

/// Irregular lines are forgotten once they make so many runs.
const MAX_RUNS: usize = 1 << 16;

/// Combinations on evenly spaced lines.
#[derive(Debug)]
struct Run {
    first_index: u64,
    first_line: u64,
    /// How many lines each combination is below the one before.
    slope: u64,
}

impl Run {
    fn line_of(&self, index: u64) -> u64 {
        self.first_line + (index - self.first_index) * self.slope
    }
}

#[derive(Debug, Default)]
pub struct Lines {
    runs: Vec<Run>,
}

impl Lines {
    /// Note the line of a combination. Both grow from call to call.
    #[inline]
    pub fn note(&mut self, index: u64, line: u64) {
        match self.runs.last_mut() {
            Some(run) if line == run.line_of(index) => {}
            Some(run) if index == run.first_index + 1 => run.slope = line - run.first_line,
            _ => self.runs.push(Run { first_index: index, first_line: line, slope: 1 }),
        }
    }

    /// Forget irregular lines once they are many. Only the place of an earlier twin is lost.
    pub fn trim(&mut self) {
        if self.runs.len() > MAX_RUNS {
            self.runs.drain(..self.runs.len() - 1);
        }
    }

    pub fn line_of(&self, index: u64) -> Option<u64> {
        let begun = self.runs.partition_point(|run| run.first_index <= index);
        Some(self.runs[..begun].last()?.line_of(index))
    }
}
