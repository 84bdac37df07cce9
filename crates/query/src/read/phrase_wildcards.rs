//! `"peat bog*"`: a word in a phrase expands, if enough letters stand before its wildcard.

use std::ops::Range;

use querybox_meaning::pattern;
use querybox_meaning::words::as_pattern;
use querybox_messages::{Code, Severity, say};
use querybox_syntax::lexical::{ends_in_escape, is_space};

use crate::read::Reader;
use crate::text::{inside_quotes, unescape, wildcard};

impl Reader<'_, '_> {
    /// The pattern of the phrase at `range`, if any of its words expands.
    #[inline]
    pub(super) fn phrase_pattern(&mut self, range: Range<usize>) -> Option<String> {
        let typed = &self.text[range.clone()];
        if !typed.bytes().any(|b| matches!(b, b'*' | b'?')) {
            return None;
        }
        let mut start = range.start + typed.chars().next()?.len_utf8();
        let (mut found, mut expands) = (String::new(), false);
        for piece in inside_quotes(typed).split_inclusive(is_space) {
            let word = Some(piece.trim_end_matches(is_space))
                .filter(|word| !ends_in_escape(word))
                .unwrap_or(piece);
            match wildcard(word).filter(|found| self.may_expand(found, start..start + word.len())) {
                Some(word) => (found, expands) = (found + &word, true),
                None => found += &as_pattern(&unescape(word)),
            }
            found += &piece[word.len()..];
            start += piece.len();
        }
        expands.then_some(found)
    }

    /// Whether the pattern of the word at `range` has enough letters. If not, the searcher is told.
    fn may_expand(&mut self, found: &str, range: Range<usize>) -> bool {
        let letters =
            pattern(found).take_while(|(_, wild)| !wild).filter(|(c, _)| c.is_alphanumeric());
        let (least, typed) =
            (self.config.syntax.letters_before_wildcard, &self.text[range.clone()]);
        if letters.count() >= least {
            return true;
        }
        // `M*A*S*H` has capitals between its stars.
        let is_title = typed.split('*').skip(1).any(|piece| piece.starts_with(char::is_uppercase));
        let as_text = (!is_title && !self.diagnostics.is_full())
            .then(|| self.escaping(range.clone(), &|c| "*?".contains(c)));
        if !is_title
            && let Some(hint) = self.diagnostics.add(Code::ShortWildcard, Severity::Hint, range)
        {
            hint.said = say::short_wildcard(least, typed);
            hint.fix(say::search_as_typed(), as_text.into_iter().collect());
        }
        false
    }
}
