//! The word rules: pure functions that tell punctuation from syntax by the text around it.

use std::ops::Range;

use crate::lexer::{Piece, is_key_operator, is_space, piece_at};

/// What stands before a place in the text, as far as a sign there depends on it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Behind {
    /// A term may start here, for no other term touches this place.
    open: bool,
    /// The last character before any space is a key's operator.
    operator: bool,
    /// The last character before any space is a comma.
    comma: bool,
}

impl Behind {
    pub(crate) fn at(text: &str, offset: usize) -> Behind {
        let last = text[..offset].trim_end_matches(is_space).chars().next_back();

        Behind {
            open: is_open(text, offset),
            operator: last.is_some_and(is_key_operator),
            comma: last == Some(','),
        }
    }
}

fn is_open(text: &str, offset: usize) -> bool {
    let opens = |c| is_space(c) || is_key_operator(c) || matches!(c, '(' | '（' | '+' | '-' | '!');
    text[..offset].chars().next_back().is_none_or(opens)
}

/// Whether the `+`, `-` or `!` at `start` is an operator.
pub(crate) fn sign_is_operator(text: &str, start: usize, expects_term: bool) -> bool {
    let sign = text.as_bytes()[start];
    if sign == b'+' && text.as_bytes().get(start + 1).is_some_and(u8::is_ascii_alphanumeric) {
        return is_open(text, start);
    }
    let rest = &text[start + 1..];
    let operand = start + 1 + rest.bytes().take_while(|&b| b == b'!').count();
    match piece_at(text, operand) {
        _ if !is_open(text, start) => false,
        (Piece::Open | Piece::Quote, _) => true,
        (Piece::Space | Piece::Close | Piece::End, _) => {
            sign == b'!'
                && operand == start + 1
                && (expects_term || Behind::at(text, start).operator)
        }
        (Piece::Word, end) => {
            let word = &text[operand..word_end(text, end, false)];
            let minus_is_text = || {
                let number = word.starts_with(|c: char| c.is_ascii_digit());
                let dashed = word.trim_end_matches([',', '.', ';']).strip_suffix('-');
                number
                    && matches!(
                        Behind::at(text, start),
                        Behind { comma: true, .. } | Behind { operator: true, .. }
                    )
                    || dashed.is_some_and(|inside| !ends_in_escape(inside))
            };
            word.contains(char::is_alphanumeric) && !(sign == b'-' && minus_is_text())
        }
        (Piece::Sign, end) => sign == b'!' && text[end..].starts_with(char::is_alphanumeric),
        (Piece::Colon | Piece::Comparison, _) => false,
    }
}

/// Where the word that has reached `end` stops. A key stops at an operator; a value does not.
pub(crate) fn word_end(text: &str, mut end: usize, through_operators: bool) -> usize {
    loop {
        match piece_at(text, end) {
            (Piece::Quote, next) if opens_after_punctuation(text, end..next) => return end,
            (Piece::Word | Piece::Sign | Piece::Quote, next) => end = next,
            (Piece::Colon | Piece::Comparison, next) if through_operators => end = next,
            _ => return end,
        }
    }
}

/// Whether the quote in `berg,"peat bog"` or `["peat bog"]` starts a term, though it touches a word.
fn opens_after_punctuation(text: &str, quote: Range<usize>) -> bool {
    let (before, after) = (&text[..quote.start], &text[quote.end..]);
    // `["2014-06-15 09:00" TO *]` is a range.
    before.ends_with([',', ';', '+', '|']) && after.starts_with(char::is_alphanumeric)
        || before.ends_with('[') && after.starts_with(char::is_alphabetic)
}

/// The end of the operator at `start`, where one follows a key: `:`, `=`, a comparison, `!=` or `:!=`.
#[inline]
pub(crate) fn key_operator_end(text: &str, start: usize) -> usize {
    match text.as_bytes()[start..] {
        [b'!', b'=', ..] => start + 2,
        [b':', b'!', b'=', ..] => start + 3,
        _ => piece_at(text, start).1,
    }
}

/// The end of the white space that starts at `start`.
#[inline]
pub(crate) fn space_end(text: &str, start: usize) -> usize {
    let mut end = start;
    loop {
        match text.as_bytes().get(end) {
            Some(b' ') => end += 1,
            None | Some(b'!'..=b'~') => return end,
            Some(_) => return other_space_end(text, end),
        }
    }
}

#[inline(never)]
fn other_space_end(text: &str, start: usize) -> usize {
    text.len() - text[start..].trim_start_matches(is_space).len()
}

/// The marks round a phrase, which decide what closes it.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Marks {
    /// `"a b"`, `“a b”` or `„a b“`
    Quotes,
    /// `«a b»`
    Guillemets,
    /// `»a b«` or `»a b»`, which must touch their words.
    Inward,
    /// `״a b״`. Inside a word, the mark is a Hebrew abbreviation's.
    Gershayim,
}

impl Marks {
    /// The marks of a phrase that opens with the first character of `rest`.
    pub(crate) fn at(rest: &str) -> Marks {
        match rest.chars().next() {
            Some('«') => Marks::Guillemets,
            Some('»') => Marks::Inward,
            Some('״') => Marks::Gershayim,
            _ => Marks::Quotes,
        }
    }

    /// Whether the opening mark is text unless something closes it, as in `Home »Books`.
    pub(crate) fn may_be_text(self) -> bool {
        matches!(self, Marks::Inward | Marks::Gershayim)
    }
}

/// The end of the phrase whose inside starts at `start`, if a mark closes it.
pub(crate) fn phrase_end(text: &str, start: usize, marks: Marks) -> Option<usize> {
    let mut at = start;
    loop {
        // These bytes start a backslash or one of the closing marks.
        at += text
            .as_bytes()
            .get(at..)?
            .iter()
            .position(|b| matches!(b, b'\\' | b'"' | 0xC2 | 0xD7 | 0xE2))?;
        let c = text[at..].chars().next()?;
        let end = at + c.len_utf8();
        let closes = match marks {
            Marks::Quotes => matches!(c, '"' | '“' | '”'),
            Marks::Guillemets => c == '»',
            Marks::Inward => matches!(c, '«' | '»') && !text[..at].ends_with(is_space),
            Marks::Gershayim => c == '״' && !text[end..].starts_with(char::is_alphanumeric),
        };
        if closes {
            return Some(end);
        }
        at += if c == '\\' { 2 } else { 1 };
    }
}

/// Whether `text` ends in a backslash that would escape what follows it.
pub fn ends_in_escape(text: &str) -> bool {
    text.bytes().rev().take_while(|&b| b == b'\\').count() % 2 == 1
}

/// Where the `~` and `^` suffixes at the end of `word` start: its length, if it has none.
#[inline]
pub fn suffix_start(word: &str) -> usize {
    if !word.bytes().next_back().is_some_and(may_end_a_suffix) {
        return word.len();
    }
    let Some(last) = last_suffix(word) else { return word.len() };
    let other = last_suffix(&word[..last]);
    other.filter(|&first| word.as_bytes()[first] != word.as_bytes()[last]).unwrap_or(last)
}

#[inline]
pub(crate) fn may_end_a_suffix(byte: u8) -> bool {
    matches!(byte, b'0'..=b'9' | b'~')
}

fn last_suffix(word: &str) -> Option<usize> {
    let head = word.trim_end_matches(|c: char| c.is_ascii_digit() || c == '.');
    let number = &word[head.len()..];
    let term = head.strip_suffix(['~', '^'])?;
    let valid = match number.split_once('.') {
        Some((_, fraction)) => !fraction.is_empty() && !fraction.contains('.'),
        None => !number.is_empty() || head.ends_with('~'),
    };
    (valid && !ends_in_escape(term)).then_some(term.len())
}

/// As much of `[low TO high]` as stands at one place.
#[derive(Debug, Default)]
pub struct RangeScan {
    /// The opening bracket, the low end, `TO`, the high end and the closing bracket.
    pub parts: [Range<usize>; 5],
    /// How many of the parts are there.
    pub found: usize,
}

/// Scans the range that starts at `start`, as far as it goes.
pub fn scan_range(text: &str, start: usize) -> RangeScan {
    let mut scan = RangeScan::default();
    let mut at = start;
    for (index, part) in scan.parts.iter_mut().enumerate() {
        let rest = &text[at..];
        let word =
            || rest.find(|c| is_space(c) || "[]{}()（）\\".contains(c)).unwrap_or(rest.len());
        let length = match index {
            0 => usize::from(rest.starts_with(['[', '{'])),
            2 => Some(word()).filter(|&n| rest[..n].eq_ignore_ascii_case("to")).unwrap_or(0),
            4 => usize::from(rest.starts_with([']', '}'])),
            _ => word(),
        };
        if length == 0 {
            break;
        }
        *part = at..at + length;
        scan.found += 1;
        at = space_end(text, at + length);
    }
    scan
}
