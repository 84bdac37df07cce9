//! Prints a reading as query text that reads back the same.

use std::fmt::Write;
use std::ops::Bound;

use querybox_meaning::{FieldType, GroupKind, Point, pattern};
use querybox_syntax::Kind;
use querybox_syntax::lexical::is_escapable;

use crate::english::{is_in_capitals, is_plain_not};
use crate::expr::{Expr, Group, Term, Value};
use crate::text::{write_chars, write_literal, write_phrase, write_phrase_chars, write_word};
use crate::value::Interval;
use crate::{Config, FieldId};

/// The canonical text, with the parentheses that were typed or are needed.
pub fn canonical(expr: &Expr<'_>, config: &Config) -> String {
    canonical_within(expr, FieldId::DEFAULT, config)
}

/// The canonical text of a query whose terms are looked for in `scope`, unless they name a key.
pub fn canonical_within(expr: &Expr<'_>, scope: FieldId, config: &Config) -> String {
    Printer::new(config, false).root(expr, scope)
}

/// The canonical text, with parentheses wherever precedence decides.
pub fn explicit(expr: &Expr<'_>, config: &Config) -> String {
    Printer::new(config, true).root(expr, FieldId::DEFAULT)
}

/// Whether `printed`, the text of `expr`, can be read back under the length and nesting limits.
pub fn is_within_limits(printed: &str, expr: &Expr<'_>, config: &Config) -> bool {
    let is_too_deep = || {
        config
            .dialect
            .parse(printed)
            .root()
            .descendants()
            .any(|element| element.kind() == Kind::TooDeep)
    };
    // Each level prints as at most two, so most texts need no parse.
    printed.len() <= config.limits.length
        && (2 * expr.height() <= config.limits.depth || !is_too_deep())
}

/// The first term of `expr` that `again`, the reading of its printed text, does not have in its place.
pub fn first_lost<'e>(expr: &'e Expr<'e>, again: &Expr<'_>) -> Option<&'e Term<'e>> {
    let (mut kept, mut lost) = (Vec::new(), None);
    again.each_term(&mut |term| kept.push(term));
    // An ambiguous text has further terms, so these need only come in order.
    let mut kept = kept.into_iter();
    expr.each_term(&mut |term| {
        if lost.is_none() && !kept.any(|other| is_same(term, other)) {
            lost = Some(term);
        }
    });
    lost
}

/// An identifier is the same in quotes or bare.
fn is_same(one: &Term<'_>, other: &Term<'_>) -> bool {
    one.field == other.field
        && match (&one.value, &other.value) {
            (Value::Phrase(one, 0), Value::Word(other)) => one == other,
            (one, other) => one == other,
        }
}

/// As much as a message shows of the explicit text, inside a group of the field `scope`.
pub(crate) fn start_of_explicit(expr: &Expr<'_>, scope: FieldId, config: &Config) -> String {
    Printer { enough: 600, ..Printer::new(config, true) }.root(expr, scope)
}

struct Printer<'c> {
    config: &'c Config,
    explicit: bool,
    out: String,
    /// The nested field whose child's keys hold at the end of `out`.
    nest: FieldId,
    /// Where each NOT was written.
    negations: Vec<usize>,
    /// Past this many bytes, further parts are left out.
    enough: usize,
}

impl<'c> Printer<'c> {
    fn new(config: &'c Config, explicit: bool) -> Self {
        Printer {
            config,
            explicit,
            out: String::with_capacity(100),
            nest: FieldId::DEFAULT,
            negations: Vec::new(),
            enough: usize::MAX,
        }
    }

    fn root(mut self, expr: &Expr<'_>, scope: FieldId) -> String {
        self.nest = self.config.nest_of(scope);
        match expr {
            Expr::All => self.out.push('*'),
            Expr::Group(group)
                if matches!(group.kind, GroupKind::Box(_)) && group.field == scope =>
            {
                self.expr(&group.inner, scope);
            }
            _ => self.expr(expr, scope),
        }
        if self.negations.is_empty() || !is_in_capitals(&self.out, self.config) {
            self.out
        } else {
            self.with_signs()
        }
    }

    /// The text with `!` for each NOT that would be taken for a word of a title in capitals.
    fn with_signs(&self) -> String {
        let (mut out, mut copied) = (String::new(), 0);
        for &start in &self.negations {
            let keyword = start..start + self.config.syntax.not[0].len();
            if is_plain_not(&self.out, keyword.clone(), self.config) {
                out.extend([&self.out[copied..start], "!"]);
                copied = keyword.end + 1;
            }
        }
        out + &self.out[copied..]
    }

    fn expr(&mut self, expr: &Expr<'_>, scope: FieldId) {
        let syntax = &self.config.syntax;
        match expr {
            Expr::All => self.out.push_str("*:*"),
            Expr::Term(term) => self.term(term, scope),
            Expr::Raw(raw) => {
                self.out.push_str(&raw.field);
                self.out.push(':');
                self.value(&raw.value);
            }
            Expr::Alias(index) => self.out.push_str(&self.config.aliases[*index].name),
            Expr::List(parts) => self.parts(parts, None, scope),
            Expr::And(parts) => self.parts(parts, Some(&syntax.and[0]), scope),
            Expr::Or(parts) => self.parts(parts, Some(&syntax.or[0]), scope),
            Expr::Near(operands, distance) => {
                let near = syntax.near.first().map_or("NEAR", String::as_str);
                self.parts(&operands[..], Some(&format!("{near}/{distance}")), scope)
            }
            Expr::Not(inner) => {
                self.negations.push(self.out.len());
                self.out.push_str(&syntax.not[0]);
                self.out.push(' ');
                self.expr(inner, scope);
            }
            Expr::Required(inner) => {
                self.out.push('+');
                self.expr(inner, scope);
            }
            Expr::Group(_) if let Some(words) = expr.identifier_words() => self.expr(words, scope),
            Expr::Group(group) => self.group(group, scope),
            Expr::Boost(inner, weight) => {
                self.expr(inner, scope);
                self.out.push('^');
                self.out.push_str(weight);
            }
        }
    }

    fn parts(&mut self, parts: &[Expr<'_>], operator: Option<&str>, scope: FieldId) {
        let in_or = operator == Some(&self.config.syntax.or[0]);
        for (index, part) in parts.iter().enumerate() {
            if self.out.len() > self.enough {
                return;
            }
            if index > 0 {
                self.out.push(' ');
                self.out.extend(operator.into_iter().flat_map(|operator| [operator, " "]));
            }
            // Bare parentheses round plain words would let those words join the list.
            let is_text = self.config.field(scope).field_type == FieldType::Text;
            if operator.is_none() && is_text && is_words_apart(part, scope) {
                self.out.push('+');
            }
            let ambiguous =
                matches!(part, Expr::List(_) | Expr::And(_) | Expr::Or(_) | Expr::Near(..))
                    || in_or && matches!(part, Expr::Not(_));
            if self.explicit && ambiguous {
                self.parenthesised(part, scope)
            } else {
                self.expr(part, scope)
            }
        }
    }

    fn group(&mut self, group: &Group<'_>, scope: FieldId) {
        let is_one_term = matches!(group.inner, Expr::Term(_) | Expr::Alias(_) | Expr::Group(_));
        let (outer, nest) = (self.nest, self.config.nest_inside(self.nest, group.field));
        let stays_in_nest =
            nest == outer || matches!(&group.inner, Expr::Term(term) if term.field == group.field);
        if is_one_term && stays_in_nest && matches!(group.kind, GroupKind::Box(_)) {
            return self.expr(&group.inner, scope);
        }
        if group.field != scope && group.field != FieldId::DEFAULT {
            self.key(group.field, ":");
        }
        self.nest = nest;
        self.parenthesised(&group.inner, group.field);
        self.nest = outer;
    }

    fn parenthesised(&mut self, expr: &Expr<'_>, scope: FieldId) {
        self.out.push('(');
        self.expr(expr, scope);
        self.out.push(')');
    }

    fn term(&mut self, term: &Term<'_>, scope: FieldId) {
        use Bound::{Excluded, Included, Unbounded};
        let needs_key = match &term.value {
            Value::Interval(interval) => {
                let (operator, point) = match &**interval {
                    Interval::Between(Unbounded, Excluded(point)) => ("<", point),
                    Interval::Between(Unbounded, Included(point)) => ("<=", point),
                    Interval::Between(Excluded(point), Unbounded) => (">", point),
                    Interval::Between(Included(point), Unbounded) => (">=", point),
                    Interval::Exactly(point)
                        if term.field == scope && !point.to_string().contains(['-', ':', '+']) =>
                    {
                        return self.value(&term.value);
                    }
                    Interval::Between(low, high) if self.config.field(term.field).ordered => {
                        self.key(term.field, if matches!(low, Excluded(_)) { ":{" } else { ":[" });
                        for (bound, after) in [
                            (low, " TO "),
                            (high, if matches!(high, Excluded(_)) { "}" } else { "]" }),
                        ] {
                            match bound {
                                Included(point) | Excluded(point) => {
                                    write_point(point, self.config, &mut self.out)
                                }
                                Unbounded => self.out.push('*'),
                            }
                            self.out.push_str(after);
                        }
                        return;
                    }
                    _ => {
                        self.key(term.field, ":");
                        return self.value(&term.value);
                    }
                };
                self.key(term.field, operator);
                return write_point(point, self.config, &mut self.out);
            }
            Value::Exists => true,
            _ => term.field != scope && term.field != FieldId::DEFAULT,
        };
        if needs_key {
            self.key(term.field, ":");
        }
        self.value(&term.value);
    }

    fn key(&mut self, field: FieldId, operator: &str) {
        let key =
            self.config.keys_in(self.nest, field).next().unwrap_or(&self.config.field(field).key);
        write_literal(key, &self.config.dialect, &mut self.out);
        self.out.push_str(operator);
    }

    fn value(&mut self, value: &Value<'_>) {
        let (out, dialect) = (&mut self.out, &self.config.dialect);
        let _ = match value {
            Value::Word(word) => return write_word(word, dialect, out),
            Value::Wildcard(found) => return write_chars(pattern(found), out),
            Value::Phrase(phrase, 0) => return write_phrase(phrase, out),
            Value::WildPhrase(found, 0) => return write_phrase_chars(pattern(found), out),
            Value::WildPhrase(found, slop) => {
                write_phrase_chars(pattern(found), out);
                write!(out, "~{slop}")
            }
            Value::Exists => return out.push('*'),
            Value::Interval(interval) => write!(out, "{interval}"),
            Value::Phrase(phrase, slop) => {
                write_phrase(phrase, out);
                write!(out, "~{slop}")
            }
            Value::Fuzzy(word, edits) => {
                write_word(word, dialect, out);
                write!(out, "~{edits}")
            }
        };
    }
}

/// Text goes in quotes if it is plain words, and is otherwise escaped so that it stays one word of the tree.
fn write_point(point: &Point, config: &Config, out: &mut String) {
    let Point::Text(text) = point else { return out.push_str(&point.to_string()) };
    let is_plain = text.starts_with(char::is_alphabetic)
        && text.chars().all(|c| c.is_alphanumeric() || " .".contains(c));
    if is_plain {
        return write_literal(text, &config.dialect, out);
    }
    for c in text.chars() {
        out.extend(is_escapable(c).then_some('\\'));
        out.push(c);
    }
}

/// Whether `expr` is plain words in parentheses that must match as a list of their own.
fn is_words_apart(expr: &Expr<'_>, scope: FieldId) -> bool {
    fn looks_plain(expr: &Expr<'_>, scope: FieldId) -> bool {
        match expr {
            Expr::Group(group) => group.field == scope && looks_plain(&group.inner, scope),
            Expr::List(parts) => parts.iter().all(|part| looks_plain(part, scope)),
            _ => expr.is_plain(scope),
        }
    }
    matches!(expr, Expr::Group(group) if group.kind == GroupKind::Parentheses)
        && looks_plain(expr, scope)
}
