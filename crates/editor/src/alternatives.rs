//! Other searches to offer when one finds nothing, those that change it least first.

mod citation;
mod spelling;

use querybox_data::shortened;
use querybox_meaning::words::{has_content, is_common};
use querybox_meaning::{FieldType, GroupKind};
use querybox_messages::{Message, say};
use querybox_query::expr::{Expr, Term, Value};
use querybox_query::list::{is_loose, shares_mm};
use querybox_query::{Config, FieldId, print};

use crate::explain::clause;
use crate::wording::Wording;

/// The most searches of each kind, and the bytes that all of one kind may have.
const MOST: usize = 12;
const BYTES: usize = 16 << 10;
/// Under a usual `mm`, a list of up to this many words needs nearly all of them.
const SHORT_LIST: usize = 4;
const MOST_WORDS: usize = 30;

/// A search that may find something.
#[derive(Clone, Debug)]
pub struct Candidate {
    /// What it changes.
    pub label: String,
    /// Its text, to be read with no default field.
    pub query: String,
    /// Whether it is worth offering only when no other finds anything.
    pub is_last_resort: bool,
}

/// A part that every hit must match.
struct Part<'e> {
    /// The index of the child at each step down to it.
    path: Vec<usize>,
    expr: &'e Expr<'e>,
    scope: FieldId,
    /// Whether it is all the words of a list that has a loose `mm`, and `expr` is that list.
    is_words: bool,
}

struct Maker<'m> {
    root: &'m Expr<'m>,
    config: &'m Config,
    wording: Wording<'m>,
    parts: Vec<Part<'m>>,
    /// How many of each kind a query of this size can afford.
    most: usize,
}

/// The alternatives to `expr`, but for the other readings that its diagnostics offer.
pub fn alternatives(expr: &Expr<'_>, text: Option<&str>, wording: Wording<'_>) -> Vec<Candidate> {
    let (maker, config) = (Maker::new(expr, wording), wording.config);
    let respelt = spelling::respellings(expr, config).into_iter().take(maker.most);
    let mut all: Vec<_> = respelt.map(|(label, expr)| maker.candidate(label, &expr)).collect();
    all.extend(maker.each(&|part| maker.as_loose_words(part)));
    all.extend(maker.each(&|part| maker.in_every_field(part)));
    all.extend(maker.each(&|part| maker.without(part).filter(|_| !is_word(part, config))));
    all.extend(maker.each(&|part| maker.without(part).filter(|_| is_word(part, config))));
    let words = words(expr, config);
    let titles = citation::titles(&words, text.unwrap_or_default());
    all.extend(
        titles.iter().filter(|title| !title.iter().all(|term| has_only_common_words(term))).map(
            |title| {
                maker.candidate(
                    say::only_title(say::word(typed(title))),
                    &in_default_field(title, Expr::List),
                )
            },
        ),
    );
    let words: Vec<_> = words.iter().copied().filter(|term| !has_only_common_words(term)).collect();
    let any = (!words.is_empty()).then(|| {
        maker.candidate(
            say::any_word(),
            &in_default_field(&words[..words.len().min(MOST_WORDS)], Expr::Or),
        )
    });
    all.extend(any.map(|candidate| Candidate { is_last_resort: true, ..candidate }));
    all
}

/// Each condition of `expr` as a search of its own, with what it means for a label.
pub fn conditions(expr: &Expr<'_>, wording: Wording<'_>) -> Vec<Candidate> {
    let (maker, config) = (Maker { most: 4 * MOST, ..Maker::new(expr, wording) }, wording.config);
    let is_outermost = |part: &Part<'_>| {
        !maker.parts.iter().any(|other| {
            !other.is_words
                && !other.path.is_empty()
                && other.path.len() < part.path.len()
                && part.path.starts_with(&other.path)
        })
    };
    let is_waivable = |part: &Part<'_>| {
        is_word(part, config)
            && maker
                .parts
                .iter()
                .any(|list| list.is_words && part.path[..part.path.len() - 1] == list.path)
    };
    maker.each(&|part| {
        let alone = (is_outermost(part) && !is_waivable(part)).then(|| maker.alone(part))?;
        let label = clause(&alone, part.scope, wording);
        let whole = if part.scope == FieldId::DEFAULT {
            alone
        } else {
            alone.grouped(part.scope, GroupKind::Box(None))
        };
        Some(Candidate { label, query: print::canonical(&whole, config), is_last_resort: false })
    })
}

impl<'m> Maker<'m> {
    fn new(root: &'m Expr<'m>, wording: Wording<'m>) -> Self {
        let config = wording.config;
        let most = (BYTES / print::canonical(root, config).len().max(1)).min(MOST);
        let mut maker = Maker { root, config, wording, parts: Vec::new(), most };
        maker.find_parts(root, &mut Vec::new(), FieldId::DEFAULT, true);
        maker
    }

    /// `is_whole` is set where `expr` is all of its parent, so that to drop it is to drop that.
    fn find_parts(
        &mut self,
        expr: &'m Expr<'m>,
        path: &mut Vec<usize>,
        scope: FieldId,
        is_whole: bool,
    ) {
        let is_conjunction = matches!(expr, Expr::List(_) | Expr::And(_));

        if self.parts.len() >= 16 * MOST
            || matches!(expr, Expr::Term(term) if term.value.text().is_some_and(|text| !has_content(text)))
        {
            return;
        }
        if !is_conjunction && (!is_whole || path.len() < 2) {
            self.parts.push(Part { path: path.clone(), expr, scope, is_words: false });
        }
        let words = if let Expr::List(parts) = expr {
            parts.iter().filter(|member| shares_mm(member, scope, self.config)).count()
        } else {
            0
        };
        let has_loose_words = words > 1 && is_loose(scope, self.config);
        if has_loose_words {
            self.parts.push(Part { path: path.clone(), expr, scope, is_words: true });
        }
        let scope_inside = match expr {
            Expr::Group(group)
                if matches!(group.kind, GroupKind::Parentheses | GroupKind::Box(_))
                    && self.config.nest_of(group.field) == FieldId::DEFAULT =>
            {
                group.field
            }
            _ if is_conjunction => scope,
            _ => return,
        };
        for (index, child) in expr.children().iter().enumerate() {
            if !(has_loose_words
                && words > SHORT_LIST
                && shares_mm(child, scope, self.config)
                && !is_phrase(child))
            {
                path.push(index);
                self.find_parts(child, path, scope_inside, !is_conjunction);
                path.pop();
            }
        }
    }

    fn each(&self, make: &dyn Fn(&Part<'m>) -> Option<Candidate>) -> Vec<Candidate> {
        self.parts.iter().filter_map(make).take(self.most).collect()
    }

    fn as_loose_words(&self, part: &Part<'m>) -> Option<Candidate> {
        let phrase = self.alone(part);
        let Expr::Term(term) = &phrase else { return None };
        let text = term.value.text().filter(|_| {
            is_phrase(&phrase) && self.config.field(term.field).field_type == FieldType::Text
        })?;
        let words = text
            .split_whitespace()
            .map(|word| Expr::term(term.field, &(0..0), Value::Word(word.into())));
        // Under a loose `mm`, only AND still needs them all.
        let join = if is_loose(term.field, self.config) { Expr::And } else { Expr::List };
        let kind = if term.field == part.scope && part.path.is_empty() {
            GroupKind::Box(None)
        } else {
            GroupKind::Aside
        };
        let words = join(words.collect()).grouped(term.field, kind);
        Some(self.candidate(
            say::in_any_order(say::word(typed(&[term]))),
            &replaced(self.root, &part.path, words),
        ))
    }

    fn in_every_field(&self, part: &Part<'m>) -> Option<Candidate> {
        let (keyed, mut terms) = (self.alone(part), Vec::new());
        keyed.each_term(&mut |term| terms.push(term));
        let has_text_key = |term: &&Term<'_>| {
            let is_text = matches!(
                self.config.field(term.field).field_type,
                FieldType::Text | FieldType::Keyword
            );
            is_text && term.field != FieldId::DEFAULT && term.value.text().is_some()
        };
        let applies = matches!(keyed, Expr::Term(_) | Expr::Group(_))
            && part.scope == FieldId::DEFAULT
            && !terms.is_empty()
            && terms.iter().all(has_text_key);
        applies.then(|| {
            self.candidate(
                say::in_every_field(say::word(typed(&terms))),
                &replaced(self.root, &part.path, everywhere(&keyed)),
            )
        })
    }

    fn without(&self, part: &Part<'m>) -> Option<Candidate> {
        let others = part
            .expr
            .children()
            .iter()
            .filter(|member| part.is_words && !shares_mm(member, part.scope, self.config));
        let rest =
            replaced(self.root, &part.path, Expr::join(Expr::List, others.cloned().collect()));
        let (alone, mut terms) = (self.alone(part), Vec::new());
        alone.each_term(&mut |term| terms.push(term));
        let is_words =
            |expr: &Expr<'_>| part.scope == FieldId::DEFAULT && expr.is_plain(part.scope);
        let label = match &alone {
            words if is_words(words) => say::without_words(say::word(typed(&terms))),
            Expr::Not(words) if is_words(words) => say::without_exclusion(say::word(typed(&terms))),
            _ => {
                say::without(shortened(&clause(&alone, part.scope, self.wording), 120).into_owned())
            }
        };
        seeks_something(&rest).then(|| self.candidate(label, &rest))
    }

    fn alone(&self, part: &Part<'m>) -> Expr<'m> {
        match part.expr {
            Expr::List(parts) => Expr::join(
                Expr::List,
                parts
                    .iter()
                    .filter(|member| shares_mm(member, part.scope, self.config))
                    .cloned()
                    .collect(),
            ),
            Expr::Required(inner) => (**inner).clone(),
            expr => expr.clone(),
        }
    }

    fn candidate(&self, label: Message, expr: &Expr<'_>) -> Candidate {
        Candidate {
            label: self.wording.catalogue.word(&label),
            query: print::canonical(expr, self.config),
            is_last_resort: false,
        }
    }
}

fn is_word(part: &Part<'_>, config: &Config) -> bool {
    !part.is_words && !part.path.is_empty() && shares_mm(part.expr, part.scope, config)
}

fn is_phrase(expr: &Expr<'_>) -> bool {
    matches!(expr, Expr::Term(Term { value: Value::Phrase(text, _), .. }) if text.split_whitespace().nth(1).is_some())
}

fn has_only_common_words(term: &Term<'_>) -> bool {
    matches!(&term.value, Value::Word(text) if is_common(text))
}

/// Whether `expr` asks for something, rather than only for common words or what is not excluded.
fn seeks_something(expr: &Expr<'_>) -> bool {
    match expr {
        Expr::All | Expr::Not(_) => false,
        Expr::Term(term) => {
            term.value.text().is_none_or(has_content) && !has_only_common_words(term)
        }
        Expr::Raw(_) | Expr::Alias(_) => true,
        _ => expr.children().iter().any(seeks_something),
    }
}

/// A copy of `expr` with `new` at `path`. What is left empty by that goes too.
fn replaced<'e>(expr: &Expr<'e>, path: &[usize], new: Expr<'e>) -> Expr<'e> {
    let Some((&index, rest)) = path.split_first() else { return new };
    let mut children = expr.children().to_vec();
    children[index] = replaced(&expr.children()[index], rest, new);
    match expr {
        Expr::Group(group) => Expr::join(Expr::List, children).grouped(group.field, group.kind),
        Expr::And(_) => Expr::join(Expr::And, children),
        _ => Expr::join(Expr::List, children),
    }
}

/// `expr` with no key on any of its terms.
fn everywhere<'e>(expr: &Expr<'e>) -> Expr<'e> {
    let all = |parts: &[Expr<'e>]| parts.iter().map(everywhere).collect();
    match expr {
        Expr::Term(term) => Expr::Term(Term { field: FieldId::DEFAULT, ..term.clone() }),
        Expr::Group(group) => everywhere(&group.inner).grouped(
            FieldId::DEFAULT,
            if matches!(group.kind, GroupKind::Box(_)) { group.kind } else { GroupKind::Aside },
        ),
        Expr::List(parts) => Expr::List(all(parts)),
        Expr::And(parts) => Expr::And(all(parts)),
        Expr::Or(parts) => Expr::Or(all(parts)),
        Expr::Not(inner) => everywhere(inner).negated(),
        Expr::Required(inner) | Expr::Boost(inner, _) => everywhere(inner),
        Expr::Near(operands, distance) => {
            Expr::Near(Box::new(operands.each_ref().map(everywhere)), *distance)
        }
        _ => expr.clone(),
    }
}

/// The words and phrases of text fields that `expr` looks for.
fn words<'e>(expr: &'e Expr<'e>, config: &Config) -> Vec<&'e Term<'e>> {
    let mut words = Vec::new();
    expr.each_sought(&mut |term| {
        let is_text = config.field(term.field).field_type == FieldType::Text;
        words.extend((is_text && term.value.text().is_some_and(has_content)).then_some(term));
    });
    words
}

/// The words of `terms`, joined with no key and no quotes.
fn in_default_field<'e>(terms: &[&'e Term<'e>], join: fn(Vec<Expr<'e>>) -> Expr<'e>) -> Expr<'e> {
    let values = terms.iter().flat_map(|term| match &term.value {
        Value::Word(text) | Value::Phrase(text, _) => {
            let words = text
                .split_whitespace()
                .map(|word| word.trim_end_matches([',', '.', ';', ':']))
                .filter(|word| has_content(word));
            words.take(MOST_WORDS).map(|word| Value::Word(word.into())).collect()
        }
        value => vec![value.clone()],
    });
    Expr::join(join, values.map(|value| Expr::term(FieldId::DEFAULT, &(0..0), value)).collect())
}

/// The text of `terms` for a label.
pub(crate) fn typed(terms: &[&Term<'_>]) -> String {
    let texts: Vec<&str> =
        terms.iter().filter_map(|term| term.value.text()).take(MOST_WORDS).collect();
    shortened(texts.join(" ").trim_end_matches([',', '.', ';', ':']), 80).into_owned()
}
