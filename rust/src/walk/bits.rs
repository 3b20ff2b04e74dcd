//! Words and masks of any length, with index 0 in the top bit so that they compare as integers.

use std::borrow::Borrow;
use std::ops::{BitAnd, BitOr, BitXor, Shl, Shr};

use crate::construction::arithmetic::wrap;

const TOP: u64 = 1 << 63;

/// A product with this has the lowest bits of eight bytes in its top byte, the first byte's first.
const GATHER: u64 = 0x8040_2010_0804_0201;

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

/// A string of bits with at least two zeros of padding, so its length is a valid index too.
///
/// `<<` moves bits towards index 0 and `>>` away from it, by 1 to 63 places. A search that finds
/// nothing gives an index past the end. A single limb has a shortcut in most methods.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Bits<S>(pub S);

impl<S: Limbs> Bits<S> {
    const SINGLE: bool = S::COUNT == 1;

    #[inline(always)]
    pub fn zeros(length: usize) -> Self {
        Self(S::zeros(length / 64 + 1))
    }

    pub fn from_bools(bools: &[bool]) -> Self {
        let mut bits = Self::zeros(bools.len());
        for (limb, bools) in bits.0.as_mut().iter_mut().zip(bools.chunks(64)) {
            let mut bytes = [0; 64];
            bytes.iter_mut().zip(bools).for_each(|(byte, &bit)| *byte = u8::from(bit));
            let eights = bytes.as_chunks().0.iter().map(|&eight| u64::from_le_bytes(eight));
            *limb = eights.fold(0, |limb, eight| limb << 8 | eight.wrapping_mul(GATHER) >> 56);
        }
        bits
    }

    #[inline(always)]
    pub fn get(&self, index: usize) -> bool {
        self.limbs()[Self::limb_of(index)] << (index % 64) >= TOP
    }

    /// `index` may be anything where `condition` is false.
    #[inline(always)]
    pub fn set_if(&mut self, condition: bool, index: usize) {
        if Self::SINGLE || condition {
            *self.limb_mut(index) |= u64::from(condition) << (!index % 64);
        }
    }

    #[inline(always)]
    pub fn clear(&mut self, index: usize) {
        *self.limb_mut(index) &= !(TOP >> (index % 64));
    }

    #[inline(always)]
    pub fn toggle(&mut self, index: usize) {
        *self.limb_mut(index) ^= TOP >> (index % 64);
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.limbs().iter().fold(0, |any, limb| any | limb) == 0
    }

    #[inline(always)]
    pub fn without(&self, other: &Self) -> Self {
        self.clone().zip(other, |a, b| a & !b)
    }

    /// The bits below `index`, which may lie past the end.
    #[inline(always)]
    pub fn before(mut self, index: usize) -> Self {
        if Self::SINGLE {
            self.0.as_mut()[0] &= !(!0 >> index.min(63));
        } else {
            for (i, limb) in self.0.as_mut().iter_mut().enumerate() {
                *limb &= !tail(index as i64 - 64 * i as i64);
            }
        }
        self
    }

    /// The bits from `index` on, which may lie past the end.
    #[inline(always)]
    pub fn since(self, index: usize) -> Self {
        self.clone().before(index) ^ self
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
        let mut i = Self::limb_of(index);
        let mut limb = self.limbs()[i] & !(!0 >> (index % 64));
        while !Self::SINGLE && limb == 0 && i > 0 {
            i -= 1;
            limb = self.limbs()[i];
        }
        (64 * i + 63).wrapping_sub(limb.trailing_zeros() as usize)
    }

    /// The 64 bits from `index` on, with zeros past the end.
    #[inline(always)]
    pub fn window(&self, index: usize) -> u64 {
        let (limbs, i) = (self.limbs(), Self::limb_of(index));
        joined(limbs[i], limbs.get(i + 1).copied().unwrap_or(0), index % 64)
    }

    /// The first 64 bits of `self.rotated(index, length)`. Several limbs hold 64 bits or more.
    #[inline(always)]
    pub fn cyclic_window(&self, index: usize, length: usize) -> u64 {
        let first = self.limbs()[0];
        if Self::SINGLE {
            return (first << index | first >> (length - index)) & !(!0 >> length);
        }
        self.window(index) | first.unbounded_shr((length - index) as u32)
    }

    /// The first `length` bits as a cycle, read from `index`.
    #[inline(always)]
    pub fn rotated(&self, index: usize, length: usize) -> Self {
        let mut bits = self.clone();
        if Self::SINGLE {
            bits.0.as_mut()[0] = self.cyclic_window(index, length);
            return bits;
        }
        let (from, to) = (self.limbs(), bits.0.as_mut());
        // The part from `index` on moves to the front, and the whole follows it.
        let (ahead, behind) = (&from[index / 64..], length - index);
        shift_left(ahead, index % 64, to);
        to[ahead.len()..].fill(0);
        let to = &mut to[behind / 64..];
        to[0] |= from[0] >> (behind % 64);
        for ((limb, &high), &low) in to[1..].iter_mut().zip(from).zip(&from[1..]) {
            *limb |= high << 1 << (63 - behind % 64) | low >> (behind % 64);
        }
        bits.before(length)
    }

    /// How far it is from `index` to the next one, round a cycle of `length` bits.
    #[inline(always)]
    pub fn distance_from(&self, index: usize, length: usize) -> usize {
        if Self::SINGLE {
            let limb = self.limbs()[0];
            return (limb << index | limb >> (length - index)).leading_zeros() as usize;
        }
        match self.first_from(index) {
            found if found < length => found - index,
            _ => self.first() + length - index,
        }
    }

    /// How far it is back from `index` to the one before it, round a cycle of `length` bits. More
    /// than `length` if there is no one.
    #[inline(always)]
    pub fn distance_back_from(&self, index: usize, length: usize) -> usize {
        if Self::SINGLE {
            let turned = self.cyclic_window(index, length) >> (64 - length);
            return turned.trailing_zeros() as usize + 1;
        }
        match self.last_before(index) {
            found if found < index => index - found,
            _ => (index + length).wrapping_sub(self.last_before(length)),
        }
    }

    /// The number of bits that the cycles read from `a` and from `b` agree in, up to `length`.
    #[inline(always)]
    pub fn agreement(&self, a: usize, b: usize, length: usize) -> usize {
        let mut agreed = 0;
        while agreed < length {
            let (i, j) = (wrap(a + agreed, length), wrap(b + agreed, length));
            let difference = self.cyclic_window(i, length) ^ self.cyclic_window(j, length);
            agreed += difference.leading_zeros() as usize;
            if difference != 0 {
                break;
            }
            if !Self::SINGLE {
                agreed += self.equal_windows(i + 64, j + 64, length);
            }
        }
        agreed.min(length)
    }

    /// The bits in the windows from `a` and from `b` on that are equal and end within `length`.
    #[inline(always)]
    fn equal_windows(&self, a: usize, b: usize, length: usize) -> usize {
        let count = length.saturating_sub(a.max(b)) / 64;
        if count == 0 {
            return 0;
        }
        let windows = |index: usize| {
            let limbs = self.limbs()[index / 64..][..count + 1].windows(2);
            limbs.map(move |pair| joined(pair[0], pair[1], index % 64))
        };
        64 * windows(a).zip(windows(b)).position(|(a, b)| a != b).unwrap_or(count)
    }

    /// The first bit at or after `index` that is one after an exclusive or with `invert`.
    #[inline(always)]
    fn first_where(&self, index: usize, invert: u64) -> usize {
        let (limbs, mut i) = (self.limbs(), Self::limb_of(index));
        let mut limb = (limbs[i] ^ invert) & !0 >> (index % 64);
        while limb == 0 && i + 1 < limbs.len() {
            i += 1;
            limb = limbs[i] ^ invert;
        }
        64 * i + limb.leading_zeros() as usize
    }

    #[inline(always)]
    fn limbs(&self) -> &[u64] {
        self.0.as_ref()
    }

    #[inline(always)]
    fn limb_of(index: usize) -> usize {
        // For an array, the remainder tells the compiler that the index is in bounds.
        index / 64 % S::COUNT
    }

    #[inline(always)]
    fn limb_mut(&mut self, index: usize) -> &mut u64 {
        &mut self.0.as_mut()[Self::limb_of(index)]
    }

    #[inline(always)]
    fn zip(mut self, other: &Self, combine: impl Fn(u64, u64) -> u64) -> Self {
        for (a, &b) in self.0.as_mut().iter_mut().zip(other.limbs()) {
            *a = combine(*a, b);
        }
        self
    }
}

/// The bits of a limb from `index` on.
#[inline(always)]
fn tail(index: i64) -> u64 {
    if index < 64 { !0 >> index.max(0) } else { 0 }
}

/// The 64 bits that begin `places` into two limbs.
#[inline(always)]
fn joined(high: u64, low: u64, places: usize) -> u64 {
    high << places | low >> 1 >> (63 - places)
}

#[inline(always)]
fn shift_left(from: &[u64], places: usize, to: &mut [u64]) {
    for ((limb, &high), &low) in to.iter_mut().zip(from).zip(&from[1..]) {
        *limb = joined(high, low, places);
    }
    to[from.len() - 1] = from[from.len() - 1] << places;
}

impl<S: Limbs> Shl<usize> for &Bits<S> {
    type Output = Bits<S>;

    #[inline(always)]
    fn shl(self, places: usize) -> Bits<S> {
        let mut bits = self.clone();
        shift_left(self.limbs(), places, bits.0.as_mut());
        bits
    }
}

impl<S: Limbs> Shr<usize> for &Bits<S> {
    type Output = Bits<S>;

    #[inline(always)]
    fn shr(self, places: usize) -> Bits<S> {
        let mut bits = self.clone();
        let (from, to) = (self.limbs(), bits.0.as_mut());
        to[0] = from[0] >> places;
        for ((limb, &high), &low) in to[1..].iter_mut().zip(from).zip(&from[1..]) {
            *limb = joined(high, low, 64 - places);
        }
        bits
    }
}

/// An operator takes a value on its left, whose storage it reuses, and either kind on its right.
macro_rules! operators {
    ($($operator:ident $method:ident),*) => {$(
        impl<S: Limbs, R: Borrow<Bits<S>>> $operator<R> for Bits<S> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: R) -> Self {
                self.zip(other.borrow(), u64::$method)
            }
        }
    )*};
}

operators!(BitAnd bitand, BitOr bitor, BitXor bitxor);
