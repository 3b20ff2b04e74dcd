//! Turning rows into the items that their layout says they are.

use super::form::Form;
use super::layout::{Columns, Layout};
use super::number::is_bits;
use super::row::{Field, Row};
use crate::check::Options;
use crate::check::bits::{Style, from_mask, n_of, shorten};
use crate::check::listing::{Listing, admit};
use crate::check::verdict::{Kind, Result, Verdict, refuse};

pub struct Decoder {
    pub layout: Layout,
    pub listing: Listing,
    /// The combination that is being put together.
    item: Vec<u8>,
    /// 1 where position 0 is not written.
    skip: usize,
}

impl Decoder {
    pub fn new(layout: Layout, options: Options) -> Result<Self> {
        let (n, vertices, sets_from) = match layout.form {
            Form::BitStrings { width, .. } | Form::BitRows { width } => {
                (width.saturating_sub(1) / 2, width % 2 == 1, None)
            }
            Form::Subsets { n, base, vertices } => (n, vertices, Some(base)),
            Form::Masks { n, vertices } => (n, vertices, None),
            Form::Flips { base } => return Ok(Self::of_flips(layout, base, options)),
            Form::Swaps => return Ok(Self::of_flips(layout, Some(1), options)),
            Form::DigitRun => return Ok(Self::of_flips(layout, None, options)),
        };
        if n == 0 {
            return refuse(None, "a vertex has at least 3 bits, and a combination at least 4");
        }
        admit(n, &options, None)?;
        Ok(Self {
            layout,
            listing: Listing::of_combinations(n, Style { vertices, sets_from }, options),
            item: vec![0; 2 * n + 2],
            skip: usize::from(vertices),
        })
    }

    fn of_flips(layout: Layout, base: Option<u32>, options: Options) -> Self {
        Self { layout, listing: Listing::of_flips(base, options), item: Vec::new(), skip: 0 }
    }

    /// Take all that is left of `source`: by its short cut where that works, and else row by row.
    pub fn drain<S>(
        &mut self,
        source: &mut S,
        mut short_cut: impl FnMut(&mut S, &mut Self) -> Result<bool>,
        next_row: impl Fn(&mut S, &mut Row) -> Result<bool>,
    ) -> Result<()> {
        let (mut row, mut failures) = (Row::default(), 0u64);
        while !self.listing.is_done() {
            // A try has its cost, so a short cut that keeps failing is tried seldom.
            if (failures < 4 || failures % 64 == 0) && short_cut(source, self)? {
                failures = 0;
            } else if next_row(source, &mut row)? {
                failures += 1;
                self.take(&row)?;
            } else {
                break;
            }
        }
        Ok(())
    }

    /// Give the items of a row to the listing, up to its first fault.
    pub fn take(&mut self, row: &Row) -> Result<()> {
        if self.listing.is_done() || row.is_empty() {
            return Ok(());
        }
        if row.has_words() && self.layout.remarks != Some(row.fields.len()) {
            return row.unreadable();
        }
        let (line, count) = (row.line(), row.fields.len());
        let fields = match self.layout.columns {
            Columns::All => &row.fields[..],
            Columns::AfterRowNumber => &row.fields[count.min(1)..],
            Columns::BeforeRowNumber => &row.fields[..count.saturating_sub(1)],
            Columns::One { index, of } if count == of => &row.fields[index..=index],
            Columns::One { of, .. } => return wrong_count(line, count, of, "numbers"),
        };
        match (self.layout.form, fields) {
            (Form::BitRows { width }, _) => self.bit_row(fields, width, line),
            (Form::Subsets { base, .. }, _) => self.subset(fields, base, line),
            (Form::Swaps, [removed, added]) => self.listing.swap(removed.value, added.value, line),
            (Form::Swaps, _) => wrong_count(line, fields.len(), 2, "numbers"),
            _ => fields.iter().try_for_each(|field| self.single(row.digits_of(field), field)),
        }
    }

    fn single(&mut self, digits: &[u8], field: &Field) -> Result<()> {
        let line = field.line;
        match self.layout.form {
            _ if self.listing.is_done() => Ok(()),
            Form::BitStrings { width, padded } => self.bit_string(digits, width, padded, line),
            Form::Masks { .. } => self.mask(field.value, line),
            Form::DigitRun => {
                let flips: Vec<u32> = digits.iter().map(|digit| u32::from(digit - b'0')).collect();
                self.listing.flips(&flips, line, 0)
            }
            _ => self.listing.flip(field.value, line),
        }
    }

    fn bit_string(&mut self, digits: &[u8], width: usize, padded: bool, line: u64) -> Result<()> {
        if !is_bits(digits) {
            let text = shorten(&String::from_utf8_lossy(digits));
            return refuse(line, format!("{text} has a digit other than 0 and 1"));
        }
        if digits.len() > width || (digits.len() < width && !padded) {
            return wrong_count(line, digits.len(), width, "bits");
        }
        let dropped = self.item.len() - digits.len();
        let (zeros, bits) = self.item.split_at_mut(dropped);
        zeros.fill(0);
        bits.iter_mut().zip(digits).for_each(|(bit, digit)| *bit = digit & 1);
        self.listing.bits(&mut self.item, line)
    }

    fn bit_row(&mut self, fields: &[Field], width: usize, line: u64) -> Result<()> {
        if fields.len() != width {
            return wrong_count(line, fields.len(), width, "bits");
        }
        for (bit, field) in self.item[self.skip..].iter_mut().zip(fields) {
            if field.value > 1 {
                return refuse(
                    field.line,
                    format!("{} in a row of bits is neither 0 nor 1", field.value),
                );
            }
            *bit = field.value as u8;
        }
        self.listing.bits(&mut self.item, line)
    }

    fn subset(&mut self, fields: &[Field], base: u64, line: u64) -> Result<()> {
        let bits = &mut self.item[self.skip..];
        bits.fill(0);
        let last = base + bits.len() as u64 - 1;
        for &Field { value, .. } in fields {
            let reason = if !(base..=last).contains(&value) {
                format!("element {value} is not among {base}..{last}")
            } else if std::mem::replace(&mut bits[(value - base) as usize], 1) == 1 {
                format!("element {value} is listed twice in one subset")
            } else {
                continue;
            };
            return self.listing.reject(Kind::Weight, reason, line);
        }
        self.listing.bits(&mut self.item, line)
    }

    fn mask(&mut self, mask: u64, line: u64) -> Result<()> {
        let width = self.item.len() - self.skip;
        if mask.checked_shr(width as u32).is_some_and(|beyond| beyond != 0) {
            let reason = format!("the mask {mask} has more than {width} bits");
            return self.listing.reject(Kind::Weight, reason, line);
        }
        from_mask(mask, &mut self.item[self.skip..]);
        self.listing.bits(&mut self.item, line)
    }

    fn describe(&self) -> Vec<String> {
        let items = if self.skip == 1 { "vertices" } else { "combinations" };
        let mut notes = vec![match self.layout.form {
            Form::BitStrings { width, .. } => format!("{items} as strings of {width} bits"),
            Form::BitRows { width } => format!("{items} as rows of {width} bits"),
            Form::Subsets { base, .. } => {
                format!(
                    "{items} as subsets of {base}..{}",
                    base as usize + 2 * n_of(&self.item) + 1 - self.skip
                )
            }
            Form::Masks { .. } => format!("{items} as masks, the lowest bit first"),
            Form::Flips { .. } => "flips".into(),
            Form::DigitRun => "flips as a run of digits".into(),
            Form::Swaps => "swaps of the element removed for the element added".into(),
        }];
        if let Form::BitStrings { padded: true, .. } = self.layout.form {
            notes.push("dropped leading zeros are put back".into());
        }
        match self.layout.columns {
            Columns::All => {}
            Columns::BeforeRowNumber => notes.push("the last column holds row numbers".into()),
            Columns::AfterRowNumber => notes.push("the first column holds row numbers".into()),
            Columns::One { index, of } => {
                notes
                    .push(format!("the items are column {} of {of} columns of numbers", index + 1));
            }
        }
        notes
    }

    /// The verdict. Its first note names the form; `notes` are those on the text around it.
    pub fn finish(self, notes: Vec<String>) -> Result<Verdict> {
        let form = self.describe();
        let mut verdict = self.listing.finish()?;
        verdict.notes.splice(0..0, form.into_iter().chain(notes));
        Ok(verdict)
    }
}

fn wrong_count(line: u64, count: usize, due: usize, what: &str) -> Result<()> {
    refuse(line, format!("the item has {count} {what}, where the others have {due}"))
}
