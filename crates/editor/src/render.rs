//! Writes a highlighted query for a terminal or a web page. The user's text stays text.

use querybox_syntax::Tag;

use crate::Highlight;

/// The query with ANSI colours. Control characters are shown as pictures of themselves.
pub fn ansi(text: &str, highlights: &[Highlight]) -> String {
    let mut out = String::new();
    for (piece, tag) in pieces(text, highlights) {
        let colour = match tag {
            Some(Tag::Phrase) => "32",
            Some(Tag::Wildcard | Tag::Suffix) => "33",
            Some(Tag::Key | Tag::KeyOperator | Tag::Alias) => "1;36",
            Some(Tag::Value) => "36",
            Some(Tag::Operator) => "1;35",
            Some(Tag::Bracket) => "1",
            Some(Tag::Error) => "1;31",
            _ => "",
        };
        let (on, off) = if colour.is_empty() { ("", "") } else { ("\x1b[", "\x1b[0m") };
        out.extend([on, colour, if on.is_empty() { "" } else { "m" }, &printable(piece), off]);
    }
    out
}

/// The query with each highlight in a `<span class="qb-TAG">`.
pub fn html(text: &str, highlights: &[Highlight]) -> String {
    let mut out = String::new();
    for (piece, tag) in pieces(text, highlights) {
        out.extend(tag.into_iter().flat_map(|tag| ["<span class=\"qb-", tag.name(), "\">"]));
        escape(piece, &mut out);
        out.extend(tag.map(|_| "</span>"));
    }
    out
}

/// Writes `text` as it must stand in HTML, between tags or in a quoted attribute.
pub fn escape(text: &str, out: &mut String) {
    // Each character that changes is ASCII, or a control character whose first byte is C2.
    let may_change =
        |byte: u8| matches!(byte, ..b' ' | b'&' | b'<' | b'>' | b'"' | b'\'' | 0x7F | 0xC2);
    let mut rest = text;
    while let Some(at) = rest.bytes().position(may_change) {
        out.push_str(&rest[..at]);
        let mut chars = rest[at..].chars();
        match chars.next().unwrap_or_default() {
            '&' => out.push_str("&amp;"),
            '<' => out.push_str("&lt;"),
            '>' => out.push_str("&gt;"),
            '"' => out.push_str("&quot;"),
            '\'' => out.push_str("&#39;"),
            c if c.is_control() && !c.is_whitespace() => out.push(picture(c)),
            c => out.push(c),
        }
        rest = chars.as_str();
    }
    out.push_str(rest);
}

/// `text` on one line, with nothing in it that a terminal would obey.
pub fn printable(text: &str) -> String {
    let visible = |c: char| match c {
        '\t' | '\n' | '\r' | '\u{85}' | '\u{2028}' | '\u{2029}' => ' ',
        c if reorders(c) => char::REPLACEMENT_CHARACTER,
        c if c.is_control() => picture(c),
        c => c,
    };
    text.chars().map(visible).collect()
}

/// Whether `c` reorders the text after it, which may not be the user's.
pub fn reorders(c: char) -> bool {
    matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

fn picture(control: char) -> char {
    let picture = char::from_u32(0x2400 + u32::from(control));
    picture.filter(|_| control < ' ').unwrap_or(char::REPLACEMENT_CHARACTER)
}

/// All of `text` in order, with the tag of each highlighted piece.
fn pieces<'t>(
    text: &'t str,
    highlights: &[Highlight],
) -> impl Iterator<Item = (&'t str, Option<Tag>)> {
    let starts = [0].into_iter().chain(highlights.iter().map(|highlight| highlight.range.end));
    let spans = highlights
        .iter()
        .map(|highlight| (highlight.range.clone(), Some(highlight.tag)))
        .chain([(text.len()..text.len(), None)]);
    let pieces = starts
        .zip(spans)
        .flat_map(|(gap, (range, tag))| [(&text[gap..range.start], None), (&text[range], tag)]);
    pieces.filter(|(piece, _)| !piece.is_empty())
}
