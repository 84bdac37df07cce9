//! The context-free pieces of a query. The parser decides which of them are syntax.

use logos::Logos;

use crate::visible::is_disguised;

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(subpattern escape = r"\\(?s:.)")]
#[logos(subpattern first = r#"[^\s\u{FEFF}\u{200B}()（）:：=<>\\"“”„«+!\-]"#)]
#[logos(subpattern rest = r#"[^\s\u{FEFF}\u{200B}()（）:：=<>\\"“”„«]"#)]
pub(crate) enum Piece {
    #[regex(r"[\s\u{FEFF}\u{200B}]+")]
    Space,
    #[regex(r"((?&first)|(?&escape))((?&rest)|(?&escape))*\\?")]
    #[token("\\")]
    Word,
    #[regex("[(（]")]
    Open,
    #[regex("[)）]")]
    Close,
    #[regex("[:：=]")]
    Colon,
    #[regex("[<>]=?")]
    Comparison,
    #[regex("[\"“”„«]")]
    Quote,
    #[regex(r"[+!\-]")]
    Sign,
    End,
}

/// The piece that starts at `start`, and where it ends.
#[inline]
pub(crate) fn piece_at(text: &str, start: usize) -> (Piece, usize) {
    common_piece_at(text, start).unwrap_or_else(|| lex(text, start))
}

/// The ASCII fast path: tells the commonest pieces without a call of the full lexer.
#[inline]
pub(crate) fn common_piece_at(text: &str, start: usize) -> Option<(Piece, usize)> {
    let bytes = text.as_bytes();
    let piece = match bytes.get(start) {
        None => return Some((Piece::End, start)),
        Some(b' ') if bytes.get(start + 1).is_some_and(u8::is_ascii_graphic) => Piece::Space,
        Some(b'(') => Piece::Open,
        Some(b')') => Piece::Close,
        Some(b':') => Piece::Colon,
        Some(b'"') => Piece::Quote,
        Some(b'+' | b'-') => Piece::Sign,
        Some(_) => {
            let end = start
                + bytes[start..].iter().take_while(|&&b| ALPHANUMERIC[usize::from(b)]).count();
            let is_word = end > start && matches!(bytes.get(end), None | Some(b' ' | b')' | b':'));
            return is_word.then_some((Piece::Word, end));
        }
    };
    Some((piece, start + 1))
}

static ALPHANUMERIC: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], 0);
    while byte < table.len() {
        table[byte] = (byte as u8).is_ascii_alphanumeric();
        byte += 1;
    }
    table
};

#[inline(never)]
pub(crate) fn lex(text: &str, start: usize) -> (Piece, usize) {
    let mut lexer = Piece::lexer(text.get(start..).unwrap_or_default());
    match lexer.next() {
        Some(piece) => (piece.unwrap_or(Piece::Word), start + lexer.span().end),
        None => (Piece::End, start),
    }
}

/// Whether `c` separates terms.
#[inline]
pub fn is_space(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{FEFF}' | '\u{200B}')
}

/// Whether `c` is part of the operator after a key.
#[inline]
pub fn is_key_operator(c: char) -> bool {
    matches!(c, ':' | '：' | '=' | '<' | '>')
}

/// Whether `c` opens or closes a phrase.
pub fn is_quote(c: char) -> bool {
    matches!(c, '"' | '“' | '”' | '„' | '«' | '»')
}

/// Whether a backslash before `c` makes it text, rather than being text itself.
pub fn is_escapable(c: char) -> bool {
    is_space(c)
        || is_key_operator(c)
        || is_quote(c)
        || "\\()（）+-!*?~^[]{}״".contains(c)
        || is_disguised(c)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_predicates_agree_with_the_lexer_on_every_character() {
        for c in char::MIN..=char::MAX {
            let (piece, end) = piece_at(c.encode_utf8(&mut [0; 4]), 0);
            assert_eq!(end, c.len_utf8());
            for text in [format!("{c}a"), format!("a{c}a")] {
                assert_eq!(piece_at(&text, 0), lex(&text, 0));
            }
            assert_eq!(piece == Piece::Space, is_space(c), "{c:?}");
            assert_eq!(matches!(piece, Piece::Colon | Piece::Comparison), is_key_operator(c));
            assert!(piece == Piece::Word || is_escapable(c), "{c:?}");
        }
    }
}
