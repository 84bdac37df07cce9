//! Classifies the next token by where it stands: the same characters may be syntax or text.

use crate::lexer::{Piece, common_piece_at, lex};
use crate::words::{Marks, ends_in_escape, phrase_end, sign_is_operator, space_end, word_end};
use crate::{Dialect, Kind};

/// Where a token stands, which decides what counts as syntax in it.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum LexMode {
    AfterTerm,
    BeforeTerm,
    /// Touching a `+`, `-` or `!`, so a keyword is no whole token.
    AfterSign,
    /// Touching a key's operator, so further operators are text.
    Value,
}

/// The next token, classified but not yet taken.
#[derive(Clone, Copy)]
pub(super) struct Token {
    /// `Missing` at the end of the text.
    pub(super) kind: Kind,
    pub(super) end: usize,
    pub(super) is_key: bool,
}

/// Looks ahead for the parser.
pub(super) struct Scanner<'p> {
    text: &'p str,
    pub(super) dialect: &'p Dialect,
    /// For each kind of [`Marks`], whether no closing one is left in the text.
    no_closer: [bool; 4],
}

impl<'p> Scanner<'p> {
    pub(super) fn new(text: &'p str, dialect: &'p Dialect) -> Self {
        Scanner { text, dialect, no_closer: [false; 4] }
    }

    /// Classifies the token at `start`, where no white space stands.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn peek(&mut self, start: usize, mode: LexMode) -> Token {
        let plain = |kind, end| Token { kind, end, is_key: false };
        let in_value = mode == LexMode::Value;
        let common = common_piece_at(self.text, start);
        // This comes before the lexer, which would read on to the end of `NOT"a"NOT"b"…` each time.
        if common.is_none()
            && matches!(mode, LexMode::AfterTerm | LexMode::BeforeTerm)
            && let Some((kind, length)) = self.dialect.keyword_before_quote(&self.text[start..])
        {
            return plain(kind, start + length);
        }
        let (piece, end) = common.unwrap_or_else(|| lex(self.text, start));
        let end = match piece {
            Piece::End | Piece::Space => return plain(Kind::Missing, start),
            Piece::Open => return plain(Kind::LeftParen, end),
            Piece::Close => return plain(Kind::RightParen, end),
            Piece::Colon | Piece::Comparison => {
                return plain(Kind::Word, word_end(self.text, end, true));
            }
            Piece::Quote => {
                let Some(end) = self.phrase_end(start, end) else {
                    return plain(Kind::UnclosedQuote, end);
                };
                return self.phrase(end, in_value);
            }
            Piece::Word
                if common.is_none()
                    && let Some(end) = self.other_phrase_end(start) =>
            {
                return self.phrase(end, in_value);
            }
            Piece::Sign if sign_is_operator(self.text, start, mode != LexMode::AfterTerm) => {
                let plus = self.text.as_bytes()[start] == b'+';
                return plain(if plus { Kind::Plus } else { Kind::Not }, end);
            }
            Piece::Word if !in_value && common.is_some() => end,
            Piece::Sign | Piece::Word if in_value => word_end(self.text, end, true),
            Piece::Sign | Piece::Word => self.key_end(start, word_end(self.text, end, false)),
        };
        let word = &self.text[start..end];
        let operator = if in_value { None } else { self.operator_after(end) };
        let keyword = match self.dialect.keyword(word) {
            None if word == "~" => Some(Kind::StrayTilde),
            Some(Kind::And | Kind::Or | Kind::Near | Kind::Not) if mode == LexMode::AfterSign => {
                None
            }
            Some(Kind::And | Kind::Or | Kind::Near | Kind::Alias) if in_value => None,
            keyword => keyword,
        };
        // `Portland, OR : Timber Press` has a key, but `x AND <5` has none.
        let as_key = |at: usize| at == end || self.text[at..].starts_with([':', '：']);
        match keyword {
            Some(kind) if !operator.is_some_and(as_key) => plain(kind, end),
            _ => Token { kind: Kind::Word, end, is_key: operator.is_some() },
        }
    }

    fn phrase(&self, end: usize, in_value: bool) -> Token {
        Token { kind: Kind::Phrase, end, is_key: !in_value && self.operator_after(end).is_some() }
    }

    /// The end of the word from `start` to `end`, less the `!` of a `!=` that touches it.
    fn key_end(&self, start: usize, end: usize) -> usize {
        let key = self.text[start..end]
            .strip_suffix('!')
            .filter(|key| !key.is_empty() && !ends_in_escape(key));
        end - usize::from(key.is_some() && self.text[end..].starts_with('='))
    }

    /// The end of a phrase that opens at `start` with a mark that the lexer takes for a letter.
    fn other_phrase_end(&mut self, start: usize) -> Option<usize> {
        let inside = self.text[start..]
            .strip_prefix(['»', '״'])
            .filter(|inside| inside.starts_with(char::is_alphanumeric))?;
        self.phrase_end(start, self.text.len() - inside.len())
    }

    /// Where a key's operator starts, if one is next after `end`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn operator_after(&self, end: usize) -> Option<usize> {
        let start = space_end(self.text, end);
        match self.text.as_bytes().get(start)? {
            b':' | b'=' | b'<' | b'>' => Some(start),
            b'!' if self.text[start..].starts_with("!=") => Some(start),
            0xEF if self.text[start..].starts_with('：') => Some(start),
            _ => None,
        }
    }

    /// The end of the phrase whose opening quote spans `start..inside`.
    pub(super) fn phrase_end(&mut self, start: usize, inside: usize) -> Option<usize> {
        let marks = Marks::at(&self.text[start..]);
        let no_closer = &mut self.no_closer[marks as usize];
        let end = if *no_closer { None } else { phrase_end(self.text, inside, marks) };
        *no_closer = end.is_none();
        end
    }
}
