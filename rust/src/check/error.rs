//! Why a check gives no verdict.

use std::{fmt, io};

use super::words::{Cause, Unit};

/// Why there is no verdict.
#[derive(Debug)]
pub enum Error {
    /// The input cannot be read, or lies past a limit.
    Refused {
        /// The line, or the row of an array, counted from 1.
        line: Option<u64>,
        /// What is wrong with it.
        cause: String,
    },
    /// The source or the temporary file failed, or the caller interrupted.
    Io(io::Error),
}

/// The result of anything that reads or checks.
pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    /// The message for an input whose rows are called by this unit.
    pub fn describe(&self, unit: Unit) -> String {
        match self {
            Self::Refused { line: Some(line), cause } => format!("{}: {cause}", unit.place(*line)),
            Self::Refused { line: None, cause } => cause.clone(),
            Self::Io(error) => error.to_string(),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.describe(Unit::Line))
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        match self {
            Self::Refused { .. } => None,
            Self::Io(error) => error.source(),
        }
    }
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        Self::Io(error)
    }
}

pub(super) fn refuse<T>(line: impl Into<Option<u64>>, cause: Cause) -> Result<T> {
    Err(Error::Refused { line: line.into(), cause: cause.to_string() })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_error_names_its_place_in_the_unit_of_the_input() {
        let error = refuse::<()>(3, Cause::Empty).unwrap_err();
        assert_eq!(error.describe(Unit::Item), "item 2: the listing is empty");
        assert_eq!(error.describe(Unit::Row), "row 1: the listing is empty");
        let boxed: Box<dyn std::error::Error> = error.into();
        assert_eq!(boxed.to_string(), "line 3: the listing is empty");
    }
}
