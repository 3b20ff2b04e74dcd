//! Any bytes, as text and as an array, give a verdict or a refusal. The outcome does not depend on
//! the pieces in which they arrive, and a cycle that is called valid passes a naive check.
//!
//! With cargo-fuzz installed, in `fuzz/`:
//!
//! ```sh
//! mkdir -p corpus
//! cargo fuzz run -s none -a reader corpus ../tests/validation/files -- -max_total_time=600
//! ```

#![no_main]

use std::collections::HashSet;
use std::io::{self, Read};

use middlelevels::check::{Choice, Known, Options, Result, Verdict, check_array_as, check_text_as};

/// A source that gives a few bytes at a time.
struct Trickle<'a>(&'a [u8], usize);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let most = buffer.len().min(self.1);
        self.0.read(&mut buffer[..most])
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
        keep_up_to: Some(20_000),
        ..Options::default()
    };
    let forms = [Known::Bits, Known::Subsets, Known::Masks, Known::Flips, Known::Swaps];
    let mut named = Choice::default();
    named.form = forms.get(choice % 29).copied();
    named.column = ["1", "2", "2-4", "bits"].get(choice % 31).map(|&column| column.into());
    let bare = choice.is_multiple_of(11);
    let whole = check_text_as(data, bare, &named, &options);
    assert_sound(&whole);
    let trickled = check_text_as(Trickle(data, 1 + choice % 13), bare, &named, &options);
    assert_eq!(format!("{whole:?}"), format!("{trickled:?}"));
    let (size, columns) = ([1, 1, 2, 8][choice % 4], [1, 1, 2, 3, 6][choice % 5]);
    assert_sound(&check_array_as(data, size, columns, &named, &options));
});
