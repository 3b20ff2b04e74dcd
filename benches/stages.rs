//! Analysis and emission, apart and together: `cargo bench --features stages`.

use divan::Bencher;
use divan::counter::ItemsCount;
use middlelevels::stages::{analyse, emit, legs};
use middlelevels::{Backend, Combination, Cycle, Flips, Options};

const SIZES: [usize; 4] = [15, 20, 25, 30];
const LEGS: usize = 200_000;

fn main() {
    divan::main();
}

/// The cycle from a random start, and its number of flips in `LEGS` legs.
fn stretch(n: usize) -> (Cycle, usize) {
    let mut bits: Vec<bool> = (0..2 * n + 2).map(|i| i <= n).collect();
    fastrand::Rng::with_seed(1).shuffle(&mut bits);
    let cycle = Cycle::new(n).unwrap().with_start(Combination::new(bits).unwrap()).unwrap();
    let steps = analyse(&cycle, LEGS, Backend::PORTABLE);
    (cycle, steps)
}

fn flips(cycle: &Cycle, out: &mut [u8], backend: Backend) {
    Flips::new(cycle, out.len() as u64, Options { replay_bytes: 0, backend }).unwrap().fill(out);
}

#[divan::bench(args = SIZES)]
fn analysis(bencher: Bencher, n: usize) {
    let (cycle, steps) = stretch(n);
    let walk = || assert_eq!(analyse(&cycle, LEGS, Backend::detect()), steps);
    bencher.counter(ItemsCount::new(steps)).bench(walk);
}

#[divan::bench(args = SIZES)]
fn emission(bencher: Bencher, n: usize) {
    let (cycle, steps) = stretch(n);
    let legs = legs(&cycle, LEGS);
    let (mut out, mut expected) = (vec![0; steps + 256], vec![0; steps + 5]);
    bencher
        .counter(ItemsCount::new(steps))
        .bench_local(|| emit(&legs, &mut out, Backend::detect()));
    // The legs begin up to five flips after the start.
    flips(&cycle, &mut expected, Backend::PORTABLE);
    assert!(expected.windows(steps).any(|window| window == &out[..steps]));
}

#[divan::bench(args = SIZES)]
fn both(bencher: Bencher, n: usize) {
    let (cycle, steps) = stretch(n);
    let (mut out, mut expected) = (vec![0; steps], vec![0; steps]);
    bencher
        .counter(ItemsCount::new(steps))
        .bench_local(|| flips(&cycle, &mut out, Backend::detect()));
    flips(&cycle, &mut expected, Backend::PORTABLE);
    assert!(out == expected);
}
