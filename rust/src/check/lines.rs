//! Which line holds which combination, in little memory.

/// From `index` on, each combination is `slope` lines below the one before.
struct Run {
    index: u64,
    line: u64,
    slope: u64,
}

#[derive(Default)]
pub struct Lines {
    runs: Vec<Run>,
}

impl Lines {
    /// Note the line of a combination. Both grow from call to call.
    #[inline]
    pub fn note(&mut self, index: u64, line: u64) {
        match self.runs.last_mut() {
            Some(run) if line == run.line + (index - run.index) * run.slope => {}
            Some(run) if index == run.index + 1 => run.slope = line - run.line,
            _ => self.runs.push(Run { index, line, slope: 1 }),
        }
    }

    /// Forget irregular lines once they are many. Only the place of an earlier twin is lost.
    pub fn trim(&mut self) {
        if self.runs.len() > 1 << 16 {
            self.runs.drain(..self.runs.len() - 1);
        }
    }

    pub fn line_of(&self, index: u64) -> Option<u64> {
        let after = self.runs.partition_point(|run| run.index <= index);
        let run = self.runs[..after].last()?;
        Some(run.line + (index - run.index) * run.slope)
    }
}
