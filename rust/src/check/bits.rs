//! Combinations as bytes, as masks and as users wrote them; the sizes that go with an n.

/// The largest n whose combinations fit a mask.
pub const MASK_N: usize = 31;

pub fn n_of(combination: &[u8]) -> usize {
    combination.len() / 2 - 1
}

pub fn weight(bits: &[u8]) -> usize {
    bits.chunks(255).map(|piece| usize::from(piece.iter().sum::<u8>())).sum()
}

pub fn to_mask(bits: &[u8]) -> u64 {
    bits.iter().rfold(0, |mask, &bit| mask << 1 | u64::from(bit))
}

pub fn from_mask(mask: u64, bits: &mut [u8]) {
    bits.iter_mut().zip(0..).for_each(|(bit, position)| *bit = (mask >> position & 1) as u8);
}

pub fn to_text(bits: &[u8]) -> String {
    bits.iter().map(|&bit| char::from(b'0' + bit)).collect()
}

/// The combination that these bits are, or whose vertex they are, if their weight is right.
pub fn to_combination(bits: &[u8]) -> Option<Vec<u8>> {
    let missing = bits.len().div_ceil(2).checked_sub(weight(bits))?;
    match (bits.len() % 2, missing) {
        _ if bits.len() < 3 => None,
        (0, 0) => Some(bits.to_vec()),
        (1, 0 | 1) => Some([&[missing as u8], bits].concat()),
        _ => None,
    }
}

/// The flip that leads from one combination to the other, if there is one.
pub fn flip_between(from: &[u8], to: &[u8]) -> Option<u32> {
    // Whole pieces compare faster than their bytes.
    let pieces = from.get(1..)?.as_chunks::<8>().0.iter().zip(to[1..].as_chunks().0);
    let flip = 1 + 8 * pieces.take_while(|(a, b)| a == b).count();
    let flip = (flip..from.len()).find(|&at| from[at] != to[at])?;
    (from[0] != to[0] && from[flip + 1..] == to[flip + 1..]).then_some(flip as u32)
}

/// σ^places of a combination's vertex.
pub fn rotated(combination: &[u8], places: usize) -> Vec<u8> {
    let mut turned = combination.to_vec();
    turned[1..].rotate_right(places);
    turned
}

/// C(2n+2, n+1), or `u64::MAX` where that is less.
pub fn cycle_size(n: usize) -> u64 {
    if n > MASK_N { u64::MAX } else { num_integer::binomial(2 * n as u64 + 2, n as u64 + 1) }
}

/// 2·C_n, or a number beyond the reach of any listing.
pub fn block_size(n: usize) -> u64 {
    cycle_size(n) / (2 * n as u64 + 1)
}

/// How the listing writes its items, so that messages can do the same.
#[derive(Clone, Copy, Debug, Default)]
pub struct Style {
    /// Position 0 is left out.
    pub vertices: bool,
    /// Position 0 is written last.
    pub mirrored: bool,
    /// Items are sets, and this is the name of their lowest element.
    pub sets_from: Option<u64>,
}

impl Style {
    pub fn show(self, combination: &[u8]) -> String {
        let mut bits = combination[usize::from(self.vertices)..].to_vec();
        if self.mirrored {
            bits.reverse();
        }
        let Some(base) = self.sets_from else { return shorten(&to_text(&bits)) };
        let elements = (base..).zip(bits).filter(|&(_, bit)| bit == 1);
        let names: Vec<_> = elements.map(|(name, _)| name.to_string()).collect();
        shorten(&format!("{{{}}}", names.join(", ")))
    }
}

/// The text without its middle, if it is too long for a message.
pub fn shorten(text: &str) -> String {
    match (text.char_indices().nth(30), text.char_indices().nth_back(29), text.chars().nth(100)) {
        (Some((from, _)), Some((to, _)), Some(_)) => format!("{}...{}", &text[..from], &text[to..]),
        _ => text.to_owned(),
    }
}
