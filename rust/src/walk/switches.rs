//! Watching a descent for the necklaces at which the switches lie.

use super::bits::Limbs;
use super::descent::{Descent, Leg, Mark};
use crate::construction::{InnerCycle, Switch};

/// A switch within a leg.
#[derive(Clone, Copy)]
pub struct Met<'a> {
    pub switch: &'a Switch,
    /// The pairs of flips from the leg's beginning, going forward, to the switch's vertex.
    pub pairs: usize,
}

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

    /// The switch that the descent's latest leg meets, if any. No two lie in one tree.
    #[inline(always)]
    pub fn met<'a>(
        &self,
        inner: &'a InnerCycle,
        descent: &Descent<S>,
        leg: &Leg,
    ) -> Option<Met<'a>> {
        // The keys rule out nearly every leg.
        if leg.key == self.keys[0] || leg.key == self.keys[1] {
            self.look_for(inner, descent, *leg)
        } else {
            None
        }
    }

    #[cold]
    fn look_for<'a>(
        &self,
        inner: &'a InnerCycle,
        descent: &Descent<S>,
        leg: Leg,
    ) -> Option<Met<'a>> {
        let mut marks = inner.switches.iter().zip(&self.marks);
        marks.find_map(|(switch, mark)| Some(Met { switch, pairs: descent.arrival(&leg, mark)? }))
    }
}
