//! Whole numbers, in the spellings that programs and spreadsheets give them.

/// The value of a cell that is too large, or is no whole number.
pub const NO_VALUE: u64 = u64::MAX;
/// A vertex at n = 1 has so many bits.
pub const MIN_BITS: usize = 3;

/// The value of ASCII digits.
pub fn value(digits: &[u8]) -> u64 {
    let append = |value: u64, &digit: &u8| {
        value.checked_mul(10)?.checked_add(char::from(digit).to_digit(10)?.into())
    };
    digits.iter().try_fold(0, append).unwrap_or(NO_VALUE)
}

/// The value of each digit.
pub fn digits(text: &[u8]) -> impl Iterator<Item = u64> + Clone {
    text.iter().map(|digit| u64::from(digit.wrapping_sub(b'0')))
}

pub fn little_endian(bytes: &[u8]) -> u64 {
    bytes.iter().rfold(0, |value, &byte| value << 8 | u64::from(byte))
}

pub fn is_bits(text: &[u8]) -> bool {
    // With no early exit this is vectorised.
    text.iter().fold(0, |stray, digit| stray | (digit ^ b'0')) <= 1
}

pub fn is_bit_string(text: &[u8]) -> bool {
    text.len() >= MIN_BITS && is_bits(text)
}

pub fn is_digits(text: &[u8]) -> bool {
    // With no early exit this is vectorised.
    !text.is_empty() && text.iter().fold(true, |all, byte| all & byte.is_ascii_digit())
}

/// The digits of a whole number such as `7.0`, `1.011E+03`, `0b0110`, `0x2f`, `3L` or `True`.
pub fn respell(word: &[u8]) -> Option<Vec<u8>> {
    match word {
        b"True" | b"TRUE" | b"true" | b"np.True_" => Some(b"1".to_vec()),
        b"False" | b"FALSE" | b"false" | b"np.False_" => Some(b"0".to_vec()),
        [b'0', b'x' | b'X', hex @ ..] => {
            let value = u64::from_str_radix(str::from_utf8(hex).ok()?, 16).ok()?;
            Some(value.to_string().into_bytes())
        }
        [b'0', b'b', bits @ ..] if is_bits(bits) && !bits.is_empty() => Some(bits.to_vec()),
        _ => whole_decimal(str::from_utf8(word.strip_suffix(b"L").unwrap_or(word)).ok()?),
    }
}

fn whole_decimal(word: &str) -> Option<Vec<u8>> {
    let (mantissa, exponent) = word.split_once(['e', 'E']).unwrap_or((word, "+0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    // `10e011` is more likely a slip of the hand than an exponent.
    if whole.is_empty() || (exponent.starts_with('0') && !mantissa.contains('.')) {
        return None;
    }
    let length = whole.len() + usize::from(exponent.parse::<u8>().ok()?);
    let mut digits = [whole.as_bytes(), fraction.as_bytes()].concat();
    let has_fraction = digits.iter().skip(length).any(|&digit| digit != b'0');
    digits.resize(length, b'0');
    (!has_fraction && is_digits(&digits)).then_some(digits)
}

/// Whether a word that is no whole number stands in the place of one, as `1O01`, `-3` or `NaN`.
pub fn is_slip(word: &[u8]) -> bool {
    const MISSING: [&str; 6] = ["n/a", "na", "null", "none", "...", "…"];
    /// A number with more wrong characters than this is a word.
    const MAX_TYPOS: usize = 2;
    const DATE_FIELDS: usize = 3;
    let word = String::from_utf8_lossy(word);
    let digits = word.matches(char::is_numeric).count();
    let others = word.chars().count() - digits;
    let is_date = word.matches(['-', '/', '.']).count() >= 2 && digits >= DATE_FIELDS;
    let is_name = word.starts_with(char::is_alphabetic) && digits < MIN_BITS;
    let is_mistyped = digits > 0 && others <= MAX_TYPOS && !is_date && !is_name;
    let is_missing = word.starts_with('#') || MISSING.contains(&&*word.to_lowercase());
    is_mistyped || is_missing || word.parse::<f64>().is_ok()
}

/// Bits that a spreadsheet took for a number and wrote in thousands, as `"10,011"`.
#[derive(Debug, PartialEq, Eq)]
pub struct GroupedBits {
    pub bits: Vec<u8>,
    /// The bytes that they take, with their quotes.
    pub length: usize,
}

/// The quoted cell at the head of `text`, if it is grouped bits that end within `reach` bytes.
pub fn grouped_bits(text: &[u8], reach: usize) -> Option<GroupedBits> {
    const GROUP: usize = 3;
    if !text.starts_with(b"\"1") {
        return None;
    }
    let end = text.iter().take(reach).skip(1).position(|&byte| byte == b'"')? + 1;
    let groups = Vec::from_iter(text[1..end].split(|byte| b", .".contains(byte)));
    let (first, rest) = groups.split_first()?;
    let is_grouped = first.len() <= GROUP && rest.iter().all(|group| group.len() == GROUP);
    let bits = groups.concat();
    (is_grouped && !rest.is_empty() && is_bits(&bits))
        .then_some(GroupedBits { bits, length: end + 1 })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn whole_numbers_are_respelt() {
        for (word, digits) in
            [("7.0", "7"), ("1.011E+03", "1011"), ("0b0110", "0110"), ("0x2f", "47"), ("3L", "3")]
        {
            assert_eq!(respell(word.as_bytes()), Some(digits.into()));
        }
        for word in ["7.5", "10e011", "0b", ".0", "-3"] {
            assert_eq!(respell(word.as_bytes()), None, "{word}");
        }
    }

    #[test]
    fn a_slip_is_neither_a_name_nor_a_date() {
        assert!(["1O01", "-3", "NaN", "#REF!", "null"].iter().all(|it| is_slip(it.as_bytes())));
        assert!(!["x0", "V12", "2024-05-01", "step"].iter().any(|it| is_slip(it.as_bytes())));
    }

    #[test]
    fn only_bits_are_grouped_in_thousands() {
        let bits = GroupedBits { bits: b"10011".to_vec(), length: 8 };
        assert_eq!(grouped_bits(b"\"10,011\",3", 99), Some(bits));
        assert_eq!(grouped_bits(b"\"1,4,5\"", 99), None);
    }
}
