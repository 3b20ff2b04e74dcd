//! Whole numbers, in the spellings that programs and spreadsheets give them.

/// The value of ASCII digits; `u64::MAX` where that is less, and for other text.
pub fn value(digits: &[u8]) -> u64 {
    let next = |at: u64, &it| at.checked_mul(10)?.checked_add(char::from(it).to_digit(10)?.into());
    digits.iter().try_fold(0, next).unwrap_or(u64::MAX)
}

pub fn little_endian(bytes: &[u8]) -> u64 {
    bytes.iter().rfold(0, |value, &byte| value << 8 | u64::from(byte))
}

pub fn is_bits(digits: &[u8]) -> bool {
    digits.iter().fold(0, |stray, digit| stray | (digit ^ b'0')) <= 1
}

pub fn is_bit_string(text: &[u8]) -> bool {
    text.len() >= 3 && is_bits(text)
}

pub fn is_digits(text: &[u8]) -> bool {
    // With no early exit this is vectorised.
    text.iter().fold(true, |all, byte| all & byte.is_ascii_digit())
}

/// The digits of a whole number such as `7.0`, `1.011E+03`, `0b0110`, `0x2f`, `3L` or `True`.
pub fn respell(word: &[u8]) -> Option<Vec<u8>> {
    let hex = |hex| u64::from_str_radix(str::from_utf8(hex).ok()?, 16).ok();
    let word = match word {
        b"True" | b"TRUE" | b"true" | b"np.True_" => "1",
        b"False" | b"FALSE" | b"false" | b"np.False_" => "0",
        [b'0', b'x' | b'X', digits @ ..] => return Some(hex(digits)?.to_string().into_bytes()),
        [b'0', b'b', bits @ ..] if is_bits(bits) => str::from_utf8(bits).ok()?,
        _ => str::from_utf8(word.strip_suffix(b"L").unwrap_or(word)).ok()?,
    };
    let (mantissa, exponent) = word.split_once(['e', 'E']).unwrap_or((word, "+0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    // `10e011` is more likely a slip of the hand.
    let is_marked = !exponent.starts_with('0') || mantissa.contains('.');
    let exponent: u8 = exponent.parse().ok().filter(|_| is_marked)?;
    let mut digits = [whole.as_bytes(), fraction.as_bytes()].concat();
    let length = whole.len() + usize::from(exponent);
    let is_whole = digits.iter().skip(length).all(|&digit| digit == b'0');
    digits.resize(length, b'0');
    (is_whole && !whole.is_empty() && is_digits(&digits)).then_some(digits)
}

/// Whether a word that is no whole number stands in the place of one, as `1O01`, `-3` or `NaN`.
pub fn is_slip(word: &[u8]) -> bool {
    const MISSING: [&str; 6] = ["n/a", "na", "null", "none", "...", "…"];
    let word = String::from_utf8_lossy(word);
    let digits = word.matches(char::is_numeric).count();
    let is_date = word.matches(['-', '/', '.']).count() >= 2 && digits >= 3 && word.len() >= 5;
    let is_name = word.starts_with(char::is_alphabetic) && digits < 3;
    let is_numeric = digits > 0 && word.chars().count() - digits <= 2 && !is_date && !is_name;
    let is_missing = word.starts_with('#') || MISSING.contains(&&*word.to_lowercase());
    is_numeric || is_missing || word.parse::<f64>().is_ok()
}

/// The bits, and the length, of a quoted cell such as `"10,011"` at the head of `text`.
pub fn grouped_bits(text: &[u8]) -> Option<(Vec<u8>, usize)> {
    let length = text.strip_prefix(b"\"1")?.iter().take(100).position(|&byte| byte == b'"')? + 1;
    let groups = Vec::from_iter(text[1..=length].split(|byte| b", .".contains(byte)));
    let (digits, rest) = (groups.concat(), groups.get(1..).filter(|rest| !rest.is_empty())?);
    let is_grouped = groups[0].len() <= 3 && rest.iter().all(|group| group.len() == 3);
    (is_grouped && is_bits(&digits)).then_some((digits, length + 2))
}
