//! Years as people write them: `1990s`, `199*` and `1914-18`.

use querybox_meaning::FieldType;

/// A short end lies in the next century only if the range is then at most this many years long.
const LONGEST_OVER_A_CENTURY: u32 = 25;

/// The first and last year of `1990s`, `1990's`, `1900-talet`, `199*`, `199?` or `19??`.
pub(super) fn span(text: &str, field_type: FieldType) -> Option<[String; 2]> {
    if !matches!(field_type, FieldType::Integer | FieldType::Date) {
        return None;
    }
    let (digits, rest) = text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
    let known = match (digits.len(), rest) {
        (4, "-talet") if digits.ends_with("00") => &digits[..2],
        (4, "s" | "S" | "'s" | "’s" | "'S" | "-talet" | "er") => digits.strip_suffix('0')?,
        (2 | 3, "*") | (3, "?") | (2, "??") => digits,
        _ => return None,
    };
    Some(["0", "9"].map(|digit| [known, &digit.repeat(4 - known.len())].concat()))
}

/// The whole year that `18` stands for after `1914`. After `1998`, `02` is in the next century.
pub(super) fn completed(low: &str, high: &str) -> Option<String> {
    let number =
        |text: &str| text.parse::<u32>().ok().filter(|_| text.bytes().all(|b| b.is_ascii_digit()));
    let (from, last_digits) =
        (number(low).filter(|_| low.len() == 4)?, number(high).filter(|_| high.len() <= 2)?);
    let unit = 10_u32.pow(high.len() as u32);
    let year = from - from % unit + last_digits;
    let year = if year < from {
        Some(year + unit).filter(|year| year - from <= LONGEST_OVER_A_CENTURY)?
    } else {
        year
    };
    Some(year.to_string())
}
