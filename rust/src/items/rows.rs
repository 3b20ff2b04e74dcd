//! Rows of bits and lines of bits: each is the one before with two cells changed.

use crate::{Backend, Combination, Lane};

#[derive(Default)]
pub struct Rows {
    row: Vec<u8>,
    /// 1 if the row leaves out element 0.
    dropped: usize,
}

impl Rows {
    pub fn new(combination: &Combination, whole: bool, text: bool) -> Self {
        let (dropped, zero) = (usize::from(!whole), if text { b'0' } else { 0 });
        let cells = combination.bits()[dropped..].iter().map(|&bit| zero + u8::from(bit));
        Self { row: cells.chain(text.then_some(b'\n')).collect(), dropped }
    }

    pub fn current(&self) -> &[u8] {
        &self.row
    }

    #[inline]
    pub fn flip(&mut self, flip: usize) {
        self.row[0] ^= 1 - self.dropped as u8;
        self.row[flip - self.dropped] ^= 1;
    }

    pub fn write<L: Lane>(&mut self, flips: &[L], out: &mut [u8], backend: Backend) {
        let width = self.row.len();
        let done = backend.run(
            #[inline(always)]
            || match width {
                ..=32 => self.write_in_registers::<L, 32>(flips, out),
                33..=64 => self.write_in_registers::<L, 64>(flips, out),
                _ => 0,
            },
        );
        for (out, flip) in out.chunks_exact_mut(width).zip(flips).skip(done) {
            out.copy_from_slice(&self.row);
            self.flip(flip.widen());
        }
    }

    /// Writes `WIDE` bytes for each row, the excess to be overwritten by the next. Returns how many
    /// rows there was room for in this way.
    #[inline(always)]
    fn write_in_registers<L: Lane, const WIDE: usize>(
        &mut self,
        flips: &[L],
        out: &mut [u8],
    ) -> usize {
        let width = self.row.len();
        let count = flips.len().saturating_sub(WIDE / width);
        // A window on this has its 1 wherever it is wanted.
        let mut lone_one = [0; 256];
        lone_one[WIDE] = 1;
        let (mut row, mut first) = ([0; WIDE], [0; WIDE]);
        row[..width].copy_from_slice(&self.row);
        first[0] = 1 - self.dropped as u8;
        for (i, flip) in flips[..count].iter().enumerate() {
            out[i * width..][..WIDE].copy_from_slice(&row);
            let change = &lone_one[(WIDE + self.dropped - flip.widen()) % 128..][..WIDE];
            row = std::array::from_fn(|cell| row[cell] ^ (first[cell] ^ change[cell]));
        }
        let last = row;
        self.row.copy_from_slice(&last[..width]);
        count
    }
}
