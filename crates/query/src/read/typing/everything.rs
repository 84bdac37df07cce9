//! `*:*` is everything, and `key:*` or `key:[* TO *]` is any value, wherever they stand.

use querybox_syntax::Element;
use querybox_syntax::ast::Qualifier;
use querybox_syntax::lexical::scan_range;

use crate::FieldId;
use crate::expr::{Expr, Value};
use crate::read::key::without_suffixes;
use crate::read::{Reader, Scope};

impl<'a> Reader<'a, '_> {
    /// Reads `*:*`, with or without a sign, which the tree has as part of the key.
    pub(in crate::read) fn everything(
        &mut self,
        parts: Qualifier<'_>,
        scope: Scope,
    ) -> Option<Expr<'a>> {
        let (value, suffixes) = without_suffixes(parts.value?);
        let sign = self.text[parts.key.range().start..value.range().end].strip_suffix("*:*")?;
        let mut all =
            || suffixes.into_iter().fold(Expr::All, |all, it| self.with_suffixes(all, it, scope));
        match sign {
            "" | "+" => Some(all()),
            "-" => Some(all().negated()),
            _ => None,
        }
    }

    /// Reads the `*` of `title:*` or `title:*^2`. Elsewhere in a text field, a star is a word.
    #[inline]
    pub(in crate::read) fn any_value(
        &mut self,
        value: Element<'_>,
        scope: Scope,
    ) -> Option<Expr<'a>> {
        let (star, suffixes) = without_suffixes(value);
        (star.token_text() == Some("*")).then(|| {
            let any = Expr::term(scope.field, &star.range(), Value::Exists);
            let weight =
                suffixes.and_then(|it| crate::value::decimal(&self.source(it.boost?)[1..]));
            weight.into_iter().fold(any, |any, weight| Expr::Boost(Box::new(any), weight.into()))
        })
    }

    /// Reads `[* TO *]` in a field's box or group, where the tree has it as words.
    pub(in crate::read) fn open_range(&mut self, start: usize, scope: Scope) -> Option<Expr<'a>> {
        if scope.field == FieldId::DEFAULT || !self.text[start..].starts_with("[*") {
            return None;
        }
        let scan = scan_range(self.text, start);
        let [_, low, _, high, close] = scan.parts;
        (scan.found == 5 && &self.text[low] == "*" && &self.text[high] == "*").then(|| {
            self.taken = close.end;
            Expr::term(scope.field, &(start..close.end), Value::Exists)
        })
    }
}
