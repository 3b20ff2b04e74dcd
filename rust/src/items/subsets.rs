//! Sorted elements, as numbers or as text: each row is the one before with one taken out and one
//! put in. One of the two is element 0, which stands first.

use bytemuck::{bytes_of, cast_slice};

use super::labels::Labels;
use super::{for_each_element, masks, sorted};
use crate::{Backend, Lane};

#[derive(Default)]
pub struct Subsets {
    /// The next row as it will be written, with room to grow.
    row: Vec<u8>,
    /// Its length, or 0 if it has to be made from the mask.
    length: usize,
}

/// How elements are written.
trait Spelling {
    /// Writes the element, and perhaps more, to the front of `out`, and returns its length.
    fn put(&self, element: usize, out: &mut [u8]) -> usize;

    /// Where the element stands, or would stand, in the row of this mask, and its length.
    fn locate(&self, element: usize, limbs: &[u64]) -> (usize, usize);

    /// Finishes a row that has a seam at this index.
    fn finish(&self, _row: &mut [u8], _seam: usize) {}
}

/// Any lane stands for its type.
impl<L: Lane> Spelling for L {
    #[inline(always)]
    fn put(&self, element: usize, out: &mut [u8]) -> usize {
        out[..size_of::<L>()].copy_from_slice(bytes_of(&L::narrow(element)));
        size_of::<L>()
    }

    #[inline(always)]
    fn locate(&self, element: usize, limbs: &[u64]) -> (usize, usize) {
        (rank(limbs, element) * size_of::<L>(), size_of::<L>())
    }
}

impl Spelling for Labels {
    #[inline(always)]
    fn put(&self, element: usize, out: &mut [u8]) -> usize {
        Labels::put(self, element, out, 0)
    }

    #[inline(always)]
    fn locate(&self, element: usize, limbs: &[u64]) -> (usize, usize) {
        let before = rank(limbs, element);
        let (mut at, mut length, mut power) = (2 * before, 2, 10);
        while power <= element {
            (at, length, power) = (at + before - rank(limbs, power), length + 1, 10 * power);
        }
        (at, length)
    }

    #[inline(always)]
    fn finish(&self, row: &mut [u8], seam: usize) {
        if seam > 0 {
            row[seam - 1] = b' ';
        }
        row[row.len() - 1] = b'\n';
    }
}

/// How many elements of the mask are less than this one.
#[inline(always)]
fn rank(limbs: &[u64], element: usize) -> usize {
    let whole: u32 = limbs[..element / 64].iter().map(|limb| limb.count_ones()).sum();
    (whole + (limbs[element / 64] & !(!0 << (element % 64))).count_ones()) as usize
}

impl Subsets {
    /// The mask has changed behind its back.
    #[inline(always)]
    pub fn forget(&mut self) {
        self.length = 0;
    }

    /// `out` holds a row for each flip exactly.
    pub fn write<L: Lane>(
        &mut self,
        limbs: &mut [u64],
        flips: &[L],
        out: &mut [u8],
        backend: Backend,
    ) {
        let Some(width) = out.len().checked_div(flips.len()) else { return };
        let done = if size_of::<L>() == 1 {
            sorted::write(limbs, cast_slice(flips), out, backend)
        } else {
            0
        };
        if done > 0 {
            self.forget();
        }
        self.splice_all(&L::default(), limbs, &flips[done..], &mut out[done * width..], backend);
    }

    /// `out` has the same room for each flip, which is enough. Returns the number of bytes.
    pub fn write_lines<L: Lane>(
        &mut self,
        labels: &mut Labels,
        limbs: &mut [u64],
        flips: &[L],
        out: &mut [u8],
        backend: Backend,
    ) -> usize {
        let Some(room) = out.len().checked_div(flips.len()) else { return 0 };
        // Such a line takes at most half its room, so the last four leave 32 to spare.
        let done = if limbs.len() == 1 { flips.len().saturating_sub(4) } else { 0 };
        let mut at = 0;
        if done > 0 {
            at = labels.write_subsets(&mut limbs[0], &flips[..done], out);
            self.forget();
        }
        let out = &mut out[at..][..(flips.len() - done) * room];
        at + self.splice_all(labels, limbs, &flips[done..], out, backend)
    }

    fn splice_all<L: Lane>(
        &mut self,
        spelling: &impl Spelling,
        limbs: &mut [u64],
        flips: &[L],
        out: &mut [u8],
        backend: Backend,
    ) -> usize {
        let Some((last, flips)) = flips.split_last() else { return 0 };
        if self.length == 0 {
            self.row.resize(out.len() / (flips.len() + 1), 0);
            for_each_element(limbs, |element| {
                self.length += spelling.put(element, &mut self.row[self.length..])
            });
            spelling.finish(&mut self.row[..self.length], 0);
        }
        out[..self.length].copy_from_slice(&self.row[..self.length]);
        backend.run(
            #[inline(always)]
            || {
                let (mut start, mut end) = (0, self.length);
                for flip in flips {
                    let (written, rest) = out.split_at_mut(end);
                    (start, end) =
                        (end, end + splice(spelling, limbs, flip.widen(), &written[start..], rest));
                }
                self.length =
                    splice(spelling, limbs, last.widen(), &out[start..end], &mut self.row);
                end
            },
        )
    }
}

/// Writes the row after `from`, and returns its length.
#[inline(always)]
fn splice(
    spelling: &impl Spelling,
    limbs: &mut [u64],
    flip: usize,
    from: &[u8],
    to: &mut [u8],
) -> usize {
    let ((at, length), zero) = (spelling.locate(flip, limbs), spelling.locate(0, limbs).1);
    let (seam, written, rest) = if limbs[0] & 1 == 1 {
        to[..at - zero].copy_from_slice(&from[zero..at]);
        (at - zero, at - zero + spelling.put(flip, &mut to[at - zero..]), &from[at..])
    } else {
        spelling.put(0, to);
        to[zero..zero + at].copy_from_slice(&from[..at]);
        (0, zero + at, &from[at + length..])
    };
    let row = &mut to[..written + rest.len()];
    row[written..].copy_from_slice(rest);
    spelling.finish(row, seam);
    masks::flip(limbs, flip);
    row.len()
}
