//! The printers, in the order in which they are undone.

use super::{html, latex, octave, r, signs, transcripts, wrapping};
use crate::check::error::{Result, refuse};
use crate::check::open::Input;
use crate::check::words::{Cause, Note};

/// A longer text is streamed as it stands.
const MAX_TEXT: usize = 4 << 20;
/// The beginning of a text, which shows whether it needs any printer.
const HEAD: usize = 1 << 12;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Undoing {
    /// Without it, the text would be misread, so it is refused at once.
    Needed,
    /// Without it, the text is either read rightly or refused.
    Helpful,
}

#[derive(Debug)]
struct Printer {
    /// Completes the note "the text has …".
    name: &'static str,
    /// It runs only on a text that holds one of these, which keeps it from slowing down others.
    marks: &'static [&'static str],
    /// Gives the text unchanged if its program did not print it.
    undo: fn(&str) -> String,
    /// Says what becomes of a text that is too long to be undone.
    undoing: Undoing,
}

const PRINTERS: &[Printer] = &[
    Printer {
        name: "typographic digits and signs",
        marks: signs::TYPOGRAPHIC,
        undo: signs::typographic,
        undoing: Undoing::Helpful,
    },
    Printer { name: "an HTML table", marks: &["<tr"], undo: html::table, undoing: Undoing::Needed },
    Printer {
        name: "a wide table in blocks of columns",
        marks: &["Column", "[,", " V", " X", "  \\\n"],
        undo: wrapping::column_blocks,
        undoing: Undoing::Needed,
    },
    Printer {
        name: "lines continued by a backslash",
        marks: &["\\\n"],
        undo: wrapping::backslashes,
        undoing: Undoing::Needed,
    },
    Printer { name: "an R list", marks: &["]]\n"], undo: r::list, undoing: Undoing::Needed },
    Printer {
        name: "the header of an R matrix",
        marks: &["[,"],
        undo: r::matrix_header,
        undoing: Undoing::Needed,
    },
    Printer {
        name: "a matrix from R's dput",
        marks: &["structure(c("],
        undo: r::dput_matrix,
        undoing: Undoing::Needed,
    },
    Printer { name: "R vectors", marks: &["[1] "], undo: r::vectors, undoing: Undoing::Needed },
    Printer {
        name: "an Octave cell array",
        marks: &["[1,1] ="],
        undo: octave::cell_array,
        undoing: Undoing::Needed,
    },
    Printer {
        name: "an integer matrix saved by Octave",
        marks: &["# ndims: 2"],
        undo: octave::integer_matrix,
        undoing: Undoing::Needed,
    },
    Printer {
        name: "a number under its name",
        marks: &["# type: scalar", " =\n\n"],
        undo: octave::scalars,
        undoing: Undoing::Helpful,
    },
    Printer { name: "LaTeX", marks: &["\\"], undo: latex::commands, undoing: Undoing::Helpful },
    Printer {
        name: "numbers as headings",
        marks: &[".\n", ":\n", ")\n", ". \n", ": \n"],
        undo: transcripts::numbered_headings,
        undoing: Undoing::Helpful,
    },
    Printer {
        name: "prompts or commands before its values",
        marks: &["INSERT INTO", "%", "Unnamed: 0", "[1:"],
        undo: transcripts::prompts,
        undoing: Undoing::Helpful,
    },
    Printer {
        name: "row numbers after a #",
        marks: &["#0", "#1"],
        undo: transcripts::hash_numbers,
        undoing: Undoing::Needed,
    },
    Printer {
        name: "dots for zeros",
        marks: &[".1", "1.", ". ", " ."],
        undo: signs::dots_for_zeros,
        undoing: Undoing::Needed,
    },
];

/// What unwrapping found.
#[derive(Debug, Default)]
pub struct Unwrapped {
    pub notes: Vec<Note>,
    /// The text was too long to undo a printer. That is the cause of any later refusal.
    pub limit: Option<Cause>,
}

/// Undo the printers of the text in `input`, in place.
pub fn unwrap(input: &mut Input<'_>) -> Result<Unwrapped> {
    let head = input.at_least(HEAD)?;
    let is_plain = |byte: &u8| byte.is_ascii_digit() || b" \t\r\n,;".contains(byte);
    if head.iter().take(HEAD).all(is_plain) {
        return Ok(Unwrapped::default());
    }
    let bytes = input.at_least(MAX_TEXT + 1)?;
    if bytes.len() > MAX_TEXT {
        return too_long(&bytes[..HEAD]);
    }
    let (text, printers) = undo_all(bytes);
    if !printers.is_empty() {
        input.replace(text.into_bytes());
    }
    let notes = printers.iter().map(|printer| Note::Printer { name: printer.name }).collect();
    Ok(Unwrapped { notes, limit: None })
}

fn too_long(head: &[u8]) -> Result<Unwrapped> {
    let printers = undo_all(head).1;
    let limit = |it: &&Printer| Cause::PrintTooLong { printer: it.name, mebibytes: MAX_TEXT >> 20 };
    match printers.iter().find(|printer| printer.undoing == Undoing::Needed) {
        Some(printer) => refuse(None, limit(printer)),
        None => Ok(Unwrapped { notes: Vec::new(), limit: printers.first().map(limit) }),
    }
}

/// The plain text, and the printers that it took to get there.
fn undo_all(bytes: &[u8]) -> (String, Vec<&'static Printer>) {
    let text = String::from_utf8_lossy(bytes);
    let mut text = text.trim_start_matches('\u{FEFF}').replace("\r\n", "\n").replace('\r', "\n");
    let mut used = Vec::new();
    for printer in PRINTERS {
        if printer.marks.iter().any(|mark| text.contains(mark)) {
            let plain = (printer.undo)(&text);
            if plain != text {
                text = plain;
                used.push(printer);
            }
        }
    }
    (text, used)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn plain_forms_need_no_printer() {
        for text in ["{0, 4, 5}\n{3, 4, 5}\n", "1. 3\n2. 4\n", "[[1, 2]]\n", "1.0 0.0\n# 1%\n"] {
            assert!(undo_all(text.as_bytes()).1.is_empty(), "{text}");
        }
    }

    #[test]
    fn past_the_limit_the_message_names_it() {
        let text = "1..1\n.1.1\n".repeat(MAX_TEXT / 10 + 1);
        let error = unwrap(&mut Input::new(&mut text.as_bytes())).unwrap_err();
        assert!(error.to_string().contains("only up to 4 MiB (dots for zeros)"));
    }
}
