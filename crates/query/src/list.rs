//! Which terms of a list share its `mm`. The plan, the explanation and the conditions all ask here.

use querybox_meaning::{FieldType, GroupKind};

use crate::expr::{Expr, Term, Value};
use crate::min_match::MinMatch;
use crate::{Config, FieldId};

/// Whether `term` is searched as analysed text, unlike an identifier or a phrase with wildcards.
#[inline]
pub fn is_word(term: &Term<'_>, config: &Config) -> bool {
    let field = config.field(term.field);
    let is_apart = match term.value {
        Value::Word(_) | Value::Phrase(_, 0) => field.identifier.is_some(),
        Value::WildPhrase(..) => true,
        _ => false,
    };
    field.field_type == FieldType::Text && !is_apart
}

/// Whether `term` is a phrase that is looked for in its field's `phrase-qf`.
#[inline]
pub fn uses_phrase_fields(term: &Term<'_>, config: &Config) -> bool {
    matches!(term.value, Value::Phrase(..) | Value::WildPhrase(..))
        && config.mapping(field_of(term, config)).phrase_qf.is_some()
}

/// The field of a term that stands for itself: its own, or the variant of that for its script.
#[inline]
pub fn field_of(term: &Term<'_>, config: &Config) -> FieldId {
    config.for_script(term.field, term.value.text().unwrap_or_default())
}

/// The field of the words that share the `mm` of a list in `scope`. If one has a letter of one of
/// its scripts, they all take that variant, so `東京 guide` is one list.
#[inline]
pub fn field_of_words(parts: &[Expr<'_>], scope: FieldId, config: &Config) -> FieldId {
    if !config.has_scripts() {
        return scope;
    }
    let mut words = String::new();
    for member in parts.iter().filter(|member| shares_mm(member, scope, config)) {
        member.each_term(&mut |term| words.extend(term.value.text()));
    }
    config.for_script(scope, &words)
}

/// Whether `member`, in a list of the field `scope`, counts towards the list's `mm`.
///
/// In `peat (bog) moss^2 +fern year:1990`, the first three do and the others are required.
#[cfg_attr(not(any(debug_assertions, target_family = "wasm")), inline(always))]
pub fn shares_mm(member: &Expr<'_>, scope: FieldId, config: &Config) -> bool {
    let term = match member {
        Expr::Term(term) => term,
        Expr::Boost(inner, _) if let Expr::Term(term) = &**inner => term,
        Expr::Group(group) => return group.kind == GroupKind::Aside && group.field == scope,
        _ => return false,
    };
    term.field == scope
        && is_word(term, config)
        && !uses_phrase_fields(term, config)
        && !matches!(term.value, Value::Exists)
}

/// The members of a list, where the words of an aside stand in its place.
pub fn members<'e>(parts: &'e [Expr<'e>], visit: &mut dyn FnMut(&'e Expr<'e>)) {
    for part in parts {
        match part {
            Expr::Group(group) if group.kind == GroupKind::Aside => {
                members(group.inner.listed(), visit)
            }
            _ => visit(part),
        }
    }
}

/// Whether `mm` may waive a word of a list in `field`, on any engine.
pub fn is_loose(field: FieldId, config: &Config) -> bool {
    config.field(field).field_type == FieldType::Text
        && config.variants(field).any(|variant| *config.min_match(variant) != MinMatch::All)
}
