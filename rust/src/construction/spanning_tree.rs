//! The nesting-free spanning tree: the gluing pair that each plane tree chooses.

use std::cmp::Ordering;
use std::ops::{Range, RangeInclusive};

use super::PlaneTree;
use super::arithmetic::wrap;

const Q0: &[u8] = b"10";
const Q1: &[u8] = b"1100";
const Q2: &[u8] = b"110100";
const Q4: &[u8] = b"11010100";

/// What a gluing does to a tree: a pull takes x to y, and a push takes y to x.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    Pull,
    Push,
}

impl Move {
    /// The move that undoes this one.
    #[inline(always)]
    pub fn opposite(self) -> Self {
        if self == Self::Pull { Self::Push } else { Self::Pull }
    }
}

/// What steps T1 to T3 find out about a plane tree.
#[derive(Clone, Copy, Debug)]
pub struct Choice {
    pub two_centroids: bool,
    /// λ: indices this far apart are the same rooted tree.
    period: usize,
    /// The index of the pair that leads to the parent, and the move. The star has none.
    gluing: Option<(usize, Move)>,
}

impl Choice {
    /// The choice of a tree with at least four edges, in O(n) time.
    pub fn of(tree: &PlaneTree) -> Self {
        let (sides, n) = (tree.sides(), tree.sides() / 2);
        let centroid = tree.centroid();
        let two_centroids = tree.dist(centroid) == n;
        let (root, period) =
            if two_centroids { lesser_half(tree, centroid) } else { least_rooting(tree, centroid) };

        let word = spelt(tree, root);
        let subtrees: Vec<_> =
            tree.cuts(root).map(|cut| cut..cut + tree.dist(root + cut) + 1).collect();
        let subtree = if two_centroids {
            subtrees.iter().find(|subtree| subtree.len() > Q0.len())
        } else {
            choose_subtree(&word, &subtrees)
        };
        let gluing = subtree.map(|subtree| {
            let (leaf, action) = if subtree.len() > n {
                (sides - 3, Move::Push) // Rule D: the dumbbell.
            } else {
                let mut leaves = subtree.clone().filter(|&i| word[i..].starts_with(Q0));
                let first = leaves.next().expect("a subtree has a leaf");
                let last = leaves.next_back().unwrap_or(first);
                choose_leaf(first..=last, |i| word[i] == b'1', tree.has_odd_potential())
            };
            ((root + leaf - usize::from(action == Move::Pull)) % sides, action)
        });
        Self { two_centroids, period, gluing }
    }

    /// Whether the chosen pair is this move at this index.
    pub fn is(&self, index: usize, action: Move) -> bool {
        self.gluing
            .is_some_and(|(at, chosen)| chosen == action && at % self.period == index % self.period)
    }
}

fn spelt(tree: &PlaneTree, root: usize) -> Vec<u8> {
    tree.word(root).into_iter().map(|opens| b'0' + u8::from(opens)).collect()
}

/// Step T1 with one centroid: the least rooting at it, and the period.
fn least_rooting(tree: &PlaneTree, centroid: usize) -> (usize, usize) {
    let sides = tree.sides();
    let mut word = spelt(tree, centroid);
    // A least letter at each cut makes the least rotation begin at one. The order among the cuts
    // stays, because words that agree so far have the same cuts so far.
    tree.cuts(centroid).for_each(|cut| word[cut] = 0);

    let (mut best, mut rival, mut agreed) = (0, 1, 0);
    while rival < sides && agreed < sides {
        match word[wrap(best + agreed, sides)].cmp(&word[wrap(rival + agreed, sides)]) {
            Ordering::Equal => agreed += 1,
            Ordering::Less => (rival, agreed) = (rival + agreed + 1, 0),
            Ordering::Greater => {
                best = rival.max(best + agreed + 1);
                (rival, agreed) = (best + 1, 0);
            }
        }
    }
    (wrap(centroid + best, sides), if agreed == sides { rival - best } else { sides })
}

/// Step T1 with two centroids, whose edge has a side at `bridge`.
fn lesser_half(tree: &PlaneTree, bridge: usize) -> (usize, usize) {
    let (sides, n) = (tree.sides(), tree.sides() / 2);
    let [one, other] = [bridge + 1, bridge + n + 1].map(|root| {
        let mut active = tree.word(root % sides);
        active.truncate(n - 1);
        let dropped = active.iter().step_by(2).all(|&opens| opens)
            && active.iter().skip(1).step_by(2).all(|&opens| !opens);
        ((dropped, active), root % sides)
    });
    let period = if one.0 == other.0 { n } else { sides };
    (one.min(other).1, period)
}

/// Step T2 with one centroid. The star has no subtree to choose.
fn choose_subtree<'a>(word: &[u8], subtrees: &'a [Range<usize>]) -> Option<&'a Range<usize>> {
    let count = subtrees.len();
    let is = |i: usize, shapes: &[&[u8]]| shapes.contains(&&word[subtrees[wrap(i, count)].clone()]);
    let conditions: [&dyn Fn(usize) -> bool; 4] = [
        &|i| is(i, &[Q1]) && is(i + count - 1, &[Q0]),
        &|i| is(i, &[Q2, Q4]) && is(i + 1, &[Q0, Q1, Q2]),
        &|i| !is(i, &[Q0, Q1, Q2, Q4]),
        &|i| !is(i, &[Q0]),
    ];
    conditions.iter().find_map(|meets| (0..count).find(|&i| meets(i))).map(|i| &subtrees[i])
}

/// Step T3: the leaf that moves towards the centroid, and how. `leaves` runs from the chosen
/// subtree's first leaf to its last, in the word whose bits `opens` gives.
///
/// A path that ends in one of a few small trees has a rule of its own, which keeps gluings from
/// nesting. Such a subtree is known by its *core*, what lies between its opening and closing runs.
pub fn choose_leaf(
    leaves: RangeInclusive<usize>,
    opens: impl Fn(usize) -> bool,
    odd_potential: bool,
) -> (usize, Move) {
    let (first, last) = leaves.into_inner();
    // No core with a rule is as long as six bits, so these are enough to tell.
    let core: Vec<u8> = (first + 1..=last).take(6).map(|i| b'0' + u8::from(opens(i))).collect();
    match &core[..] {
        b"" | b"001" | b"0011" => (first, Move::Pull), // q137
        b"01" | b"0101" => (last, Move::Push),         // q24
        b"01001" => (first + 2, Move::Push),           // q5
        b"01011" => (last, Move::Pull),                // q8
        _ if !odd_potential => (first, Move::Pull),    // e
        _ if opens(last - 1) => (last, Move::Pull),    // o1
        _ => (last, Move::Push),                       // o2
    }
}
