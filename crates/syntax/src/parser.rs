//! The recursive-descent parser: one function a production, and no input that it rejects.
//!
//! Between two items of a sequence its whole state is a position, a depth and whether a term is
//! expected, so the reparser can start it at any item.

mod peek;

use rowan::GreenNode;

use crate::builder::Builder;
use crate::green::Green;
use crate::lexer::{Piece, piece_at};
use crate::visible::Visible;
use crate::words::{key_operator_end, may_end_a_suffix, scan_range, space_end, suffix_start};
use crate::{Dialect, Kind, Tree};
use peek::{LexMode, Scanner, Token};

/// Past this many bytes, memory matters more than the time that sharing items takes.
const LONG_TEXT: usize = 128 << 10;

impl Dialect {
    /// Parses `text`, which must be shorter than 4 GiB. Every such text gives a tree.
    pub fn parse(&self, text: &str) -> Tree {
        match Visible::of(text) {
            Some(visible) => {
                let green = visible.restore(&parse_visible(visible.text(), self), text);
                Tree { green, is_disguised: true }
            }
            None => Tree::new(parse_visible(text, self)),
        }
    }
}

/// `Query = Item*`
fn parse_visible(text: &str, dialect: &Dialect) -> GreenNode {
    Builder::with(|builder| {
        let mut parser = Parser::new(text, dialect, builder, 0, 0);
        if text.len() > LONG_TEXT {
            parser.seen.resize(text.len() / 32, None);
        }
        parser.sequence();
        builder.finish(0, Kind::Query)
    })
}

pub(crate) struct Parser<'p> {
    text: &'p str,
    pub(crate) builder: &'p mut Builder,
    pub(crate) position: usize,
    /// How many groups, negations and qualifiers are open.
    depth: usize,
    in_group: bool,
    scanner: Scanner<'p>,
    /// In a long text, short items that later ones may share.
    seen: Vec<Option<Green>>,
}

impl<'p> Parser<'p> {
    /// A parser that stands between two items of a sequence at `depth`.
    pub(crate) fn new(
        text: &'p str,
        dialect: &'p Dialect,
        builder: &'p mut Builder,
        position: usize,
        depth: usize,
    ) -> Self {
        let in_group = depth > 0;
        Parser {
            text,
            builder,
            position,
            depth,
            in_group,
            scanner: Scanner::new(text, dialect),
            seen: Vec::new(),
        }
    }

    fn sequence(&mut self) {
        let mark = self.builder.mark();
        let (mut loose, mut start, mut expects_term) = (mark, self.position, true);
        while self.item(&mut expects_term) {
            if !self.seen.is_empty() {
                self.builder.share(&self.text[start..self.position], &mut self.seen);
                start = self.position;
            }
            loose = self.builder.chunk_if_full(loose);
        }
        if loose > mark {
            self.builder.balance(mark, loose);
        }
    }

    /// `Item = Whitespace | AND | OR | NEAR | Term | ⚠`
    ///
    /// Returns false, having taken nothing, at the end of the sequence.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn item(&mut self, expects_term: &mut bool) -> bool {
        if self.whitespace() {
            return true;
        }
        let mode = if *expects_term { LexMode::BeforeTerm } else { LexMode::AfterTerm };
        let token = self.scanner.peek(self.position, mode);
        match token.kind {
            Kind::Missing => return false,
            Kind::RightParen if self.in_group => return false,
            Kind::RightParen => self.bump(Kind::StrayParen, token.end),
            Kind::And | Kind::Or | Kind::Near => self.operator(token, *expects_term),
            Kind::Word if !token.is_key => self.word(token.end),
            _ => self.term(token),
        }
        *expects_term = matches!(token.kind, Kind::And | Kind::Or | Kind::Near);
        true
    }

    /// A binary operator: stray with no term before it, and followed by a `⚠` with none after.
    fn operator(&mut self, token: Token, stray: bool) {
        let mark = self.builder.mark();
        self.bump(token.kind, token.end);
        if stray {
            return self.builder.wrap(mark, Kind::StrayOperator);
        }
        let next = space_end(self.text, self.position);
        if next == self.text.len() || (self.in_group && self.closes_at(next)) {
            self.builder.missing();
        }
    }

    /// `Term = UTerm | Qualifier | Alias | (Word | Phrase | Group) Suffix*`
    fn term(&mut self, token: Token) {
        if token.is_key || matches!(token.kind, Kind::Not | Kind::Plus | Kind::LeftParen) {
            if self.depth >= self.scanner.dialect.max_depth() {
                return self.too_deep();
            }
            self.depth += 1;
            match token.kind {
                Kind::LeftParen => self.group(token),
                Kind::Not | Kind::Plus => self.unary(token),
                _ => self.qualifier(token),
            }
            self.depth -= 1;
        } else if token.kind == Kind::Word {
            self.word(token.end);
        } else {
            let mark = self.builder.mark();
            self.bump(token.kind, token.end);
            if token.kind == Kind::Phrase {
                self.suffixes_after(mark);
            }
        }
    }

    /// `Group = "(" Item* ")"`
    fn group(&mut self, open: Token) {
        let mark = self.builder.mark();
        self.bump(Kind::LeftParen, open.end);
        if self.closes_at(space_end(self.text, open.end)) {
            self.whitespace();
            let inside = self.builder.mark();
            self.builder.missing();
            self.builder.wrap(inside, Kind::EmptyString);
        } else {
            let outer = std::mem::replace(&mut self.in_group, true);
            self.sequence();
            self.in_group = outer;
        }
        match piece_at(self.text, self.position) {
            (Piece::Close, end) => self.bump(Kind::RightParen, end),
            _ => self.builder.missing(),
        }
        self.builder.wrap(mark, Kind::Group);
        self.suffixes_after(mark);
    }

    #[inline]
    fn closes_at(&self, offset: usize) -> bool {
        let rest = &self.text.as_bytes()[offset..];
        rest.starts_with(b")") || rest.starts_with("）".as_bytes())
    }

    /// `UTerm = (NOT | "!" | "-" | "+") Term`
    fn unary(&mut self, operator: Token) {
        let mark = self.builder.mark();
        let is_sign = matches!(&self.text[self.position..operator.end], "!" | "-" | "+");
        self.bump(operator.kind, operator.end);
        let touching = if is_sign { LexMode::AfterSign } else { LexMode::BeforeTerm };
        let (operand, stray) = self.operand(touching);
        match operand.kind {
            Kind::And | Kind::Or | Kind::Near | Kind::RightParen | Kind::Missing => {
                self.no_operand(stray)
            }
            _ => {
                self.whitespace();
                self.term(operand);
            }
        }
        self.builder.wrap(mark, Kind::UTerm);
    }

    /// `Qualifier = (Word | Phrase) QualifierOperator (Range | Term)`
    ///
    /// A value is never a `UTerm`, and a comparison takes no group.
    fn qualifier(&mut self, key: Token) {
        let mark = self.builder.mark();
        self.builder.key(key.kind, &self.text[self.position..key.end]);
        self.position = key.end;
        self.whitespace();
        let compares = self.text[self.position..].starts_with(['<', '>']);
        self.bump(Kind::QualifierOperator, key_operator_end(self.text, self.position));
        if compares || !self.range_value() {
            let (value, stray) = self.operand(LexMode::Value);
            match value.kind {
                Kind::LeftParen if compares => self.no_operand(stray),
                Kind::And | Kind::Or | Kind::Not | Kind::Plus => self.no_operand(stray),
                Kind::Near | Kind::RightParen | Kind::Missing => self.no_operand(stray),
                _ => {
                    self.whitespace();
                    let start = self.builder.mark();
                    self.term(value);
                    self.builder.wrap(start, Kind::QualifierValue);
                }
            }
        }
        self.builder.wrap(mark, Kind::Qualifier);
    }

    /// `Range = ("[" | "{") Bound TO Bound ("]" | "}")`, if all of one comes next.
    fn range_value(&mut self) -> bool {
        use Kind::{RangeBound, RangeBracket, RangeTo};
        let start = space_end(self.text, self.position);
        if !matches!(self.text.as_bytes().get(start), Some(b'[' | b'{')) {
            return false;
        }
        let scan = scan_range(self.text, start);
        if scan.found < scan.parts.len() {
            return false;
        }
        self.whitespace();
        let mark = self.builder.mark();
        let kinds = [RangeBracket, RangeBound, RangeTo, RangeBound, RangeBracket];
        for (kind, part) in kinds.into_iter().zip(scan.parts) {
            self.whitespace();
            self.bump(kind, part.end);
        }
        self.builder.wrap(mark, Kind::Range);
        self.suffixes_after(mark);
        self.builder.wrap(mark, Kind::QualifierValue);
        true
    }

    /// Looks past white space for an operator's operand, taking any stray `~` or quote on the
    /// way. Also says whether there was one.
    fn operand(&mut self, touching: LexMode) -> (Token, bool) {
        let mut stray = false;
        loop {
            let start = space_end(self.text, self.position);
            let mode = if start == self.position { touching } else { LexMode::BeforeTerm };
            let token = self.scanner.peek(start, mode);
            if !matches!(token.kind, Kind::StrayTilde | Kind::UnclosedQuote) {
                return (token, stray);
            }
            self.whitespace();
            self.bump(token.kind, token.end);
            stray = true;
        }
    }

    /// Marks a missing operand, unless stray input already stands in its place.
    fn no_operand(&mut self, stray: bool) {
        if !stray {
            self.builder.missing();
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn word(&mut self, end: usize) {
        if !may_end_a_suffix(self.text.as_bytes()[end - 1]) {
            return self.bump(Kind::Word, end);
        }
        self.word_with_suffixes(end);
    }

    fn word_with_suffixes(&mut self, end: usize) {
        let word = &self.text[self.position..end];
        let core = suffix_start(word);
        let takes_suffix = |core: &str| core == "*" || core.contains(char::is_alphanumeric);
        if core == word.len() || !takes_suffix(&word[..core]) {
            return self.bump(Kind::Word, end);
        }
        let mark = self.builder.mark();
        self.bump(Kind::Word, self.position + core);
        self.suffixes(mark, end);
    }

    /// Takes the suffixes that touch a phrase, group or range.
    #[inline]
    fn suffixes_after(&mut self, mark: usize) {
        if matches!(self.text.as_bytes().get(self.position), Some(b'~' | b'^')) {
            let (_, end) = piece_at(self.text, self.position);
            if suffix_start(&self.text[self.position..end]) == 0 {
                self.suffixes(mark, end);
            }
        }
    }

    /// `Suffix = "~" Number? | "^" Number`
    fn suffixes(&mut self, mark: usize, end: usize) {
        while self.position < end {
            let rest = &self.text[self.position..end];
            let kind = if rest.starts_with('~') { Kind::Tilde } else { Kind::Boost };
            let length = rest[1..].find(['~', '^']).map_or(rest.len(), |next| next + 1);
            self.bump(kind, self.position + length);
        }
        self.builder.wrap(mark, Kind::Suffixed);
    }

    /// Takes the rest of the innermost open group, or of the query, as one flat error.
    fn too_deep(&mut self) {
        let (mut end, mut open) = (self.position, 0_usize);
        loop {
            let (piece, mut next) = piece_at(self.text, end);
            match piece {
                Piece::End => break,
                Piece::Close if open == 0 && self.in_group => break,
                Piece::Close => open = open.saturating_sub(1),
                Piece::Open => open += 1,
                Piece::Quote => next = self.scanner.phrase_end(end, next).unwrap_or(next),
                _ => {}
            }
            end = next;
        }
        self.bump(Kind::TooDeep, end);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn whitespace(&mut self) -> bool {
        let end = space_end(self.text, self.position);
        let found = end > self.position;
        if found {
            self.bump(Kind::Whitespace, end);
        }
        found
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn bump(&mut self, kind: Kind, end: usize) {
        debug_assert!(end > self.position, "every token advances");
        self.builder.token(kind, self.text, self.position..end);
        self.position = end;
    }
}
