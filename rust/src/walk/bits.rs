//! Words and masks of any length, with index 0 in the top bit so that they compare as integers.

use std::hint::select_unpredictable as select;
use std::ops::{BitAnd, BitOr, BitXor, Shl, Shr};

use crate::construction::arithmetic::wrap;

const TOP: u64 = 1 << 63;

/// The storage of [`Bits`]: an array for each small size, and the heap beyond.
pub trait Limbs: Clone + Ord + AsRef<[u64]> + AsMut<[u64]> + Send + Sync + 'static {
    /// The number of limbs, or `usize::MAX` where that depends on n.
    const COUNT: usize;

    fn zeros(count: usize) -> Self;
}

impl<const COUNT: usize> Limbs for [u64; COUNT] {
    const COUNT: usize = COUNT;

    #[inline(always)]
    fn zeros(_: usize) -> Self {
        [0; COUNT]
    }
}

impl Limbs for Box<[u64]> {
    const COUNT: usize = usize::MAX;

    fn zeros(count: usize) -> Self {
        vec![0; count].into()
    }
}

/// A string of bits with at least one zero of padding, so its length is a valid index too.
///
/// `<<` moves bits towards index 0 and `>>` away from it, by 1 to 63 places. A search that finds
/// nothing gives an index past the end.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Bits<S>(pub S);

impl<S: Limbs> Bits<S> {
    /// Up to this size, going through all limbs costs less than the branch that would stop early.
    const SHORT: bool = S::COUNT <= 4;

    #[inline(always)]
    pub fn zeros(length: usize) -> Self {
        Self(S::zeros(length / 64 + 1))
    }

    pub fn from_bools(bools: impl ExactSizeIterator<Item = bool>) -> Self {
        let mut bits = Self::zeros(bools.len());
        bools.enumerate().for_each(|(index, bit)| bits.set_if(bit, index));
        bits
    }

    /// These 64 bits, and then zeros.
    #[inline(always)]
    pub fn from_window(window: u64, length: usize) -> Self {
        let mut bits = Self::zeros(length);
        bits.0.as_mut()[0] = window;
        bits
    }

    #[inline(always)]
    pub fn get(&self, index: usize) -> bool {
        self.limb_at(index) << (index % 64) >= TOP
    }

    /// `index` may be anything where `condition` is false.
    #[inline(always)]
    pub fn set_if(&mut self, condition: bool, index: usize) {
        self.edit(index, |limb, bit| limb | select(condition, bit, 0));
    }

    #[inline(always)]
    pub fn clear(&mut self, index: usize) {
        self.edit(index, |limb, bit| limb & !bit);
    }

    #[inline(always)]
    pub fn toggle(&mut self, index: usize) {
        self.edit(index, |limb, bit| limb ^ bit);
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.limbs().iter().fold(0, |any, limb| any | limb) == 0
    }

    #[inline(always)]
    pub fn without(&self, other: &Self) -> Self {
        self.zip(other, |a, b| a & !b)
    }

    /// These bits if `condition` holds, and else the others.
    #[inline(always)]
    pub fn if_else(&self, condition: bool, other: &Self) -> Self {
        self.zip(other, |a, b| select(condition, a, b))
    }

    /// Keeps only the bits in `mask`, if `condition` holds. `mask` may be called in any case.
    #[inline(always)]
    pub fn narrow_if(&mut self, condition: bool, mask: impl FnOnce() -> Self) {
        if S::COUNT == 1 {
            *self = (mask() & &*self).if_else(condition, self);
        } else if condition {
            *self = mask() & &*self;
        }
    }

    /// The bits below `index`, which may lie past the end.
    #[inline(always)]
    pub fn before(&self, index: usize) -> Self {
        if Self::SHORT {
            return self.build(|i| self.limbs()[i] & !tail(index.saturating_sub(64 * i)));
        }
        let mut bits = self.clone();
        if let Some([limb, rest @ ..]) = bits.0.as_mut().get_mut(index / 64..) {
            *limb &= !tail(index % 64);
            rest.fill(0);
        }
        bits
    }

    /// The bits from `index` on, which may lie past the end.
    #[inline(always)]
    pub fn since(&self, index: usize) -> Self {
        self.without(&self.before(index))
    }

    #[inline(always)]
    pub fn first(&self) -> usize {
        self.first_where(0, 0)
    }

    /// The first one at or after `index`.
    #[inline(always)]
    pub fn first_from(&self, index: usize) -> usize {
        self.first_where(index, 0)
    }

    /// The first zero at or after `index`.
    #[inline(always)]
    pub fn first_zero_from(&self, index: usize) -> usize {
        self.first_where(index, !0)
    }

    /// The last one below `index`.
    #[inline(always)]
    pub fn last_before(&self, index: usize) -> usize {
        let place =
            |i: usize, limb: u64| (64 * i + 63).wrapping_sub(limb.trailing_zeros() as usize);
        let limb = |i: usize| self.limbs()[i] & !tail(index.saturating_sub(64 * i));
        if Self::SHORT {
            let later = |found, i| select(limb(i) != 0, place(i, limb(i)), found);
            return (1..S::COUNT).fold(place(0, limb(0)), later);
        }
        (0..=index / 64).rfind(|&i| limb(i) != 0).map_or(usize::MAX, |i| place(i, limb(i)))
    }

    /// The 64 bits from `index` on, with zeros past the end.
    #[inline(always)]
    pub fn window(&self, index: usize) -> u64 {
        let next = if S::COUNT == 1 { 0 } else { self.limb_at(index + 64) };
        ((u128::from(self.limb_at(index)) << 64 | u128::from(next)) << (index % 64) >> 64) as u64
    }

    /// The first 64 bits of `self.rotated(index, length)`.
    #[inline(always)]
    pub fn cyclic_window(&self, index: usize, length: usize) -> u64 {
        let first = self.limbs()[0];
        if S::COUNT == 1 {
            return (first << index | first >> (length - index)) & !(!0 >> length);
        }
        (self.window(index) | first.unbounded_shr((length - index) as u32)) & !tail(length)
    }

    /// The first `length` bits as a cycle, read from `index`.
    #[inline(always)]
    pub fn rotated(&self, index: usize, length: usize) -> Self {
        if S::COUNT == 1 {
            return self.build(|_| self.cyclic_window(index, length));
        }
        self.build(|i| {
            let from = wrap(index + (64 * i).min(length), length);
            self.cyclic_window(from, length) & !tail(length.saturating_sub(64 * i))
        })
    }

    /// The first bit at or after `index` that is one after an exclusive or with `invert`.
    #[inline(always)]
    fn first_where(&self, index: usize, invert: u64) -> usize {
        let count = self.limbs().len();
        let place = |i: usize, limb: u64| 64 * i + limb.leading_zeros() as usize;
        if S::COUNT == 1 {
            return place(0, (self.limbs()[0] ^ invert) & !0 >> index);
        }
        let limb = |i: usize| (self.limbs()[i] ^ invert) & tail(index.saturating_sub(64 * i));
        if Self::SHORT {
            let earlier = |found, i| select(limb(i) != 0, place(i, limb(i)), found);
            return (0..count - 1).rfold(place(count - 1, limb(count - 1)), earlier);
        }
        (index / 64..count).find(|&i| limb(i) != 0).map_or(64 * count, |i| place(i, limb(i)))
    }

    #[inline(always)]
    fn limbs(&self) -> &[u64] {
        self.0.as_ref()
    }

    #[inline(always)]
    fn limb_at(&self, index: usize) -> u64 {
        let limbs = self.limbs();
        if S::COUNT == 1 {
            return limbs[0];
        }
        select(index / 64 < limbs.len(), limbs[(index / 64).min(limbs.len() - 1)], 0)
    }

    #[inline(always)]
    fn edit(&mut self, index: usize, edit: impl Fn(u64, u64) -> u64) {
        let bit = TOP >> (index % 64);
        if Self::SHORT {
            let is_at = |i: usize| S::COUNT == 1 || i == index / 64;
            *self = self.build(|i| edit(self.limbs()[i], select(is_at(i), bit, 0)));
        } else if let Some(limb) = self.0.as_mut().get_mut(index / 64) {
            *limb = edit(*limb, bit);
        }
    }

    #[inline(always)]
    fn build(&self, limb: impl Fn(usize) -> u64) -> Self {
        let mut limbs = S::zeros(self.limbs().len());
        for (i, slot) in limbs.as_mut().iter_mut().enumerate() {
            *slot = limb(i);
        }
        Self(limbs)
    }

    #[inline(always)]
    fn zip(&self, other: &Self, combine: impl Fn(u64, u64) -> u64) -> Self {
        let mut bits = self.clone();
        for (a, &b) in bits.0.as_mut().iter_mut().zip(other.limbs()) {
            *a = combine(*a, b);
        }
        bits
    }
}

/// The bits of a limb from `index` on.
#[inline(always)]
fn tail(index: usize) -> u64 {
    select(index < 64, !0 >> (index % 64), 0)
}

impl<S: Limbs> Shl<u32> for &Bits<S> {
    type Output = Bits<S>;

    #[inline(always)]
    fn shl(self, places: u32) -> Bits<S> {
        let mut bits = self.build(|i| self.limbs()[i] << places);
        for (limb, next) in bits.0.as_mut().iter_mut().zip(&self.limbs()[1..]) {
            *limb |= next >> (64 - places);
        }
        bits
    }
}

impl<S: Limbs> Shr<u32> for &Bits<S> {
    type Output = Bits<S>;

    #[inline(always)]
    fn shr(self, places: u32) -> Bits<S> {
        let mut bits = self.build(|i| self.limbs()[i] >> places);
        for (limb, previous) in bits.0.as_mut()[1..].iter_mut().zip(self.limbs()) {
            *limb |= previous << (64 - places);
        }
        bits
    }
}

/// An operator takes a value on its left, whose storage it reuses, and either kind on its right.
macro_rules! operators {
    ($($operator:ident $method:ident),*) => {$(
        impl<S: Limbs, R: std::borrow::Borrow<Bits<S>>> $operator<R> for Bits<S> {
            type Output = Self;

            #[inline(always)]
            fn $method(mut self, other: R) -> Self {
                for (a, &b) in self.0.as_mut().iter_mut().zip(other.borrow().limbs()) {
                    *a = a.$method(b);
                }
                self
            }
        }
    )*};
}

operators!(BitAnd bitand, BitOr bitor, BitXor bitxor);
