//! Years as people write them: `1990s`, `199*` and `1914-18`.

/// The first and last year of `1990s`, `1990's`, `199*`, `199?` or `19??`.
pub(super) fn span(text: &str) -> Option<[String; 2]> {
    let (digits, rest) = text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
    let known = match (digits.len(), rest) {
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
    Some((if year < from { year + unit } else { year }).to_string())
}
