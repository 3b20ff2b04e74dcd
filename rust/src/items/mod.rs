//! The cycle's items in each format, worked out from its flips.

mod labels;
mod masks;
mod rows;
mod sorted;
mod subsets;

use bytemuck::cast_slice_mut;

use crate::walk::Residue;
use crate::{Backend, Combination, Cycle, Flips, Lane, Options};
use labels::Labels;
use rows::Rows;
use subsets::Subsets;

/// An item is written in at most this many bytes for each element, as text.
const LABEL_BYTES: usize = 8;

/// No more than about this many bytes are written between two chances to stop.
const PORTION: usize = 1 << 20;

/// How an item is written. Numbers take the smallest of `u8`, `u16` and `u32` that holds 2n+1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// One number.
    Flips,
    /// Two numbers: the element removed and the element added.
    Swaps,
    /// n+1 numbers, rising.
    Subsets,
    /// 2n+2 bytes, each 0 or 1.
    Combinations,
    /// The same without the first.
    Vertices,
    /// A `u64` for each 64 elements; bit i of the first is element i.
    Masks,
    /// A line with a number.
    FlipLines,
    /// A line of numbers, separated by spaces.
    SubsetLines,
    /// A line of bits.
    CombinationLines,
    /// The same without the first.
    VertexLines,
}

enum AnyFlips {
    U8(Flips<u8>),
    U16(Flips<u16>),
    U32(Flips<u32>),
}

macro_rules! with_flips {
    ($any:expr, $flips:ident => $body:expr) => {
        match $any {
            AnyFlips::U8($flips) => $body,
            AnyFlips::U16($flips) => $body,
            AnyFlips::U32($flips) => $body,
        }
    };
}

/// A stream of items in one [`Format`].
pub struct Items {
    flips: AnyFlips,
    writer: Writer,
}

/// What a format has to remember from one item to the next. The rest stays empty.
struct Writer {
    format: Format,
    backend: Backend,
    /// The most that an item takes.
    bytes: usize,
    limbs: Vec<u64>,
    rows: Rows,
    subsets: Subsets,
    labels: Labels,
}

impl Items {
    /// The first `count` items of `cycle`.
    pub fn new(cycle: &Cycle, count: u64, format: Format, options: Options) -> Self {
        let (n, fits) = (cycle.n(), "the lane was chosen to fit");
        let (flips, lane) = match cycle.modulus() {
            ..=0xFF => (AnyFlips::U8(Flips::new(cycle, count, options).expect(fits)), 1),
            0x100..=0xFFFF => (AnyFlips::U16(Flips::new(cycle, count, options).expect(fits)), 2),
            _ => (AnyFlips::U32(Flips::new(cycle, count, options).expect(fits)), 4),
        };
        let bytes = match format {
            Format::Flips => lane,
            Format::Swaps => 2 * lane,
            Format::Subsets => (n + 1) * lane,
            Format::Combinations | Format::VertexLines => 2 * n + 2,
            Format::Vertices => 2 * n + 1,
            Format::CombinationLines => 2 * n + 3,
            Format::Masks => 8 * (2 * n + 2).div_ceil(64),
            Format::FlipLines => LABEL_BYTES,
            Format::SubsetLines => (n + 1) * LABEL_BYTES,
        };
        let labelled = matches!(format, Format::FlipLines | Format::SubsetLines);
        let labels = Labels::below(if labelled { 2 * n + 2 } else { 0 });
        let (backend, limbs, rows) = (options.backend, Vec::new(), Rows::default());
        let mut writer =
            Writer { format, backend, bytes, limbs, rows, subsets: Subsets::default(), labels };
        writer.move_to(cycle.start());
        Self { flips, writer }
    }

    /// How the items are written.
    pub fn format(&self) -> Format {
        self.writer.format
    }

    /// The bytes that an item takes; for lines of numbers, the room that it needs.
    pub fn item_bytes(&self) -> usize {
        self.writer.bytes
    }

    /// The size of the format's numbers, to which `fill` needs its output aligned.
    pub fn alignment(&self) -> usize {
        match (self.format(), &self.flips) {
            (Format::Masks, _) => 8,
            (Format::Flips | Format::Swaps | Format::Subsets, AnyFlips::U16(_)) => 2,
            (Format::Flips | Format::Swaps | Format::Subsets, AnyFlips::U32(_)) => 4,
            _ => 1,
        }
    }

    /// How many items are still to come.
    #[inline]
    pub fn remaining(&self) -> u64 {
        with_flips!(&self.flips, flips => flips.remaining())
    }

    /// The combination of the next item.
    pub fn current(&self) -> Combination {
        with_flips!(&self.flips, flips => flips.current())
    }

    /// Writes items to `out` until it is full, the stream ends or `proceed` says no. Returns the
    /// number of bytes.
    ///
    /// # Panics
    /// If `out` lacks the [`alignment`](Self::alignment).
    pub fn fill(&mut self, out: &mut [u8], proceed: &mut dyn FnMut() -> bool) -> usize {
        let mut written = 0;
        while self.remaining() > 0 && out.len() - written >= self.writer.bytes && proceed() {
            let (writer, out) = (&mut self.writer, &mut out[written..]);
            written += with_flips!(&mut self.flips, flips => writer.write_some(flips, out));
        }
        written
    }

    /// Passes over `count` items, or until the stream ends or `proceed` says no.
    pub fn skip(&mut self, count: u64, proceed: &mut dyn FnMut() -> bool) {
        let goal = self.remaining().saturating_sub(count);
        while self.remaining() > goal && proceed() {
            let most = usize::try_from(self.remaining() - goal).unwrap_or(usize::MAX);
            with_flips!(&mut self.flips, flips => _ = flips.take_some(most));
        }
        if self.format() != Format::Flips {
            self.writer.move_to(&self.current());
        }
    }

    /// The next item as a mask, 64 elements to a limb. For swaps, subsets and masks.
    #[inline]
    pub fn limbs(&self) -> &[u64] {
        &self.writer.limbs
    }

    /// The next item as it would be written. For the formats that are bits.
    pub fn row(&self) -> &[u8] {
        self.writer.rows.current()
    }

    /// Passes over one item, and returns the flip that leaves it.
    #[inline(always)]
    pub fn step(&mut self) -> Option<usize> {
        let flip = with_flips!(&mut self.flips, flips => flips.next().map(Residue::widen))?;
        if !self.writer.limbs.is_empty() {
            masks::flip(&mut self.writer.limbs, flip);
            self.writer.subsets.forget();
        } else if !self.row().is_empty() {
            self.writer.rows.flip(flip);
        }
        Some(flip)
    }
}

impl Writer {
    fn move_to(&mut self, combination: &Combination) {
        use Format::*;
        self.subsets.forget();
        match self.format {
            Flips | FlipLines => {}
            Swaps | Subsets | Masks | SubsetLines => self.limbs = combination.limbs(),
            Combinations | Vertices | CombinationLines | VertexLines => {
                let whole = matches!(self.format, Combinations | CombinationLines);
                let text = matches!(self.format, CombinationLines | VertexLines);
                self.rows = Rows::new(combination, whole, text);
            }
        }
    }

    fn write_some<L: Lane>(&mut self, flips: &mut Flips<L>, out: &mut [u8]) -> usize {
        let fitting = out.len() / self.bytes;
        if self.format == Format::Flips {
            return flips.fill_some(cast_slice_mut(&mut out[..fitting * self.bytes])) * self.bytes;
        }
        let flips = flips.take_some(fitting.min(PORTION.div_ceil(self.bytes)));
        let (out, limbs) = (&mut out[..flips.len() * self.bytes], &mut self.limbs[..]);
        match self.format {
            Format::FlipLines => return self.labels.write_flips(flips, out),
            Format::SubsetLines => {
                return self.subsets.write_lines(&mut self.labels, limbs, flips, out, self.backend);
            }
            Format::Swaps => masks::write_swaps(limbs, flips, cast_slice_mut(out)),
            Format::Subsets => self.subsets.write(limbs, flips, out, self.backend),
            Format::Masks => masks::write(limbs, flips, cast_slice_mut(out)),
            _ => self.rows.write(flips, out, self.backend),
        }
        out.len()
    }
}

/// The elements of a mask, rising.
#[inline(always)]
pub fn for_each_element(limbs: &[u64], mut visit: impl FnMut(usize)) {
    for (i, mut limb) in limbs.iter().copied().enumerate() {
        while limb != 0 {
            visit(64 * i + limb.trailing_zeros() as usize);
            limb &= limb - 1;
        }
    }
}
