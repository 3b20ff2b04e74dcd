//! The streaming engine against the memoryless rule, on every back end.

use fastrand::Rng;
use middlelevels::{Backend, Combination, Cycle, Error, Flips, Lane, Options, index};

fn options(backend: Backend, replay: bool) -> Options {
    Options { replay_bytes: if replay { usize::MAX } else { 0 }, backend }
}

/// The engine gives the rule's flips on the way out, and the same on the way back to the start.
fn follows_the_rule<L: Lane>(cycle: &Cycle, count: usize, rng: &mut Rng) {
    let mut end = cycle.start().clone();
    let step = |_| {
        let flip = cycle.flip_after(&end).unwrap();
        end.flip(flip);
        flip as u32
    };
    let mut flips: Vec<u32> = (0..count).map(step).collect();
    gives::<L>(cycle, &flips, rng);
    flips.reverse();
    gives::<L>(&cycle.with_start(end).unwrap().reversed(), &flips, rng);
}

/// Each back end, taking portions of random sizes, gives these flips and their combinations, and a
/// walk the other way over each portion comes to where it began.
fn gives<L: Lane>(cycle: &Cycle, mut flips: &[u32], rng: &mut Rng) {
    let mut engines =
        [(Backend::detect(), false), (Backend::PORTABLE, false), (Backend::detect(), true)].map(
            |(backend, replay)| {
                Flips::<L>::new(cycle, flips.len() as u64, options(backend, replay)).unwrap()
            },
        );
    let mut here = cycle.start().clone();
    let (n, shift, reversed) = (cycle.n(), cycle.shift(), cycle.is_reversed());
    let context = format!("n = {n}, shift {shift}, reversed {reversed}, start {here}");
    while !flips.is_empty() {
        let before = here.clone();
        let mut out = vec![L::default(); rng.usize(..20 * n)];
        let expected = flips.split_off(..out.len().min(flips.len())).unwrap();
        expected.iter().for_each(|&flip| here.flip(flip as usize));
        for engine in &mut engines {
            let count = engine.fill(&mut out);
            let found: Vec<u32> = out[..count].iter().map(|&flip| flip.into()).collect();
            assert_eq!(found, expected, "{context}");
            assert_eq!(engine.current(), here, "{context}");
        }
        let there = cycle.with_start(here.clone()).unwrap();
        let back = index::before(&there, expected.len() as u64, Backend::detect(), &mut || true);
        assert_eq!(back.unwrap(), before, "{context}");
    }
}

/// A random Dyck word of `edges` edges, with 0 opening.
fn dyck(edges: usize, rng: &mut Rng) -> String {
    if edges == 0 {
        return String::new();
    }
    let inside = rng.usize(..edges);
    format!("0{}1{}", dyck(inside, rng), dyck(edges - 1 - inside, rng))
}

/// A tree that is rich in what steps T1 and T2 look at: small subtrees, runs and repeats.
fn awkward_tree(n: usize, rng: &mut Rng) -> String {
    let small = ["01", "0011", "001011", "00101011"];
    let mut kinds: Vec<String> =
        (0..rng.usize(1..4)).map(|_| small[rng.usize(..4)].into()).collect();
    kinds.extend((0..rng.usize(..3)).map(|_| format!("0{}1", dyck(rng.usize(..6), rng))));
    let motif: String = (0..rng.usize(1..6))
        .map(|_| kinds[rng.usize(..kinds.len())].repeat(1 + rng.usize(..3) * rng.usize(..6)))
        .collect();
    let mut word = motif.repeat(rng.usize(1..50).min(2 * n / motif.len()));
    while word.len() < 2 * n {
        let kind = &kinds[rng.usize(..kinds.len())];
        word += if word.len() + kind.len() <= 2 * n { kind } else { "01" };
    }
    word
}

/// The cycle with the shift that needs no scaling, so that a start is its own inner vertex.
fn unscaled(n: usize) -> Cycle {
    let cycle = Cycle::new(n).unwrap();
    let shift = cycle.inner_shift();
    cycle.with_shift(shift).unwrap()
}

fn random_cycle(n: usize, rng: &mut Rng) -> Cycle {
    let mut bits: Vec<bool> = (0..2 * n + 2).map(|i| i <= n).collect();
    rng.shuffle(&mut bits);
    let cycle = Cycle::new(n).unwrap().with_start(Combination::new(bits).unwrap()).unwrap();
    std::iter::repeat_with(|| cycle.clone().with_shift(rng.usize(..))).flatten().next().unwrap()
}

#[test]
fn two_whole_blocks_follow_the_rule() {
    let mut rng = Rng::with_seed(1);
    for n in 1..=11 {
        let cycle = random_cycle(n, &mut rng);
        follows_the_rule::<u8>(&cycle, 2 * cycle.block_size().unwrap() as usize + 9, &mut rng);
    }
}

#[test]
fn random_starts_follow_the_rule_at_every_word_size() {
    let mut rng = Rng::with_seed(2);
    for n in (4..40).chain([63, 64, 127]) {
        follows_the_rule::<u8>(&random_cycle(n, &mut rng), 5000, &mut rng);
    }
    for n in [128, 255, 256, 511, 512, 1023, 1024] {
        follows_the_rule::<u16>(&random_cycle(n, &mut rng), 12 * n, &mut rng);
    }
    for n in [5, 127, 128, 1024] {
        follows_the_rule::<u32>(&random_cycle(n, &mut rng), 9000, &mut rng);
    }
    follows_the_rule::<u32>(&random_cycle(32_768, &mut rng), 50, &mut rng);
}

#[test]
fn awkward_trees_follow_the_rule() {
    let mut rng = Rng::with_seed(3);
    for round in 0..600 {
        let (n, turns) = match round % 100 {
            0 => (rng.usize(1024..1100), 8),
            1..10 => (rng.usize(45..270), 20),
            _ => (rng.usize(12..45), 40),
        };
        let word = if n % 2 == 1 && rng.bool() {
            format!("0{}1{}", awkward_tree(n / 2, &mut rng), awkward_tree(n / 2, &mut rng))
        } else {
            awkward_tree(n, &mut rng)
        };
        let cycle = unscaled(n).with_start(format!("10{word}").parse().unwrap()).unwrap();
        follows_the_rule::<u16>(&cycle, turns * n, &mut rng);
    }
}

/// Repeats of a motif, with a few slips.
fn nearly_periodic(n: usize, rng: &mut Rng) -> String {
    let length = rng.usize(1..=n.min(24));
    let motif = match rng.u8(..4) {
        0 => ["01", "0011", "001011", "00101011"][rng.usize(..4)].into(),
        _ => awkward_tree(length, rng),
    };
    let (mut word, slips) = (String::new(), rng.usize(..6));
    while word.len() < 2 * n {
        let slip = rng.usize(..2 * n) < slips * motif.len();
        let next = if slip { awkward_tree(rng.usize(1..=length + 4), rng) } else { motif.clone() };
        word += if word.len() + next.len() <= 2 * n { &next } else { "01" };
    }
    word
}

/// A start that is rich in ties, a few steps before or after a crossing to its parent.
fn tied_cycle(n: usize, rng: &mut Rng) -> Cycle {
    let word = match rng.u8(..4) {
        0 => {
            let start = Cycle::new(n).unwrap().start().clone();
            return random_cycle(n, rng).with_start(start).unwrap();
        }
        1 if n % 2 == 1 => {
            let half = nearly_periodic(n / 2, rng);
            let other = if rng.bool() { half.clone() } else { nearly_periodic(n / 2, rng) };
            format!("0{half}1{other}")
        }
        _ => nearly_periodic(n, rng),
    };
    let cycle = unscaled(n).with_start(format!("10{word}").parse().unwrap()).unwrap();
    let steps = if rng.bool() { rng.u64(..40 * n as u64) } else { 0 };
    cycle
        .with_start(index::before(&cycle, steps, Backend::detect(), &mut || true).unwrap())
        .unwrap()
}

/// `TIED_SECONDS` makes it go on for that long.
#[test]
fn starts_rich_in_ties_follow_the_rule_at_every_word_size() {
    let seconds = std::env::var("TIED_SECONDS").map_or(0, |seconds| seconds.parse().unwrap());
    let (began, mut round) = (std::time::Instant::now(), 0);
    while round < 400 || began.elapsed().as_secs() < seconds {
        let rng = &mut Rng::with_seed(round);
        let (sizes, turns) = match round % 100 {
            0 => (1024..1200, 12),
            1..3 => (256..1024, 12),
            3..8 => (128..256, 24),
            8..20 => (64..128, 40),
            20..50 => (32..64, 60),
            _ => (8..32, 60),
        };
        let n = rng.usize(sizes);
        follows_the_rule::<u16>(&tied_cycle(n, rng), turns * n, rng);
        round += 1;
    }
    println!("{round} starts");
}

/// Rows of q1s, which are undone one by one, behind first runs that do and do not stay the longest.
#[test]
fn climbs_follow_the_rule() {
    let (mut rng, big) = (Rng::with_seed(7), "000111");
    for motif in [
        "0011".into(),
        format!("001101{big}"),
        format!("00110101{big}"),
        format!("0011001101{big}"),
    ] {
        for (count, first) in
            [3, 9, 20].into_iter().flat_map(|count| (0..6).map(move |first| (count, first)))
        {
            let row = format!("{}{}", motif.repeat(count), "01".repeat(first));
            for word in [format!("0{row}1{row}"), format!("{row}{big}{}", "01".repeat(first)), row]
            {
                let cycle =
                    unscaled(word.len() / 2).with_start(format!("10{word}").parse().unwrap());
                follows_the_rule::<u16>(&cycle.unwrap(), 8 * word.len(), &mut rng);
            }
        }
    }
}

/// Backwards, a long first run of q0s turns into q1s one by one, until a rival is too near.
#[test]
fn dives_follow_the_rule() {
    let mut rng = Rng::with_seed(11);
    for (first, rival) in [(1040, 0), (1041, 1), (600, 500), (590, 560), (560, 559)] {
        // The root is where the tour leaves this tree, between the first run and its q1.
        let word = format!("{}000111{}0001110011", "01".repeat(first), "01".repeat(rival));
        let cycle = unscaled(word.len() / 2).with_start(format!("10{word}").parse().unwrap());
        follows_the_rule::<u16>(&cycle.unwrap().reversed(), 3 * word.len(), &mut rng);
    }
    // With 2n+1 prime, the default start is such a tree.
    for n in [1026, 1031, 1034] {
        let backwards = Cycle::new(n).unwrap().reversed();
        follows_the_rule::<u16>(&backwards, 9 * n, &mut rng);
    }
}

/// These trees have a false candidate within the crossing back from a child, where no leg may end.
#[test]
fn legs_do_not_end_within_a_crossing() {
    for n in [18, 58, 1026] {
        let start = format!("10{}0101", "00101011".repeat(n / 4)).parse().unwrap();
        let cycle = unscaled(n).with_start(start).unwrap();
        let earlier = (0..12).fold(cycle.start().clone(), |at, _| cycle.predecessor(&at).unwrap());
        follows_the_rule::<u16>(&cycle.with_start(earlier).unwrap(), 4 * n, &mut Rng::with_seed(6));
        let mut here = cycle.start().clone();
        for steps in 1..=8 {
            here = cycle.successor(&here).unwrap();
            let there = cycle.with_start(here.clone()).unwrap();
            let back = index::before(&there, steps, Backend::detect(), &mut || true);
            assert_eq!(&back.unwrap(), cycle.start(), "n = {n}");
        }
    }
}

/// From the dumbbell the tour heads down, far deeper than the visits that the engine remembers.
#[test]
fn a_long_descent_follows_the_rule() {
    let half = "01".repeat(100);
    let cycle = unscaled(201).with_start(format!("100{half}1{half}").parse().unwrap()).unwrap();
    follows_the_rule::<u16>(&cycle, 150_000, &mut Rng::with_seed(5));
}

/// Stays of more than 2,048 pairs of flips are emitted in parts.
#[test]
fn long_legs_follow_the_rule() {
    let mut rng = Rng::with_seed(8);
    for n in [1025, 1026, 2100] {
        follows_the_rule::<u16>(&random_cycle(n, &mut rng), 8 * n, &mut rng);
    }
}

/// Each switch lies in a tree of its own, which is passed here in both directions.
#[test]
fn switches_follow_the_rule() {
    let mut rng = Rng::with_seed(9);
    let switched = |from| (from..).find(|&n| !unscaled(n).switches().is_empty()).unwrap();
    for n in [16, 22, 32, 64, 128, 512, 1100].map(switched) {
        let cycle = unscaled(n);
        for d in cycle.switches() {
            // The vertex of τd, as the definition gives it.
            let (runs, z) = ((2 * n + 1) / d, "0".repeat(d / 2) + &"1".repeat(d / 2));
            let (zeros, ones) = (format!("{z}0"), format!("{z}1"));
            let x = format!("1{}{}", zeros.repeat(runs.div_ceil(2)), ones.repeat(runs / 2));
            let at_switch = cycle.with_start(x.parse().unwrap()).unwrap();
            let start = index::before(&at_switch, 4 * n as u64, Backend::detect(), &mut || true);
            follows_the_rule::<u16>(&cycle.with_start(start.unwrap()).unwrap(), 8 * n, &mut rng);
        }
    }
}

#[test]
fn positions_are_found_with_no_preparation_in_both_directions() {
    let (mut rng, backend) = (Rng::with_seed(10), Backend::detect());
    for n in [1, 3, 4, 9, 14, 19] {
        let forwards = random_cycle(n, &mut rng);
        for cycle in [forwards.reversed(), forwards] {
            let size = cycle.size().unwrap();
            let (position, steps) = (rng.u64(..size), rng.u64(..3_000_000));
            let at = |i| index::combination_at(&cycle, i, backend, &mut || true).unwrap();
            let from_there = cycle.with_start(at(position)).unwrap();
            let walked = index::after(&from_there, steps, backend, &mut || true).unwrap();
            assert_eq!((&at(position + steps), &at(0)), (&walked, cycle.start()));
            let found = index::position_of(&cycle, &walked, backend, &mut || true);
            assert_eq!(found, Ok(Some((position + steps) % size)));
        }
    }
    let cycle = Cycle::new(25).unwrap();
    assert_eq!(index::position_of(&cycle, cycle.start(), backend, &mut || true), Ok(None));
}

/// Every tree is some tree's child, so a lost candidate would close the block too soon.
#[test]
fn a_block_ends_at_the_shifted_start() {
    for n in 12..=17 {
        for cycle in [Cycle::new(n).unwrap(), Cycle::new(n).unwrap().reversed()] {
            let count = cycle.block_size().unwrap();
            let mut flips = Flips::<u8>::new(&cycle, count, Options::default()).unwrap();
            assert_eq!(flips.nth(usize::MAX), None);
            let mut expected = cycle.start().bits().to_vec();
            expected[1..].rotate_right(cycle.shift());
            assert_eq!(flips.current().bits(), expected, "n = {n}");
        }
    }
}

#[test]
fn the_predecessor_undoes_the_successor() {
    let mut rng = Rng::with_seed(4);
    for n in 1..=40 {
        let cycle = random_cycle(n, &mut rng);
        let mut here = cycle.start().clone();
        for _ in 0..3000 {
            let next = cycle.successor(&here).unwrap();
            assert_eq!(cycle.predecessor(&next).unwrap(), here, "n = {n}");
            here = next;
        }
    }
}

#[test]
fn shortcuts_agree_with_next() {
    let cycle = Cycle::new(5).unwrap();
    let all: Vec<u8> = cycle.flips().unwrap().collect();
    assert_eq!(all.len(), 924);
    for skipped in [0, 1, 83, 84, 500, 923, 924, 5000] {
        let mut flips = cycle.flips::<u8>().unwrap();
        assert_eq!(flips.nth(skipped), all.get(skipped).copied());
        let left = all.len().saturating_sub(skipped + 1);
        assert_eq!(flips.size_hint(), (left, Some(left)));
    }
}

#[test]
fn bad_arguments_are_errors() {
    assert_eq!(Cycle::new(0).unwrap_err(), Error::N(0));
    let cycle = Cycle::new(4).unwrap();
    assert_eq!(cycle.clone().with_shift(6).unwrap_err(), Error::Shift { shift: 6, modulus: 9 });
    let short = "0011".parse().unwrap();
    assert_eq!(cycle.successor(&short).unwrap_err(), Error::Length { expected: 10, found: 4 });
    assert_eq!("0111".parse::<Combination>().unwrap_err(), Error::Unbalanced);
    assert_eq!(Cycle::new(128).unwrap().flips::<u8>().err(), Some(Error::Lane(257)));
}
