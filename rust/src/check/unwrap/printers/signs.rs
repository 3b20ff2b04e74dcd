//! Other signs for digits and brackets.

use crate::check::tally::commonest;

pub const TYPOGRAPHIC: &[&str] =
    &["０", "１", "２", "３", "４", "５", "６", "７", "８", "９", "₀", "₁", "⎡", "⎢", "∅"];

/// Full-width digits, subscripts as in `x₀`, the pieces of tall brackets, and the empty set.
pub fn typographic(text: &str) -> String {
    let digit = |sign: char, zero: char| char::from(b'0' + (sign as u32 - zero as u32) as u8);
    let plain = text.chars().map(|sign| match sign {
        '０'..='９' => digit(sign, '０'),
        '₀'..='₉' => digit(sign, '₀'),
        '⎡'..='⎦' => ' ',
        _ => sign,
    });
    String::from_iter(plain).replace('∅', "{}")
}

/// Bits as `1...11`, or as `1 . . . 1 1`. Only words of the commonest width are taken for bits.
pub fn dots_for_zeros(text: &str) -> String {
    // A number has one point, and a sentence may end with a lone one now and then.
    const MIN_DOTS_IN_WORD: usize = 2;
    const MIN_WORDS: usize = 2;
    const MIN_LONE_DOTS: usize = 4;
    let is_in_word = |sign: char| sign.is_alphanumeric() || sign == '.' || sign == '_';
    let is_dotted = |word: &str| word.bytes().all(|byte| byte == b'.' || byte == b'1');
    let is_string = |word: &&str| {
        is_dotted(word) && word.contains('1') && word.matches('.').count() >= MIN_DOTS_IN_WORD
    };
    let strings = text.split(|sign| !is_in_word(sign)).filter(is_string);
    let lone_dots = text.split_whitespace().filter(|&word| word == ".");
    let widths = Vec::from_iter(strings.chain(lone_dots).map(str::len));
    let Some(width) = commonest(widths.iter().copied()) else { return text.into() };
    let count = widths.iter().filter(|&&other| other == width).count();
    if count < if width == 1 { MIN_LONE_DOTS } else { MIN_WORDS } {
        return text.into();
    }
    let mut plain = String::with_capacity(text.len());
    for piece in text.split_inclusive(|sign| !is_in_word(sign)) {
        let word = piece.trim_end_matches(|sign| !is_in_word(sign));
        if word.len() == width && is_dotted(word) {
            plain.push_str(&piece.replace('.', "0"));
        } else {
            plain.push_str(piece);
        }
    }
    plain
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn typographic_signs_become_plain() {
        assert_eq!(typographic("x₀ = ⎡１９⎤ ∅"), "x0 =  19  {}");
    }

    #[test]
    fn dots_are_zeros_only_in_words_of_bits() {
        assert_eq!(dots_for_zeros("1. 1..1\n2. .1.1\nv1.1"), "1. 1001\n2. 0101\nv1.1");
        assert_eq!(dots_for_zeros("1 . . 1\n. 1 . 1"), "1 0 0 1\n0 1 0 1");
        assert_eq!(dots_for_zeros("version 1.1.1 ."), "version 1.1.1 .");
    }
}
