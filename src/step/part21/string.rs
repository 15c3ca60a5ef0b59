//! Strings and their escapes.

use std::fmt::Write;

use memchr::{memchr, memmem};

/// The offset of the quote that ends the string whose content starts at `start`.
pub(super) fn end(text: &[u8], start: usize) -> Option<usize> {
    let ends_value = |at: usize| {
        matches!(text[at..].trim_ascii_start(), [] | [b',' | b')', ..] | [b'/', b'*', ..])
    };
    let (mut at, mut searched) = (start, start);
    loop {
        let quote = at + memchr(b'\'', &text[at..])?;
        let is_doubled = text.get(quote + 1) == Some(&b'\'');
        at = quote + 1;
        if is_doubled {
            // After `\S\` one quote stands for itself, so the second may be the end.
            if text[start..quote].ends_with(br"\S\") && ends_value(quote + 2) {
                return Some(quote + 1);
            }
            at += 1;
        } else if ends_value(at) || memmem::find(&text[searched..quote], b");").is_some() {
            return Some(quote);
        } else {
            // Some systems do not double an apostrophe. Past the end of an entity, a lost quote is likelier.
            searched = quote;
        }
    }
}

/// The characters that the content of a string stands for. Raw bytes are UTF-8 or else Latin-1, and a backslash that
/// starts no escape is itself.
pub(super) fn decode(raw: &[u8]) -> String {
    let raw = match str::from_utf8(raw) {
        Ok(text) => text.to_owned(),
        Err(_) => raw.iter().copied().map(char::from).collect(),
    };
    let (mut text, mut rest, mut page) = (String::new(), raw.as_str(), 'A');
    while let Some(first) = rest.chars().next() {
        rest = escape(rest, &mut page, &mut text).unwrap_or_else(|| {
            text.push(first);
            &rest[first.len_utf8()..]
        });
    }
    text
}

/// Appends what the escape at the start of `raw` stands for, and gives what follows it.
fn escape<'a>(raw: &'a str, page: &mut char, text: &mut String) -> Option<&'a str> {
    let hex = |digits: &[u8]| u32::from_str_radix(str::from_utf8(digits).ok()?, 16).ok();
    let (character, length) = match *raw.as_bytes() {
        [b'\'', b'\'', ..] => ('\'', 2),
        [b'\\', b'\\', ..] => ('\\', 2),
        [b'\\', b'S', b'\\', b'\'', b'\'', ..] => (upper_half(*page, b'\''), 5),
        [b'\\', b'S', b'\\', low @ b' '..=b'~', ..] => (upper_half(*page, low), 4),
        [b'\\', b'X', b'\\', high, low, ..] => (char::from_u32(hex(&[high, low])?)?, 5),
        [b'\\', b'P', letter @ b'A'..=b'I', b'\\', ..] => {
            *page = letter.into();
            return Some(&raw[4..]);
        }
        [b'\\', b'X', bytes @ (b'2' | b'4'), b'\\', ..] => {
            let (digits, rest) = raw[4..].split_at(raw[4..].find('\\')?);
            let rest = rest.strip_prefix(r"\X0\")?;
            let units = digits.as_bytes().chunks(2 * usize::from(bytes - b'0')).map(hex);
            *text += &from_code_units(units.collect::<Option<Vec<_>>>()?);
            return Some(rest);
        }
        _ => return None,
    };
    text.push(character);
    Some(&raw[length..])
}

/// The character at 128 more than `low` in a part of ISO 8859. Latin-1 and the letters of Cyrillic and Greek are
/// known; in the other parts it is the replacement character.
fn upper_half(page: char, low: u8) -> char {
    let code = u32::from(low) + 0x80;
    let shift = match (page, code) {
        ('A', _) => Some(0),
        ('E', 0xA1..=0xAC | 0xAE..=0xEF | 0xF1..=0xFC | 0xFE) => Some(0x360),
        ('G', 0xBE..=0xFE) => Some(0x2D0),
        _ => None,
    };
    shift.and_then(|shift| char::from_u32(code + shift)).unwrap_or(char::REPLACEMENT_CHARACTER)
}

/// The text of UTF-16 or UTF-32 code units.
pub(super) fn from_code_units(units: impl IntoIterator<Item = u32>) -> String {
    let mut narrow = Vec::new();
    for unit in units {
        match u16::try_from(unit) {
            Ok(unit) => narrow.push(unit),
            Err(_) => {
                let wide = char::from_u32(unit).unwrap_or(char::REPLACEMENT_CHARACTER);
                narrow.extend_from_slice(wide.encode_utf16(&mut [0; 2]));
            }
        }
    }
    String::from_utf16_lossy(&narrow)
}

/// The content of a string that stands for `text`, in printable ASCII.
pub(super) fn encode(text: &str) -> String {
    let escaped_bytes = |character: char| match character {
        ' '..='~' => 0,
        '\0'..='\u{FFFF}' => 2,
        _ => 4,
    };
    let characters: Vec<char> = text.chars().collect();
    let mut raw = String::new();
    for run in characters.chunk_by(|&a, &b| escaped_bytes(a) == escaped_bytes(b)) {
        let bytes = escaped_bytes(run[0]);
        if bytes == 0 {
            raw += &String::from_iter(run).replace('\\', r"\\").replace('\'', "''");
            continue;
        }
        _ = write!(raw, r"\X{bytes}\");
        for &character in run {
            _ = write!(raw, "{:01$X}", u32::from(character), 2 * bytes);
        }
        raw += r"\X0\";
    }
    raw
}
