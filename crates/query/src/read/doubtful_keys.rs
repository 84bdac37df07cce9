//! Reports keys that are unknown, misspelt or perhaps words of a title.

use querybox_syntax::ast::Qualifier;
use querybox_syntax::{Edit, Element, Kind};

use super::Reader;
use super::key::{touches_value, without_suffixes};
use crate::suggest::nearest;
use crate::text::{quoted, write_literal};
use crate::{Code, FieldId, Severity};

impl Reader<'_, '_> {
    #[inline(never)]
    pub(super) fn unknown_key(&mut self, key: &str, parts: Qualifier<'_>) {
        let is_error = self.config.syntax.unknown_keys_are_errors;
        let touches = touches_value(parts);
        if !is_error && (!touches || self.diagnostics.is_quiet()) {
            return;
        }
        // Short keys are too like short words to tell a slip from a title.
        let keys = self.config.all_keys().filter(|it| it.chars().count() >= 4);
        let meant =
            nearest(key, keys, if key.len() >= 8 { 2 } else { 1 }).filter(|_| key.len() >= 3);
        let (code, severity) = match meant {
            _ if is_error => (Code::UnknownKey, Severity::Error),
            Some(_) => (Code::MisspeltKey, Severity::Warning),
            None => return,
        };
        let as_text = self.operator_as_text(parts);
        let Some(diagnostic) = self.diagnostics.add(code, severity, parts.key.range()) else {
            return;
        };
        diagnostic.message = format!("{} is not a field, so it is searched as text.", quoted(key));
        if let Some(meant) = meant {
            let mut text = String::new();
            write_literal(meant, &self.config.dialect, &mut text);
            diagnostic.message += &format!(" Did you mean `{meant}`?");
            diagnostic
                .fix(format!("Change it to {meant}"), vec![Edit::new(parts.key.range(), text)]);
        }
        diagnostic.fix("Keep it as text", vec![as_text]);
    }

    #[inline(never)]
    pub(super) fn ambiguous_key(&mut self, parts: Qualifier<'_>, field: FieldId, may_be_key: bool) {
        let (key, operator) = (parts.key.range(), parts.operator.range());
        let value = parts.stray.or(parts.value).map_or(operator.end, |it| it.range().start);
        let as_text = (!self.diagnostics.is_full()).then(|| self.operator_as_text(parts));
        let Some(hint) =
            self.diagnostics.add(Code::AmbiguousKey, Severity::Hint, key.start..operator.end)
        else {
            return;
        };
        let (label, typed) = (&self.config.field(field).label, quoted(&self.text[key.clone()]));
        hint.message = if may_be_key {
            format!("{typed} may be the field {label} or a word of a title, so both are searched.")
        } else {
            format!(
                "What follows {typed} does not suit the field {label}, so it is all searched as text."
            )
        };
        hint.fix(format!("Search the field {label}"), vec![Edit::new(key.end..value, ":")]);
        hint.fix("Search the words", as_text.into_iter().collect());
        if !may_be_key {
            hint.fixes.reverse();
        }
    }

    /// The edit that escapes a qualifier's operator, and any others in the same word.
    fn operator_as_text(&self, parts: Qualifier<'_>) -> Edit {
        let operator = parts.operator.range();
        let word =
            parts.value.map(|it| without_suffixes(it).0).filter(|it| it.kind() == Kind::Word);
        let end = word
            .map(Element::range)
            .filter(|it| it.start == operator.end)
            .map_or(operator.end, |it| it.end);
        self.escaping(operator.start..end, &querybox_syntax::lexical::is_key_operator)
    }
}
