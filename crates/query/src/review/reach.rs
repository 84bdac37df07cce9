//! `author:Van Tol`, `year:1990 OR 1991` and `NOT river raft`: a key or NOT takes only one term.

use querybox_meaning::FieldType;
use querybox_messages::{Code, Severity, say};
use querybox_syntax::ast::{Qualifier, Unary};
use querybox_syntax::{Edit, Element, Kind};

use super::{Cursor, Review, insertion};
use crate::FieldId;
use crate::text::is_among;
use crate::value::Interval;

/// No one looks for one of these alone in a field.
const PARTICLES: &str =
    "the a an of on in to der die das den det de du la le les el il van von af ibn al mac st";

impl Review<'_> {
    pub(super) fn short_key(&mut self, cursor: &Cursor<'_, '_>) {
        let Some(next) =
            cursor.next.filter(|element| matches!(element.kind(), Kind::Word | Kind::Or))
        else {
            return;
        };
        let key = self
            .key_at(cursor.item.range().start)
            .filter(|key| !key.is_ambiguous && key.field != cursor.field);
        let Some((key, parts)) = key.zip(Qualifier::cast(cursor.item)) else { return };
        let Some(value) =
            parts.value.filter(|element| self.is_word(*element) && element.range() == key.value)
        else {
            return;
        };
        let last = match next.kind() {
            _ if self.source(parts.operator).starts_with(['<', '>']) => None,
            Kind::Or => self.last_value(cursor, key.field),
            _ if self.is_text(key.field) && self.goes_on(value, next) => self.last_word(cursor),
            _ => None,
        };
        let Some(last) = last else { return };
        let (label, words) =
            (self.config.label(key.field), &self.text[value.range().start..last.range().end]);
        let fix = (say::search_field_for(label.clone(), words), parenthesised(value, last));
        self.report(
            Code::ShortReach,
            Severity::Hint,
            cursor.item.range(),
            say::key_reaches_one(label, self.source(value)),
            vec![fix],
        );
    }

    pub(super) fn short_negation(&mut self, cursor: &Cursor<'_, '_>, parts: Unary<'_>) {
        let Unary { operator, operand: Some(word), stray: None, .. } = parts else { return };
        // A sign touches its one word, and a title in capitals has a warning of its own.
        if self.source(operator).starts_with(char::is_alphabetic)
            && self.is_word(word)
            && let Some(last) = cursor.previous.and_then(|_| self.last_word(cursor))
            && self.text[word.range().start..last.range().end].contains(char::is_lowercase)
        {
            let fix = (
                say::exclude(&self.text[word.range().start..last.range().end]),
                parenthesised(word, last),
            );
            self.report(
                Code::ShortReach,
                Severity::Hint,
                cursor.item.range(),
                say::not_reaches_one(self.source(word)),
                vec![fix],
            );
        }
    }

    /// Whether `value` looks like the start of a name or title that `next` goes on with.
    fn goes_on(&self, value: Element<'_>, next: Element<'_>) -> bool {
        let [value, next] = [value, next].map(|item| self.source(item));
        let are_names = [value, next].iter().all(|word| word.starts_with(char::is_uppercase));
        are_names || value.ends_with([',', '.']) || is_among(value, PARTICLES)
    }

    /// The last of the plain words that come straight after `place`.
    fn last_word<'t>(&self, cursor: &Cursor<'_, 't>) -> Option<Element<'t>> {
        let is_operator = |element: Element<'_>| {
            is_among(self.source(element), "or not")
                && self.source(element).starts_with(char::is_lowercase)
        };
        cursor
            .following()
            .take_while(|element| self.is_word(*element) && !is_operator(*element))
            .last()
    }

    /// The last of the values of `field` in `OR 1991 OR 1992`.
    fn last_value<'t>(&self, cursor: &Cursor<'_, 't>, field: FieldId) -> Option<Element<'t>> {
        let field = self.config.field(field);
        let fits = |word: &str| match field.field_type {
            FieldType::Text | FieldType::Boolean => false,
            FieldType::Keyword if let Some(scheme) = field.identifier => {
                scheme.bare(word).is_some()
            }
            FieldType::Keyword => field.values.is_empty() || field.listed_value(word).is_some(),
            ordered => Interval::parse(word, ordered).is_some(),
        };
        let mut items = cursor.following();
        let values = std::iter::from_fn(|| {
            items.next().filter(|element| element.kind() == Kind::Or).and_then(|_| items.next())
        });
        values.take_while(|element| self.is_word(*element) && fits(self.source(*element))).last()
    }
}

fn parenthesised(first: Element<'_>, last: Element<'_>) -> Vec<Edit> {
    vec![insertion(first.range().start, "("), insertion(last.range().end, ")")]
}
