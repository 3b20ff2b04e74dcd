//! The punctuation of listings.

/// What a piece of punctuation does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    Space,
    /// `"`, between two of which a delimiter makes no column.
    Quote,
    /// `'`, which is a quote in a list and an apostrophe in a sentence.
    Apostrophe,
    /// A comma or a tab.
    Delimiter,
    /// `;`, which divides cells, or the rows of a matrix in brackets.
    Semicolon,
    /// The upright of a drawn table, whose left edge makes no column.
    Bar,
    /// `:` or `=`.
    Colon,
    Open,
    Close,
    LineEnd,
}

/// The mark at the head of `text`, and its length in bytes.
#[inline]
pub fn mark(text: &[u8]) -> Option<(Mark, usize)> {
    Some(match text {
        [b'\r', b'\n', ..] => (Mark::LineEnd, 2),
        [b'\n' | b'\r', ..] => (Mark::LineEnd, 1),
        [b',' | b'\t' | b'&', ..] => (Mark::Delimiter, 1),
        [b';', ..] => (Mark::Semicolon, 1),
        [b'|', ..] => (Mark::Bar, 1),
        [b'"', ..] => (Mark::Quote, 1),
        [b'\'', ..] => (Mark::Apostrophe, 1),
        [b' ' | b'\\' | b'$' | b'*' | b'`', ..] => (Mark::Space, 1),
        // A vertical tab, a form feed, and the end of a DOS file.
        [0x0B | 0x0C | 0x1A, ..] => (Mark::Space, 1),
        [b'-' | b'=', b'>', ..] => (Mark::Space, 2),
        [b'<', b'-', b'>', ..] => (Mark::Space, 3),
        [b'<', b'-', ..] => (Mark::Colon, 2),
        [b':' | b'=', ..] => (Mark::Colon, 1),
        [b'(' | b'[' | b'{' | b'<', ..] => (Mark::Open, 1),
        [b')' | b']' | b'}' | b'>', ..] => (Mark::Close, 1),
        [0x80..=0xFF, ..] => return wide_mark(text),
        _ => return None,
    })
}

/// A mark beyond ASCII.
#[cold]
fn wide_mark(text: &[u8]) -> Option<(Mark, usize)> {
    let head = &text[..text.len().min(size_of::<char>())];
    let sign = head.utf8_chunks().next()?.valid().chars().next()?;
    let mark = match sign {
        '\u{85}' | '\u{2028}' | '\u{2029}' => Mark::LineEnd,
        '│' | '┃' | '┆' => Mark::Bar,
        '，' => Mark::Delimiter,
        '⟨' | '（' => Mark::Open,
        '⟩' | '）' => Mark::Close,
        // Spaces of all widths, and the byte-order mark.
        '\u{A0}' | '\u{2000}'..='\u{200B}' | '\u{202F}' | '\u{3000}' | '\u{FEFF}' => Mark::Space,
        // Quotes, the bullet, arrows and the lines of boxes.
        '‘'..='‟' | '•' | '\u{2180}'..='⇿' | '─'..='╿' => Mark::Space,
        _ => return None,
    };
    Some((mark, sign.len_utf8()))
}

/// Whether a comment begins here. `#` may also head a column, or begin a spreadsheet's error.
#[inline]
pub fn is_comment(text: &[u8]) -> bool {
    const OPENINGS: [&str; 5] = ["#", "%", "//", "/*", "```"];
    const CELLS: [&str; 9] =
        ["# |", "#,", "#DIV/0", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"];
    let begins_with = |marks: &[&str]| marks.iter().any(|mark| text.starts_with(mark.as_bytes()));
    matches!(text, [b'#' | b'%' | b'/' | b'`', ..])
        && begins_with(&OPENINGS)
        && !begins_with(&CELLS)
}

/// Whether a call by this name wraps one number, as `np.uint8(3)` does.
pub fn wraps_scalar(word: &[u8]) -> bool {
    let name = word.rsplit(|&byte| byte == b'.').next().unwrap_or(word).to_ascii_lowercase();
    let letters = name.split(|byte| byte.is_ascii_digit() || *byte == b'_').next();
    matches!(letters, Some(b"int" | b"uint" | b"integer" | b"float" | b"str" | b"bytes"))
}

/// Whether a word is only a bullet, or part of a line drawn across a table.
pub fn is_ornament(word: &[u8]) -> bool {
    word.iter().all(|byte| b"-+_~".contains(byte))
}
