//! The descent without its flips: it counts steps and keeps track of the vertex.

use super::Backend;
use super::bits::{Bits, Limbs};
use super::descent::{Descent, Heading, Leg, Mark};
use super::switches::Switches;
use super::tree::{Tree, dyck_word, plane_tree};
use crate::construction::arithmetic::wrap;
use crate::construction::{Frame, InnerCycle, PlaneTree};

/// A scout for n ≤ 31, where one integer names a plane tree.
pub type SmallScout<'a> = Scout<'a, [u64; 1]>;

pub struct Scout<'a, S> {
    descent: Descent<S>,
    inner: &'a InnerCycle,
    switches: Switches<S>,
    backend: Backend,
    modulus: usize,
    /// The slot of the frame at which it stands.
    pub slot: usize,
    /// How many flips it has passed.
    pub steps: u64,
}

impl<'a, S: Limbs> Scout<'a, S> {
    /// A scout at a settled frame.
    pub fn new(inner: &'a InnerCycle, frame: &Frame, backend: Backend) -> Self {
        let switches = Switches::of(inner);
        let descent = Descent::new(&frame.tree, Heading::Forward, backend);
        Self {
            descent,
            inner,
            switches,
            backend,
            modulus: 2 * inner.n + 1,
            slot: frame.slot,
            steps: 0,
        }
    }

    /// Passes one leg, or stops for good at the mark and says so.
    pub fn watch(&mut self, mark: &Mark<S>) -> bool {
        let leg = self.descent.next_leg();
        let arrival = self.descent.arrival(&leg, mark);
        self.pass(&leg, arrival.unwrap_or(leg.length));
        arrival.is_some()
    }

    #[inline(always)]
    fn pass(&mut self, leg: &Leg, pairs: usize) {
        self.steps += 2 * pairs as u64;
        self.slot = wrap(self.slot + pairs, self.modulus);
        if let Some(met) = self.switches.met(self.inner, &self.descent, leg)
            && met.pairs <= pairs
        {
            self.slot = wrap(self.slot + met.switch.turn, self.modulus);
        }
    }
}

impl SmallScout<'_> {
    /// Goes on to the way into the first child that `stops` accepts, given the child's name and
    /// the steps so far, and returns that name.
    pub fn enter(&mut self, mut stops: impl FnMut(u64, u64) -> bool) -> u64 {
        self.backend.run(
            #[inline(always)]
            || loop {
                let leg = self.descent.next_leg();
                self.pass(&leg, leg.length);
                let name = self.descent.word().0[0];
                if leg.descends && stops(name, self.steps) {
                    return name;
                }
            },
        )
    }
}

/// The integer that names a plane tree with at most 31 edges, as `enter` gives it.
pub fn name(plane: &PlaneTree) -> u64 {
    Tree::<[u64; 1]>::new(plane, Backend::PORTABLE).0.word.0[0]
}

/// The tree in which the tour stands when it is about to enter the named one, rooted there. None
/// if the integer names no tree, or the star.
pub fn way_into(named: u64, n: usize) -> Option<PlaneTree> {
    let word = Bits([named]);
    let height = dyck_word(&word, n).into_iter().try_fold(0_usize, |height, opens| {
        if opens { Some(height + 1) } else { height.checked_sub(1) }
    });
    let plane = (height == Some(0)).then(|| plane_tree(&word, n))?;
    let (tree, _) = Tree::new(&plane, Backend::PORTABLE);
    let (index, _) = tree.gluing(n).filter(|_| tree.word == word)?;
    Some(plane.rooted_at(index).crossed(0))
}
