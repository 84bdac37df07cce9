//! Reports keys that are unknown, misspelt or perhaps words of a title.

use querybox_data::nearest;
use querybox_messages::{Code, Severity, say};
use querybox_syntax::ast::Qualifier;
use querybox_syntax::{Edit, Element, Kind};

use super::key::{touches_value, without_suffixes};
use super::{Reader, Scope};
use crate::FieldId;
use crate::text::literal;

impl<'r> Reader<'_, 'r> {
    #[inline(never)]
    pub(super) fn unknown_key(&mut self, key: &str, parts: Qualifier<'_>, scope: Scope) {
        let is_error = self.config.syntax.unknown_keys_are_errors;
        let touches = touches_value(parts);
        if !is_error && (!touches || self.diagnostics.is_quiet()) {
            return;
        }
        if self.config.is_key(key) {
            return self.key_outside_its_group(key, parts, scope);
        }
        let meant = self.meant_key(key, parts, scope);
        let (code, severity) = match meant {
            _ if is_error => (Code::UnknownKey, Severity::Error),
            Some(_) => (Code::MisspeltKey, Severity::Warning),
            None => return,
        };
        let as_text = self.operator_as_text(parts);
        let Some(diagnostic) = self.diagnostics.add(code, severity, parts.key.range()) else {
            return;
        };
        diagnostic.said =
            meant.map_or_else(|| say::unknown_key(key), |meant| say::misspelt_key(key, meant));
        if let Some(meant) = meant {
            diagnostic.fix(
                say::change_to(meant),
                vec![Edit::new(parts.key.range(), literal(meant, &self.config.dialect))],
            );
        }
        diagnostic.fix(say::keep_as_text(), vec![as_text]);
    }

    /// `role:author`, where only a contributor has a role.
    fn key_outside_its_group(&mut self, key: &str, parts: Qualifier<'_>, scope: Scope) {
        let (config, as_text) = (self.config, self.operator_as_text(parts));
        let severity =
            if config.syntax.unknown_keys_are_errors { Severity::Error } else { Severity::Warning };
        let Some(diagnostic) =
            self.diagnostics.add(Code::KeyOutsideGroup, severity, parts.key.range())
        else {
            return;
        };
        for (index, field) in config.children_named(key).enumerate() {
            let path = config.keys_in(scope.nest, field).next().unwrap_or(key);
            if index == 0 {
                diagnostic.said =
                    say::key_outside_group(config.label(config.parent(field)), key, path);
            }
            diagnostic.fix(
                say::change_to(path),
                vec![Edit::new(parts.key.range(), literal(path, &config.dialect))],
            );
        }
        diagnostic.fix(say::keep_as_text(), vec![as_text]);
    }

    /// The known key that `key` is a slip for. In `Dear:John` it is none, for John is no year.
    fn meant_key(&self, key: &str, parts: Qualifier<'_>, scope: Scope) -> Option<&'r str> {
        let (config, mut keys) = (self.config, Vec::new());
        for (field, _) in config.keyed_fields() {
            // Short keys are too like short words to tell a slip from a title.
            keys.extend(
                config.keys_in(scope.nest, field).filter(|known| known.chars().count() >= 4),
            );
        }
        let meant =
            nearest(key, keys, if key.len() >= 8 { 2 } else { 1 }).filter(|_| key.len() >= 3)?;
        self.value_suits(parts, Scope::TOP.enter(config.key_in(scope.nest, meant)?, config))
            .then_some(meant)
    }

    #[inline(never)]
    pub(super) fn ambiguous_key(&mut self, parts: Qualifier<'_>, field: FieldId, may_be_key: bool) {
        let (key, operator) = (parts.key.range(), parts.operator.range());
        let value =
            parts.stray.or(parts.value).map_or(operator.end, |element| element.range().start);
        let as_text = (!self.diagnostics.is_full()).then(|| self.operator_as_text(parts));
        let Some(hint) =
            self.diagnostics.add(Code::AmbiguousKey, Severity::Hint, key.start..operator.end)
        else {
            return;
        };
        let (label, typed) = (self.config.label(field), &self.text[key.clone()]);
        hint.said = if may_be_key {
            say::key_or_word(label.clone(), typed)
        } else {
            say::key_as_word(label.clone(), typed)
        };
        hint.fix(say::search_field(label), vec![Edit::new(key.end..value, ":")]);
        hint.fix(say::search_words(), as_text.into_iter().collect());
        if !may_be_key {
            hint.fixes.reverse();
        }
    }

    /// The edit that escapes a qualifier's operator, and any others in the same word.
    fn operator_as_text(&self, parts: Qualifier<'_>) -> Edit {
        let operator = parts.operator.range();
        let word = parts
            .value
            .map(|value| without_suffixes(value).0)
            .filter(|element| element.kind() == Kind::Word);
        let end = word
            .map(Element::range)
            .filter(|range| range.start == operator.end)
            .map_or(operator.end, |range| range.end);
        self.escaping(operator.start..end, &|c| {
            c == '!' || querybox_syntax::lexical::is_key_operator(c)
        })
    }
}
