//! Splits from Rust, with overflow checks on. The property tests of Python go further.

use std::num::NonZero;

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
fn answers_are_those_of_the_scores() {
    let mut rng = Rng::with_seed(2);
    for items in 2..=64 {
        let start = rng.u64(..500) % Splits::new(items).unwrap().size();
        let splits = Splits::new(items).unwrap().slice(start..start + rng.u64(1..40_000));
        let most = [1, 1000, 1 << 20, 1 << 56][rng.usize(..4)];
        let columns = rng.usize(1..12);
        let numbers: Vec<i64> = (0..items * columns).map(|_| rng.i64(-most..=most)).collect();
        let gap = |mask: u64| {
            let signed =
                |e: usize, at| numbers[e * columns + at] * ((mask >> e & 1) as i64 * 2 - 1);
            (0..columns).map(|at| (0..items).map(|e| signed(e, at)).sum::<i64>().abs()).max()
        };
        let masks: Vec<u64> = all(&splits, &Weights::masks(items).unwrap(), Backend::PORTABLE);
        let gaps: Vec<i64> = masks.into_iter().flat_map(gap).collect();
        let mut rising: Vec<u64> = (0..splits.size()).collect();
        rising.sort_by_key(|&at| gaps[at as usize]);
        let mut falling: Vec<u64> = (0..splits.size()).collect();
        falling.sort_by_key(|&at| -gaps[at as usize]);
        let first_ten =
            |order: &[u64]| order.iter().take(10).map(|&at| (at, gaps[at as usize])).unzip();

        let (weights, bound) = (Weights::gaps(items, &numbers).unwrap(), gaps[0]);
        for backend in [Backend::PORTABLE, Backend::detect()] {
            let scores = || Scores::new(&splits, &weights, backend).unwrap();
            assert_eq!(all::<i64>(&splits, &weights, backend), gaps);
            assert_eq!(scores().nsmallest(10), Ok(first_ten(&rising)));
            assert_eq!(scores().nlargest(10), Ok(first_ten(&falling)));
            let above = gaps.iter().filter(|&&gap| gap >= bound).count() as u64;
            assert_eq!(scores().count(Some(bound), None), Ok(above));
        }
    }
}

/// Up to 50 items the threads jump to their parts, and above that they walk.
#[test]
fn any_number_of_threads_gives_the_same_answers() {
    let mut rng = Rng::with_seed(3);
    for (items, size) in [(30, 75_000_000), (53, 45_000_000)] {
        let splits = Splits::new(items).unwrap().slice(7..size);
        let numbers: Vec<f64> = (0..items).map(|_| f64::from(rng.u8(..)) / 10.0).collect();
        let weights = Weights::gaps(items, &numbers).unwrap();
        let answers = [1, 3].map(|threads| {
            let scores = || Scores::new(&splits, &weights, Backend::detect()).unwrap();
            let scores = || scores().with_threads(NonZero::new(threads).unwrap());
            let mut counted = scores();
            let count = counted.count(Some(1.0), Some(20.0)).unwrap();
            assert_eq!(counted.rest(), splits.slice(splits.size()..));
            (count, scores().nsmallest::<f64>(50).unwrap())
        });
        assert_eq!(answers[0], answers[1]);
    }
}

#[test]
fn a_slice_jumps_to_where_a_walk_leads() {
    let splits = Splits::new(33).unwrap();
    let walked = (0..20).fold(splits, |splits, _| splits.slice(5_000_001..));
    assert_eq!(splits.slice(20 * 5_000_001..), walked);
}

#[test]
fn a_coarser_type_has_more_ties() {
    let (splits, tenths) = (Splits::new(4).unwrap(), [f64::from(0.1_f32); 4]);
    let count = |weights: Weights| {
        Scores::new(&splits, &weights, Backend::detect()).unwrap().count(None, Some(0.2))
    };
    let weights = Weights::sums(4, &tenths).unwrap();
    assert_eq!(count(weights.clone()), Ok(0));
    assert_eq!(count(weights.with_precision(f32::EPSILON.into())), Ok(3));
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

    let (splits, masks) = (Splits::new(64).unwrap(), Weights::masks(64).unwrap());
    let mut scores = Scores::new(&splits, &masks, backend).unwrap();
    assert!(scores.count(Some(f64::NAN), None).is_err() && scores.nlargest::<i64>(1).is_err());
    assert!(scores.nsmallest::<u64>(usize::MAX).unwrap_err().to_string().contains("memory"));
    assert_eq!(scores.remaining(), splits.size());
}
