//! Watching a descent for the necklaces at which the switches lie.

use super::bits::Limbs;
use super::descent::{Descent, Leg, Mark};
use crate::construction::{InnerCycle, Switch};

pub struct Switches<S> {
    marks: Vec<Mark<S>>,
    /// The keys of the two marks that there are at most. No tree has the key 0.
    keys: [u64; 2],
}

impl<S: Limbs> Switches<S> {
    pub fn of(inner: &InnerCycle) -> Self {
        let marks: Vec<_> = inner.switches.iter().map(|switch| Mark::new(&switch.tree)).collect();
        assert!(marks.len() <= 2);
        Self { keys: [0, 1].map(|i| marks.get(i).map_or(0, Mark::key)), marks }
    }

    /// False for nearly every leg that meets no switch.
    #[inline(always)]
    pub fn may_meet(&self, leg: &Leg) -> bool {
        leg.key == self.keys[0] || leg.key == self.keys[1]
    }

    /// The switch that the descent's latest leg meets, and after how many pairs of flips. No two
    /// lie in one tree.
    #[cold]
    pub fn met<'a>(
        &self,
        inner: &'a InnerCycle,
        descent: &Descent<S>,
        leg: Leg,
    ) -> Option<(&'a Switch, usize)> {
        let mut marks = inner.switches.iter().zip(&self.marks);
        marks.find_map(|(switch, mark)| Some((switch, descent.arrival(&leg, mark)?)))
    }
}
