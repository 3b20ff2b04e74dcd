//! What the kernel does with the totals of a strip in each row.

use std::marker::PhantomData;

use bytemuck::cast;

use super::interval::Interval;
use super::number::{Total, Width, with_total};
use super::vector::{Block, Vector, splat};

/// The most vectors that most sinks are given at once. They take 8 of the 16 registers of SSE2, which
/// leaves enough for the rest.
pub const STRIP: usize = 4;

/// The most that [`Greatest`] is given. So many columns rule out nearly every split.
pub const LONG_STRIP: usize = 7;

pub trait Sink {
    const LONGEST: usize = STRIP;

    /// # Safety
    /// The sink has room for another row of as many vectors.
    unsafe fn take<V: Vector, T: Total>(&mut self, totals: &[V]);
}

/// The place of a strip's next row in an array.
pub struct Place {
    pub out: *mut u8,
    /// The bytes to the row after.
    pub pitch: usize,
    pub anchors: Option<*const f64>,
}

/// Writes each total as `O`, or with anchors as `f64`.
pub struct Store<O>(pub Place, pub PhantomData<O>);

impl<O: Total> Sink for Store<O> {
    #[inline(always)]
    unsafe fn take<V: Vector, T: Total>(&mut self, totals: &[V]) {
        let (place, parts) = (&mut self.0, size_of::<O>() / size_of::<T>());
        for at in 0..totals.len() * parts {
            let total = totals[at / parts];
            let mut wide = if parts == 1 { total } else { total.widened::<T, O>(at % parts) };
            // SAFETY: the caller's promise, which holds for the anchors too.
            unsafe {
                if let (8, Some(anchors)) = (size_of::<O>(), place.anchors) {
                    let anchor = anchors.cast::<V>().add(at).read_unaligned();
                    wide = wide.plus::<i64>(anchor).minus_floats(anchor);
                }
                place.out.cast::<V>().add(at).write_unaligned(wide);
            }
        }
        place.out = place.out.wrapping_add(place.pitch);
    }
}

/// Writes one vector: the greatest absolute value of the totals, and of what `out` holds.
pub struct Gap {
    pub out: *mut Block,
    /// The vectors to the row after.
    pub pitch: usize,
    /// Whether `out` holds nothing yet.
    pub is_first: bool,
}

impl Sink for Gap {
    #[inline(always)]
    unsafe fn take<V: Vector, T: Total>(&mut self, totals: &[V]) {
        let mut gap = totals[0].absolute::<T>();
        for total in &totals[1..] {
            gap = gap.greatest::<T>(total.absolute::<T>());
        }
        // SAFETY: the caller's promise.
        let out = unsafe { &mut *self.out };
        *out = cast(if self.is_first { gap } else { gap.greatest::<T>(cast(*out)) });
        self.out = self.out.wrapping_add(self.pitch);
    }
}

/// The test of a vector against an interval. Moved so that the interval begins at the least number
/// of a lane, whatever is outside lies above it, and one comparison does.
#[derive(Clone, Copy)]
pub struct Test {
    distance: Block,
    high: Block,
}

impl Test {
    /// None if no lane can be in the interval.
    pub fn new(interval: Interval, width: Width) -> Option<Self> {
        let interval = interval.within(width.range());
        let distance = width.range().low - interval.low;
        let splat = |number: i128| with_total!(width, T => splat::<T>(number as i64));
        let test = || Self { distance: splat(distance), high: splat(interval.high + distance) };
        (!interval.is_empty()).then(test)
    }

    /// −1 in each lane that lies outside, and 0 in the rest.
    #[inline(always)]
    fn outside<V: Vector, T: Total>(self, totals: V) -> V {
        totals.plus::<T>(cast(self.distance)).above::<T>(cast(self.high))
    }
}

/// A vector that has lanes to be listed.
#[derive(Clone, Copy, Default)]
pub struct Hit {
    pub row: u16,
    /// Its place in the strip.
    pub vector: u16,
    /// A bit for each byte of those lanes.
    pub bytes: u32,
}

/// The place of the next hit, and the row that a sink has come to.
#[derive(Clone, Copy)]
pub struct Hits {
    pub next: *mut Hit,
    pub row: u16,
}

impl Hits {
    /// Notes the lanes that are 0 in `unlisted`, if there are any.
    ///
    /// # Safety
    /// There is room for another hit.
    #[inline(always)]
    unsafe fn note<V: Vector>(&mut self, vector: usize, unlisted: V) {
        let bytes = !unlisted.signs();
        if bytes != 0 {
            rarely();
            // SAFETY: the caller's promise.
            unsafe { self.next.write(Hit { row: self.row, vector: vector as u16, bytes }) };
            self.next = self.next.wrapping_add(1);
        }
    }
}

/// Notes the lanes that pass a test.
pub struct List {
    pub listed: Test,
    pub hits: Hits,
}

impl Sink for List {
    #[inline(always)]
    unsafe fn take<V: Vector, T: Total>(&mut self, totals: &[V]) {
        for (vector, &total) in totals.iter().enumerate() {
            // SAFETY: the caller's promise.
            unsafe { self.hits.note(vector, self.listed.outside::<V, T>(total)) };
        }
        self.hits.row += 1;
    }
}

/// Counts the lanes of one vector that pass a test, and notes those that pass only a looser one.
pub struct Count {
    pub counted: Test,
    pub listed: Test,
    /// For each lane, in how many rows it has not been counted.
    pub uncounted: Block,
    pub hits: Hits,
}

impl Sink for Count {
    #[inline(always)]
    unsafe fn take<V: Vector, T: Total>(&mut self, totals: &[V]) {
        let outside = self.counted.outside::<V, T>(totals[0]);
        self.uncounted = cast(cast::<_, V>(self.uncounted).minus::<T>(outside));
        // SAFETY: the caller's promise.
        unsafe { self.hits.note(0, outside.same(self.listed.outside::<V, T>(totals[0]))) };
        self.hits.row += 1;
    }
}

/// Notes the lanes in which no total of the strip is above `high`.
pub struct Greatest {
    pub high: Block,
    pub hits: Hits,
}

impl Sink for Greatest {
    const LONGEST: usize = LONG_STRIP;

    #[inline(always)]
    unsafe fn take<V: Vector, T: Total>(&mut self, totals: &[V]) {
        let mut greatest = totals[0];
        for &total in &totals[1..] {
            greatest = greatest.greatest::<T>(total);
        }
        // SAFETY: the caller's promise.
        unsafe { self.hits.note(0, greatest.above::<T>(cast(self.high))) };
        self.hits.row += 1;
    }
}

/// Tells the compiler to keep a branch out of the loop's way.
#[cold]
#[inline(always)]
fn rarely() {}
