//! `moss or lichen`: an operator in another case is a word, with a fix that makes it the operator.

use querybox_messages::{Code, Severity, say};
use querybox_syntax::lexical::is_space;
use querybox_syntax::{Edit, Kind};

use super::{Cursor, MOST_EDITS, Review, is_term};

/// Between the operators of a search stand at most this many words. A sentence has longer runs.
const LONGEST_RUN: usize = 3;

impl Review<'_> {
    #[inline]
    pub(super) fn lower_case_operator(&mut self, cursor: &Cursor<'_, '_>) {
        let (word, syntax) = (self.source(cursor.item), &self.config.syntax);
        if word.len() > self.longest_operator
            || !word.contains(char::is_lowercase)
            || cursor.item.range().start < self.covered
        {
            return;
        }
        for (kind, spellings) in
            [(Kind::Or, &syntax.or), (Kind::And, &syntax.and), (Kind::Not, &syntax.not)]
        {
            let Some(operator) =
                spellings.iter().find(|spelling| spelling.eq_ignore_ascii_case(word))
            else {
                continue;
            };
            let has_operands =
                is_term(cursor.next) && (kind == Kind::Not || is_term(cursor.previous));
            if has_operands && self.lower_case.len() < MOST_EDITS {
                self.lower_case.push((cursor.item.range(), operator));
                self.is_beside_syntax |=
                    self.is_syntax(cursor.previous) || self.is_syntax(cursor.next);
            }
        }
    }

    /// Gives one hint for the whole query, unless that looks like a title or a sentence.
    pub(super) fn report_lower_case(&mut self) {
        let Some((first, operator)) = self.lower_case.first().cloned() else { return };
        if !self.is_beside_syntax && !self.looks_like_a_search() {
            return;
        }
        let edits: Vec<Edit> = self
            .lower_case
            .iter()
            .map(|(range, operator)| Edit::new(range.clone(), *operator))
            .collect();
        let label =
            if edits.len() > 1 { say::use_operators() } else { say::use_operator(operator) };
        let said = say::lower_case_operator(operator, &self.text[first.clone()]);
        self.report(Code::LowerCaseOperator, Severity::Hint, first, said, vec![(label, edits)]);
    }

    /// Titles are full of a single "and" or "not", so it takes an "or" or two keywords.
    fn looks_like_a_search(&self) -> bool {
        let (words, syntax) = (&self.lower_case, &self.config.syntax);
        let ends = words.iter().map(|(range, _)| range.start).chain([self.text.len()]);
        let starts = [0].into_iter().chain(words.iter().map(|(range, _)| range.end));
        let mut between = starts.zip(ends).map(|(start, end)| &self.text[start..end]);
        (words.len() > 1 || syntax.or.iter().any(|or| or == words[0].1))
            && between.all(|text| self.is_terse(text))
    }

    /// Whether `text` has no sentence punctuation, and no long run of plain words.
    fn is_terse(&self, text: &str) -> bool {
        let mut run = 0;
        text.split(is_space).filter(|word| !word.is_empty()).all(|word| {
            let is_syntax =
                self.config.dialect.keyword(word).is_some() || word.contains([':', '"']);
            run = if is_syntax { 0 } else { run + 1 };
            run <= LONGEST_RUN && !word.ends_with([',', '.', ';', ':', '?', '!'])
        })
    }
}
