//! Prints a reading as query text that reads back the same.

use std::fmt::Write;
use std::ops::Bound;

use querybox_syntax::Kind;

use crate::expr::{Expr, Group, Origin, Term, Value};
use crate::text::{pattern, write_chars, write_literal, write_phrase, write_word};
use crate::value::Interval;
use crate::{Config, FieldId};

/// The canonical text, with the parentheses that were typed or are needed.
pub fn canonical(expr: &Expr<'_>, config: &Config) -> String {
    Printer { config, explicit: false, out: String::new() }.root(expr, FieldId::DEFAULT)
}

/// The canonical text, with parentheses wherever precedence decides.
pub fn explicit(expr: &Expr<'_>, config: &Config) -> String {
    explicit_within(expr, FieldId::DEFAULT, config)
}

/// Whether `printed`, the text of `expr`, can be read back under the length and nesting limits.
pub fn is_within_limits(printed: &str, expr: &Expr<'_>, config: &Config) -> bool {
    fn height(expr: &Expr<'_>) -> usize {
        1 + expr.children().iter().map(height).max().unwrap_or(0)
    }
    let is_too_deep =
        || config.dialect.parse(printed).root().descendants().any(|it| it.kind() == Kind::TooDeep);
    // Each level prints as at most two, so most texts need no parse.
    printed.len() <= config.limits.length
        && (2 * height(expr) <= config.limits.depth || !is_too_deep())
}

/// The explicit text of what stands inside a group of the field `scope`.
pub(crate) fn explicit_within(expr: &Expr<'_>, scope: FieldId, config: &Config) -> String {
    Printer { config, explicit: true, out: String::new() }.root(expr, scope)
}

struct Printer<'c> {
    config: &'c Config,
    explicit: bool,
    out: String,
}

impl Printer<'_> {
    fn root(mut self, expr: &Expr<'_>, scope: FieldId) -> String {
        match expr {
            Expr::Group(group)
                if matches!(group.origin, Origin::Box(_)) && group.field == scope =>
            {
                self.expr(&group.inner, scope);
            }
            _ => self.expr(expr, scope),
        }
        self.out
    }

    fn expr(&mut self, expr: &Expr<'_>, scope: FieldId) {
        let syntax = &self.config.syntax;
        match expr {
            Expr::All => self.out.push('*'),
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
            Expr::Not(inner) => {
                self.out.push_str(&syntax.not[0]);
                self.out.push(' ');
                self.expr(inner, scope);
            }
            Expr::Required(inner) => {
                self.out.push('+');
                self.expr(inner, scope);
            }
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
            if index > 0 {
                self.out.push(' ');
                self.out.extend(operator.into_iter().flat_map(|operator| [operator, " "]));
            }
            let ambiguous = matches!(part, Expr::List(_) | Expr::And(_) | Expr::Or(_))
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
        if is_one_term && matches!(group.origin, Origin::Box(_)) {
            return self.expr(&group.inner, scope);
        }
        if group.field != scope && group.field != FieldId::DEFAULT {
            self.key(group.field, ":");
        }
        self.parenthesised(&group.inner, group.field);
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
                        if term.field == scope && !point.to_string().contains(['-', ':']) =>
                    {
                        return self.value(&term.value);
                    }
                    _ => {
                        self.key(term.field, ":");
                        return self.value(&term.value);
                    }
                };
                self.key(term.field, operator);
                let _ = write!(self.out, "{point}");
                return;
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
        write_literal(&self.config.field(field).key, &self.config.dialect, &mut self.out);
        self.out.push_str(operator);
    }

    fn value(&mut self, value: &Value<'_>) {
        let (out, dialect) = (&mut self.out, &self.config.dialect);
        let _ = match value {
            Value::Word(word) => return write_word(word, dialect, out),
            Value::Wildcard(found) => return write_chars(pattern(found), out),
            Value::Phrase(phrase, 0) => return write_phrase(phrase, out),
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
