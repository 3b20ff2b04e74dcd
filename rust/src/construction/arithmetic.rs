//! Residues and Catalan numbers.

use num_integer::Integer;

/// `value` modulo `modulus`, for a value below twice the modulus.
#[inline(always)]
pub fn wrap(value: usize, modulus: usize) -> usize {
    value.min(value.wrapping_sub(modulus))
}

pub fn product(a: usize, b: usize, modulus: usize) -> usize {
    (a as u64 * b as u64 % modulus as u64) as usize
}

/// The inverse of a value that is coprime to the modulus.
pub fn inverse(value: usize, modulus: usize) -> usize {
    let modulus = modulus as i64;
    (value as i64).extended_gcd(&modulus).x.rem_euclid(modulus) as usize
}

/// Twice the Catalan number C_n, if it fits.
pub fn block_size(n: usize) -> Option<u64> {
    (1..=n as u128).try_fold(2, |size, k| u64::try_from(size as u128 * (4 * k - 2) / (k + 1)).ok())
}

/// The prime powers whose product is C_n = (2n)! / (n! (n+1)!).
pub fn catalan_factors(n: usize) -> impl Iterator<Item = usize> {
    let in_factorial = |of: usize, prime: usize| -> usize {
        std::iter::successors(Some(of / prime), |&k| (k > 0).then(|| k / prime)).sum()
    };
    primes_to(2 * n).into_iter().map(move |p| {
        p.pow((in_factorial(2 * n, p) - in_factorial(n, p) - in_factorial(n + 1, p)) as u32)
    })
}

/// The primes that divide `number`, in order.
pub fn prime_divisors(mut number: usize) -> Vec<usize> {
    let mut primes = Vec::new();
    while number > 1 {
        let mut trials = (2..).take_while(|d| d * d <= number);
        let prime = trials.find(|&d| number.is_multiple_of(d)).unwrap_or(number);
        primes.push(prime);
        number /= prime;
    }
    primes.dedup();
    primes
}

/// A sieve that strikes each odd number once, by its least prime, and so takes linear time.
fn primes_to(limit: usize) -> Vec<usize> {
    // Entry i is for 2i+1.
    let mut composite = vec![false; limit / 2 + 1];
    let mut primes = vec![2];
    for k in (3..=limit).step_by(2) {
        if !composite[k / 2] {
            primes.push(k);
        }
        for &prime in primes[1..].iter().take_while(|&&prime| prime * k <= limit) {
            composite[prime * k / 2] = true;
            if k.is_multiple_of(prime) {
                break;
            }
        }
    }
    primes
}
