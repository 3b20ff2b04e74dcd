//! Splits from Rust, with overflow checks on. The property tests of Python go further.

use fastrand::Rng;
use middlelevels::splits::{Number, Scores, Splits, Weights};
use middlelevels::{Backend, Error};

fn all<O: Number>(splits: &Splits, weights: &Weights, backend: Backend) -> Vec<O> {
    let mut out = vec![O::zeroed(); splits.size() as usize * weights.columns()];
    Scores::new(splits, weights, backend).unwrap().fill(&mut out).unwrap();
    out
}

#[test]
fn scores_are_those_of_the_masks_at_every_size() {
    let mut rng = Rng::with_seed(1);
    for items in 2..=64 {
        let start = rng.u64(..500) % Splits::new(items).unwrap().size();
        let splits = Splits::new(items).unwrap().slice(start..start + 300);
        let masks: Vec<u64> = all(&splits, &Weights::masks(items).unwrap(), Backend::PORTABLE);
        assert_eq!(splits.get(splits.size() - 1), masks.last().copied());
        assert_eq!(splits.get(splits.size()), None);
        for most in [9, 1 << 20, 1 << 52] {
            let mut matrix: Vec<i64> = (0..items * items).map(|_| rng.i64(-most..most)).collect();
            (0..items * items).for_each(|at| matrix[at] = matrix[at % items * items + at / items]);
            let inside = |mask: u64| (0..items).filter(move |e| mask >> e & 1 == 1);
            let sum = |mask, row: usize| inside(mask).map(|e| matrix[row * items + e]).sum::<i64>();
            let sums: Vec<_> = masks.iter().map(|&mask| sum(mask, 0)).collect();
            let cut = |&mask: &u64| inside(mask).map(|row| sum(!mask, row)).sum();
            let cuts: Vec<i64> = masks.iter().map(cut).collect();
            for backend in [Backend::PORTABLE, Backend::detect()] {
                let weights = Weights::sums(items, &matrix[..items]).unwrap();
                assert_eq!(all::<i64>(&splits, &weights, backend), sums);
                let weights = Weights::cuts(items, &matrix).unwrap();
                assert_eq!(all::<i64>(&splits, &weights, backend), cuts);
                let least = Scores::new(&splits, &weights, backend).unwrap().argmin().unwrap();
                assert_eq!(cuts.get(least as usize), cuts.iter().min());
            }
        }
    }
}

#[test]
fn bad_arguments_are_errors() {
    let refused = |result: Result<Weights, Error>, words: &str| {
        assert!(result.err().unwrap().to_string().contains(words), "{words}");
    };
    assert_eq!(Splits::new(65), Err(Error::Items(65)));
    refused(Weights::sums(0, &[1]), "2 to 64");
    refused(Weights::sums(3, &[1, 2, 3, 4]), "a row");
    refused(Weights::sums(2, &[1.0, f64::NAN]), "NaN");
    refused(Weights::sums(4, &[i64::MAX; 4]), "int64");
    refused(Weights::cuts(2, &[0, 1, 2, 0]), "symmetric");
    refused(Weights::cuts(2, &[0.0, f64::NAN, 1.0, 0.0]), "symmetric");

    let (splits, backend) = (Splits::new(2).unwrap(), Backend::detect());
    assert!(Scores::new(&splits, &Weights::masks(3).unwrap(), backend).is_err());
    let mut scores = Scores::new(&splits, &Weights::sums(2, &[300; 4]).unwrap(), backend).unwrap();
    assert!(scores.fill(&mut [0_u8; 2]).is_err() && scores.argmin().is_err());
    assert_eq!(scores.fill(&mut [0_u16; 2]), Ok(1));
}
