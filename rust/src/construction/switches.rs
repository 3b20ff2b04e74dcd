//! Switches: double edges of the necklace graph, taken the other way to make λ coprime to 2n+1.

use num_integer::Integer;

use super::arithmetic::{catalan_factors, prime_divisors, product};
use super::{PlaneTree, Vertex};

/// The switch τd. The cycle comes to its lower vertex x by the spare bit of x's frame.
#[derive(Clone, Debug)]
pub struct Switch {
    /// The d of τd.
    pub name: usize,
    /// The word of x, rooted at index 0.
    pub tree: PlaneTree,
    /// The slot of p′ less the slot of p, modulo 2n+1.
    pub detour: usize,
    /// What the switch adds to λ, and so to every slot after it, modulo 2n+1.
    pub turn: usize,
}

impl Switch {
    fn two(n: usize) -> Self {
        let tree = PlaneTree::from_word(&[true, false].repeat(n));
        Self { name: 2, tree, detour: 2 * n, turn: 2 }
    }

    /// x is c runs z0 or z1 of d bits each, where z is as many zeros as ones.
    fn of_divisor(d: usize, modulus: usize) -> Self {
        let with_zero = (modulus / d).div_ceil(2);
        let z = [vec![false; d / 2], vec![true; d / 2]].concat();
        let runs = |last: bool, count: usize| [&z[..], &[last]].concat().repeat(count);
        let mut bits = [runs(false, with_zero), runs(true, with_zero - 1)].concat();
        bits.reverse();
        let tree = Vertex(bits).frame().tree;
        Self { name: d, tree, detour: modulus - d * (with_zero - 1), turn: modulus - d }
    }
}

/// The switches for n ≥ 4, and the λ that they lead to.
pub fn choose(n: usize) -> (Vec<Switch>, usize) {
    let modulus = 2 * n + 1;
    let primes = prime_divisors(modulus);
    let mut lambda = catalan_factors(n).fold(1, |so_far, factor| product(so_far, factor, modulus));
    let mut switches = Vec::new();
    while lambda.gcd(&modulus) != 1 {
        let switch = match primes.iter().filter(|&&p| !lambda.is_multiple_of(p)).product() {
            _ if n == 7 => Switch::two(n),
            1 => Switch::of_divisor(primes[0], modulus),
            others => Switch::of_divisor(others, modulus),
        };
        lambda = (lambda + switch.turn) % modulus;
        switches.push(switch);
    }
    (switches, lambda)
}
