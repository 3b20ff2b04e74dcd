//! Where a tree may have children: steps T1 and T2, read backwards.
//!
//! A child differs from its parent in one leaf, which stands one edge further from the centroid.
//! Every candidate passes the child's T3. T1 and T2 are only narrowed down here, by this fact: the
//! move makes the word greater, and so harms a rotation the more, the sooner it comes in it. So the
//! changed subtree can be the child's first of its kind only if no other of that kind stands
//! between the parent's least rooting, index 0, and the change.

use super::bits::{Bits, Limbs};
use super::leaves::{add_moves, takes_q0_behind};
use super::subtrees::{Subtrees, q0s};
use super::tree::Tree;
use crate::construction::arithmetic::wrap;

#[inline(always)]
pub fn with_one_centroid<S: Limbs>(tree: &Tree<S>, subtrees: &Subtrees<S>, n: usize) -> Bits<S> {
    let Subtrees { q0, q1, q2, q4, first, second, big } = subtrees;
    let (sides, odd) = (2 * n, !tree.odd_potential);
    let q0_follows = q0.rotated(1, sides);
    let [first_at, second_at, big_at] = [first.first(), second.first(), big.first()];
    let last = tree.cuts.last_before(sides);

    // Children that meet condition 3: a q2 or a q4 becomes big, or a big subtree changes.
    let from_q4 = ((q4 >> 3) | ((q4 >> 7) & &q0_follows)).if_else(odd, &((q4 << 2) & q0));
    let mut found = ((&(q2.clone() | q4) >> 1) | from_q4).before(big_at);
    if big_at < sides {
        let end = tree.cuts.first_from(big_at + 1).min(sides);
        add_moves(&mut found, &tree.word, q0, big_at..end, odd, n);
    }
    let last_grows = (8..=n - 2).contains(&(sides - last)) & takes_q0_behind(&tree.word, last, odd);
    found.set_if(last_grows & q0.get(0), sides - 1);
    // They must not meet condition 2, so the change is in or beside any subtree that does.
    found.narrow_if(second_at < sides, || {
        let twelve = Bits::from_window(!0 << 52, sides);
        twelve.rotated(wrap(sides + 2 - second_at.min(sides), sides), sides)
    });

    // Children that meet condition 2: a q1 or a q2 takes in the q0 behind it.
    let merges = ((q1 >> 3) | (q2 >> 5)) & &q0_follows;
    let too_late = merges.since(second_at + 14).before(sides - 1);
    found = found | merges.without(&(too_late | (q4.clone() | big).rotated(3, sides)));

    // None of these may meet condition 1, so the change takes the q0 or the q1 of any such pair.
    found.narrow_if(first_at < sides, || {
        let mut beside = Bits::zeros(sides);
        beside.set_if(true, first_at + 3);
        beside.set_if(true, wrap(first_at + sides - 3, sides));
        beside
    });

    // Children that meet condition 1: two q0s behind a third become a q1.
    let mut pairs = ((q0 << 2) & (q0 >> 2) & q0).before(first_at);
    if (first_at < sides) & (q0.window(0) >> 54 == 0b10_1010_1010) {
        pairs = pairs.since(least_hopeful_pair(subtrees, sides));
    }
    found = found | pairs;

    // The parents of the trees of q1s alone and of q4s alone (condition 4), and of the dumbbell.
    let nearly_dumbbell = (sides - last + 1 == n) & ((tree.cuts.clone() ^ q0).first() == last);
    if (big_at >= sides) | nearly_dumbbell {
        found.set_if(q0.get(0) & q0.get(2), 0);
        found.set_if(q0.get(0) & (nearly_dumbbell | q2.get(last)), sides - 1);
    }
    repeated(found, tree.period, sides)
}

/// Where pairs in the first run of q0s begin to stand a chance, if condition 1 is met already.
///
/// The new q1 splits that run. It comes before the other such q1s only if the longest run is then
/// the part before it, or one that lies behind them all.
#[inline(never)]
fn least_hopeful_pair<S: Limbs>(subtrees: &Subtrees<S>, sides: usize) -> usize {
    let Subtrees { q0, first, .. } = subtrees;
    let (ends, last_pair) = ((q0 >> 2).without(q0), first.last_before(sides));
    let first_run = ends.first();
    let (mut rival, mut ally) = (0, 0);
    let mut start = q0.first_from(first_run);
    while start < sides {
        let end = ends.first_from(start);
        let longest = if start < last_pair { &mut rival } else { &mut ally };
        *longest = (end - start).max(*longest);
        start = q0.first_from(end);
    }
    let last = first_run - 4;
    // The last pair always stays: it may take the q0 from before the only other q1.
    if ally >= rival {
        last.saturating_sub(ally).min(last / 2)
    } else {
        rival.max(last / 2).min(last)
    }
}

/// T2 takes the first subtree other than q0 of the lesser half, where a half of q0s does not count.
#[inline(always)]
pub fn with_two_centroids<S: Limbs>(tree: &Tree<S>, n: usize) -> Bits<S> {
    let (sides, half) = (2 * n, n - 1);
    let q0 = q0s(&tree.word, &tree.cuts);
    let others = tree.cuts.clone() ^ &q0;
    let pairs = (&q0 << 2) & &q0;

    let start = others.first().min(half);
    let mut found = pairs.before(start);
    if start < half {
        let end = tree.cuts.first_from(start + 1).min(half);
        add_moves(&mut found, &tree.word, &q0, start..end, !tree.odd_potential, sides);
    }
    // A half stays the lesser only if it changes no sooner than where the two halves part.
    let parting = (tree.word.rotated(n, sides) ^ &tree.word).first().saturating_sub(1);
    if others.since(n).is_empty() {
        repeated(found | pairs.since(n + parting), tree.period, sides)
    } else {
        found.since(parting)
    }
}

/// A symmetric tree has a least rooting in each period, and the candidates of them all.
#[inline(always)]
fn repeated<S: Limbs>(mut found: Bits<S>, mut period: usize, sides: usize) -> Bits<S> {
    while period < sides {
        found = found.rotated(period, sides) | found;
        period *= 2;
    }
    found
}
