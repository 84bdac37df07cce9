//! `*:*` is everything, wherever it stands.

use querybox_syntax::Element;
use querybox_syntax::ast::Qualifier;

use crate::expr::Expr;
use crate::read::key::without_suffixes;
use crate::read::{Found, Reader, Scope};

/// The tree has a sign before it as part of the key.
pub(super) fn read<'a>(
    reader: &mut Reader<'a, '_>,
    item: Element<'_>,
    scope: Scope,
) -> Option<Found<'a>> {
    let typed = reader.source(item);
    let spelling = ["*:*", "+*:*", "-*:*"].into_iter().find(|all| typed.starts_with(all))?;
    let (value, suffixes) = without_suffixes(Qualifier::cast(item)?.value?);
    (value.range().end == item.range().start + spelling.len()).then(|| {
        let all = suffixes
            .into_iter()
            .fold(Expr::All, |all, parts| reader.with_suffixes(all, parts, scope));
        Found {
            expr: if spelling.starts_with('-') { all.negated() } else { all },
            end: item.range().end,
        }
    })
}
