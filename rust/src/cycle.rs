//! One cycle: the inner cycle of the construction, scaled to a shift and entered at a start.

use std::sync::Arc;

use num_integer::Integer;

use crate::construction::arithmetic::{block_size, inverse, product};
use crate::construction::{Direction, Frame, InnerCycle, Vertex};
use crate::{Combination, Error, Flips, Lane, MAX_N, Options};

/// A symmetric Hamilton cycle of the middle-levels graph.
#[derive(Clone, Debug)]
pub struct Cycle {
    inner: Arc<InnerCycle>,
    shift: usize,
    /// Position p of the inner cycle is position `scale`·p of this one.
    scale: usize,
    /// The way in which this cycle goes round the inner one.
    direction: Direction,
    start: Combination,
}

impl Cycle {
    /// The cycle with shift 1 that starts at the vertex of n+1 zeros and then n ones.
    pub fn new(n: usize) -> Result<Self, Error> {
        if !(1..=MAX_N).contains(&n) {
            return Err(Error::N(n));
        }
        let start = Combination::new((0..2 * n + 2).map(|i| i == 0 || i > n + 1).collect())?;
        let inner = Arc::new(InnerCycle::new(n));
        Self { inner, shift: 1, scale: 1, direction: Direction::Forward, start }.with_shift(1)
    }

    /// The cycle in which each block is the one before plus `shift`, modulo 2n+1.
    pub fn with_shift(self, shift: usize) -> Result<Self, Error> {
        let modulus = self.modulus();
        if shift.gcd(&modulus) != 1 {
            return Err(Error::Shift { shift, modulus });
        }
        let shift = shift % modulus;
        let scale = product(shift, inverse(self.inner_shift(), modulus), modulus);
        Ok(Self { shift, scale, ..self })
    }

    /// The same directed cycle, entered at `start`.
    pub fn with_start(&self, start: Combination) -> Result<Self, Error> {
        self.admit(&start)?;
        Ok(Self { inner: Arc::clone(&self.inner), start, ..*self })
    }

    /// This cycle run the other way, from the same start. Its shift is the opposite one.
    ///
    /// ```
    /// let cycle = middlelevels::Cycle::new(2)?;
    /// let forwards: Vec<u8> = cycle.flips()?.collect();
    /// let backwards: Vec<u8> = cycle.reversed().flips()?.collect();
    /// assert!(backwards.iter().eq(forwards.iter().rev()));
    /// assert_eq!((cycle.shift(), cycle.reversed().shift()), (1, 4));
    /// # Ok::<(), middlelevels::Error>(())
    /// ```
    #[must_use]
    pub fn reversed(&self) -> Self {
        let shift = self.modulus() - self.shift;
        Self { shift, direction: self.direction.opposite(), ..self.clone() }
    }

    /// Whether this cycle runs against the order of the construction.
    pub fn is_reversed(&self) -> bool {
        self.direction == Direction::Backward
    }

    /// The cycle lists the (n+1)-subsets of 2n+2 elements.
    pub fn n(&self) -> usize {
        self.inner.n
    }

    /// What each block adds to the flips of the one before, from 1 to 2n.
    pub fn shift(&self) -> usize {
        self.shift
    }

    /// The shift of the construction before scaling: −λ, or λ if reversed. With it, vertices spell
    /// their own trees.
    pub fn inner_shift(&self) -> usize {
        if self.is_reversed() { self.inner.lambda } else { self.modulus() - self.inner.lambda }
    }

    /// The first combination.
    pub fn start(&self) -> &Combination {
        &self.start
    }

    /// The number of flips in each of the 2n+1 blocks, if it fits.
    pub fn block_size(&self) -> Option<u64> {
        block_size(self.n())
    }

    /// The number of combinations, if it fits.
    pub fn size(&self) -> Option<u64> {
        self.block_size()?.checked_mul(self.modulus() as u64)
    }

    /// The d of each switch τd that the construction needs for this n.
    pub fn switches(&self) -> Vec<usize> {
        self.inner.switches.iter().map(|switch| switch.name).collect()
    }

    /// The flips of the whole cycle, as `u8`, `u16` or `u32`, whichever holds 2n+1.
    pub fn flips<L: Lane>(&self) -> Result<Flips<L>, Error> {
        Flips::new(self, self.size().unwrap_or(u64::MAX), Options::default())
    }

    /// The flip that leaves `combination`, in O(n) time and with no history.
    pub fn flip_after(&self, combination: &Combination) -> Result<usize, Error> {
        Ok(self.flip_of(self.inner.slot_from(&self.vertex_of(combination)?, self.direction)))
    }

    /// The flip that arrives at `combination`, in O(n) time and with no history.
    pub fn flip_before(&self, combination: &Combination) -> Result<usize, Error> {
        let vertex = self.vertex_of(combination)?;
        Ok(self.flip_of(self.inner.slot_from(&vertex, self.direction.opposite())))
    }

    /// The combination after this one.
    pub fn successor(&self, combination: &Combination) -> Result<Combination, Error> {
        let mut next = combination.clone();
        next.flip(self.flip_after(combination)?);
        Ok(next)
    }

    /// The combination before this one.
    pub fn predecessor(&self, combination: &Combination) -> Result<Combination, Error> {
        let mut previous = combination.clone();
        previous.flip(self.flip_before(combination)?);
        Ok(previous)
    }

    pub(crate) fn inner(&self) -> &InnerCycle {
        &self.inner
    }

    pub(crate) fn modulus(&self) -> usize {
        2 * self.n() + 1
    }

    /// The flip, from 1 to 2n+1, that changes this slot of the inner vertex.
    pub(crate) fn flip_of(&self, slot: usize) -> usize {
        self.modulus() - product(self.scale, slot, self.modulus())
    }

    /// [`Self::flip_of`] each slot from 0 on, without end and without dividing.
    pub(crate) fn flips_by_slot(&self) -> impl Iterator<Item = usize> + use<> {
        let (modulus, scale) = (self.modulus(), self.scale);
        let next = move |&flip: &usize| Some(flip + if flip > scale { 0 } else { modulus } - scale);
        std::iter::successors(Some(modulus), next)
    }

    pub(crate) fn vertex_of(&self, combination: &Combination) -> Result<Vertex, Error> {
        self.admit(combination)?;
        let flips = self.flips_by_slot().take(self.modulus());
        Ok(Vertex(flips.map(|flip| combination.bits()[flip]).collect()))
    }

    /// The slots of the few flips from the start to the first settled frame, and that frame.
    pub(crate) fn settled_start(&self) -> (Vec<usize>, Frame) {
        let vertex = self.vertex_of(&self.start).expect("the start was admitted");
        self.inner.settle(vertex, self.direction)
    }

    pub(crate) fn combination_of(&self, vertex: &Vertex) -> Combination {
        let mut bits = vec![!vertex.is_upper(); self.modulus() + 1];
        for (&bit, flip) in vertex.0.iter().zip(self.flips_by_slot()) {
            bits[flip] = bit;
        }
        Combination::new(bits).expect("a vertex has n or n+1 ones")
    }

    fn admit(&self, combination: &Combination) -> Result<(), Error> {
        let (expected, found) = (self.modulus() + 1, combination.bits().len());
        if expected == found { Ok(()) } else { Err(Error::Length { expected, found }) }
    }
}
