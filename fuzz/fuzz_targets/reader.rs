//! Any bytes, as text, as an array and as a table, give a verdict or a refusal. The outcome does not
//! depend on the pieces in which they arrive, and a cycle that is called valid passes a naive check.
//!
//! With cargo-fuzz installed, in `fuzz/`:
//!
//! ```sh
//! mkdir -p corpus
//! cargo fuzz run -s none -a --no-trace-compares reader corpus ../tests/validation/files -- \
//!     -max_total_time=600 -max_len=96
//! ```
//!
//! 96 bytes hold a cycle at n = 1 in most forms and the flips of n = 2, and keep each run short.

#![no_main]

use std::collections::HashSet;
use std::io::{self, Read};

use middlelevels::check::{
    Choice, Known, Options, Reader, Record, Records, Result, Sheet, Verdict, check_array_as,
    check_text_as,
};

/// A source that gives a few bytes at a time.
struct Trickle<'a> {
    bytes: &'a [u8],
    piece: usize,
}

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let most = buffer.len().min(self.piece);
        self.bytes.read(&mut buffer[..most])
    }
}

/// Lines as rows, with tabs between their fields.
struct Fields<'a> {
    lines: std::str::Lines<'a>,
}

impl Records for Fields<'_> {
    fn next(&mut self, record: &mut Record) -> Result<bool> {
        let Some(line) = self.lines.next() else { return Ok(false) };
        for field in line.split('\t') {
            record.field(field);
            record.next_column();
        }
        Ok(true)
    }
}

fn assert_sound(outcome: &Result<Verdict>) {
    let Ok(verdict) = outcome else { return };
    assert!(verdict.n >= 1);
    assert_eq!(verdict.fault.is_none(), verdict.cycle.is_some());
    let Some((start, flips)) = &verdict.cycle else {
        return;
    };
    let (mut current, mut seen) = (start.clone(), HashSet::new());
    for &flip in flips {
        assert!(seen.insert(current.clone()));
        current.swap(0, flip.into());
    }
    let half = verdict.n + 1;
    assert_eq!(&current, start);
    assert_eq!(start.iter().filter(|&&bit| bit == 1).count(), half);
    assert_eq!(seen.len(), (1..=half).fold(1, |size, k| size * (half + k) / k));
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    // The length picks the options, so that every listing is a seed as it stands.
    let choice = data.len();
    let options = Options {
        n: (choice % 7 == 1).then_some(1 + choice / 7 % 4),
        start: (choice % 7 == 2).then(|| vec![1, 0, 0, 0, 1, 1]),
        keep_up_to: Some(100),
        ..Options::default()
    };
    let forms = [Known::Bits, Known::Subsets, Known::Masks, Known::Flips, Known::Swaps];
    let mut named = Choice::default();
    named.form = forms.get(choice % 29).copied();
    named.column = ["1", "2", "2-4", "bits"].get(choice % 31).map(|&column| column.into());
    // Most runs go to text, which has the most rules.
    match choice % 8 {
        3 => {
            let (size, columns) = ([1, 1, 2, 8][choice / 8 % 4], [1, 1, 2, 3, 6][choice % 5]);
            assert_sound(&check_array_as(data, size, columns, &named, &options));
        }
        5 => {
            let text = String::from_utf8_lossy(data);
            let (mut lines, mut sheet) = (text.lines(), Sheet::default());
            if choice.is_multiple_of(3) {
                sheet.names = lines.next().map(|line| line.split('\t').map(String::from).collect());
            }
            let mut reader = Reader::new(&named, &options);
            assert_sound(&reader.records(&mut Fields { lines }, Some(&sheet)));
            assert!(reader.plan().is_none_or(|plan| plan.to_string().contains("form: ")));
        }
        _ => {
            let bare = choice.is_multiple_of(11);
            let whole = check_text_as(data, bare, &named, &options);
            assert_sound(&whole);
            if choice.is_multiple_of(4) {
                let trickle = Trickle { bytes: data, piece: 1 + choice % 13 };
                let trickled = check_text_as(trickle, bare, &named, &options);
                assert_eq!(format!("{whole:?}"), format!("{trickled:?}"));
            }
        }
    }
});
