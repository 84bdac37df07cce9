//! Says what a reading means, in a searcher's words.

use std::fmt::Write;
use std::ops::Bound;

use querybox_query::expr::{Expr, Term, Value};
use querybox_query::text::pattern;
use querybox_query::value::{Interval, Point};
use querybox_query::{Config, FieldId, FieldType};

/// One sentence, such as `Title has “dune”, and Year is at least 1965.`
pub fn explain(expr: &Expr<'_>, config: &Config) -> String {
    let mut explainer = Explainer { config, out: String::new() };
    explainer.expr(expr, FieldId::DEFAULT, false);
    let mut sentence = explainer.out;
    let start = sentence.bytes().take_while(|&byte| byte == b'(').count();
    if let Some(first) = sentence.get_mut(start..=start) {
        first.make_ascii_uppercase();
    }
    sentence + "."
}

struct Explainer<'c> {
    config: &'c Config,
    out: String,
}

impl Explainer<'_> {
    /// `nested` is set where several conditions need parentheses round them.
    fn expr(&mut self, expr: &Expr<'_>, scope: FieldId, nested: bool) {
        match expr {
            Expr::All => self.out.push_str("everything matches"),
            Expr::Term(term) => self.condition(term, true),
            Expr::Raw(raw) => {
                self.out.extend([&raw.field, " is "]);
                self.value(&raw.value);
            }
            Expr::Alias(index) => self.out.push_str(&self.config.aliases[*index].label),
            Expr::Group(group) => self.expr(&group.inner, group.field, nested),
            Expr::Required(inner) | Expr::Boost(inner, _) => self.expr(inner, scope, nested),
            Expr::Not(inner) if let Expr::Term(term) = &**inner => self.condition(term, false),
            Expr::Not(inner) => {
                self.out.push_str("not (");
                self.expr(inner, scope, false);
                self.out.push(')');
            }
            Expr::List(parts) => self.parts(parts, "and", Some(scope), scope, nested),
            Expr::And(parts) => self.parts(parts, "and", None, scope, nested),
            Expr::Or(parts) => self.parts(parts, "or", None, scope, nested),
        }
    }

    /// Joins `parts`, saying the field once for each run of terms in it.
    fn parts(
        &mut self,
        parts: &[Expr<'_>],
        joint: &str,
        list: Option<FieldId>,
        scope: FieldId,
        nested: bool,
    ) {
        let field =
            |part: &Expr<'_>| if let Expr::Term(term) = part { Some(term.field) } else { None };
        let mm =
            list.and_then(|list| self.config.field(list).mm.as_deref()).filter(|&mm| mm != "100%");
        let is_loose =
            |part: &&Expr<'_>| mm.is_some() && field(part) == list && self.is_text(scope);
        let loose: Vec<&Expr<'_>> = parts.iter().filter(is_loose).collect();
        let rest: Vec<&Expr<'_>> = parts.iter().filter(|part| !is_loose(part)).collect();
        let runs = rest.chunk_by(|a, b| field(a).is_some() && field(a) == field(b));
        let runs: Vec<&[&Expr<'_>]> =
            [loose.as_slice()].into_iter().filter(|it| !it.is_empty()).chain(runs).collect();

        let parenthesised = nested && runs.len() > 1;
        self.out.push_str(if parenthesised { "(" } else { "" });
        for (index, run) in runs.iter().enumerate() {
            if index > 0 {
                self.out.extend([", ", joint, " "]);
            }
            match (run, field(run[0])) {
                ([_, _, ..], Some(field)) if index == 0 && !loose.is_empty() => {
                    self.run(
                        run,
                        field,
                        if mm == Some("1") { "or" } else { "and" },
                        if mm == Some("1") { "" } else { "enough of " },
                    );
                }
                ([_, _, ..], Some(field)) => self.run(run, field, joint, ""),
                _ => self.expr(run[0], scope, true),
            }
        }
        self.out.push_str(if parenthesised { ")" } else { "" });
    }

    fn run(&mut self, terms: &[&Expr<'_>], field: FieldId, joint: &str, amount: &str) {
        self.subject(field, true);
        self.out.push_str(amount);
        for (index, term) in terms.iter().enumerate() {
            match index {
                0 => {}
                _ if index + 1 == terms.len() => self.out.extend([" ", joint, " "]),
                _ => self.out.push_str(", "),
            }
            if let Expr::Term(term) = term {
                self.term_value(term);
            }
        }
    }

    fn condition(&mut self, term: &Term<'_>, holds: bool) {
        self.subject(term.field, holds);
        self.term_value(term);
    }

    fn subject(&mut self, field: FieldId, holds: bool) {
        let label = &self.config.field(field).label;
        let verb = match (self.is_text(field), holds) {
            (true, true) => " has ",
            (true, false) => " does not have ",
            (false, true) => " is ",
            (false, false) => " is not ",
        };
        self.out.extend([if label.is_empty() { "the record" } else { label }, verb]);
    }

    fn term_value(&mut self, term: &Term<'_>) {
        match term.value {
            Value::Phrase(..) if self.is_text(term.field) => self.out.push_str("the phrase "),
            Value::Exists => {
                self.out.push_str(if self.is_text(term.field) { "any text" } else { "given" })
            }
            _ => {}
        }
        self.value(&term.value);
    }

    fn value(&mut self, value: &Value<'_>) {
        use Bound::{Excluded, Included, Unbounded};
        let out = &mut self.out;
        let words = |point: &Point, date, other| {
            if matches!(point, Point::Period(_)) { date } else { other }
        };
        let _ = match value {
            Value::Exists => Ok(()),
            Value::Word(text) | Value::Phrase(text, 0) => write!(out, "“{text}”"),
            Value::Phrase(text, slop) => write!(out, "“{text}” give or take {slop} words"),
            Value::Fuzzy(text, _) => write!(out, "something spelt like “{text}”"),
            Value::Wildcard(found) => write!(
                out,
                "something that fits “{}”",
                pattern(found).map(|(c, _)| c).collect::<String>()
            ),
            Value::Interval(interval) => match &**interval {
                Interval::Exactly(point) => write!(out, "{}{point}", words(point, "in ", "")),
                Interval::Between(Unbounded, Unbounded) => write!(out, "given"),
                Interval::Between(Included(low), Included(high)) => {
                    write!(out, "from {low} to {high}")
                }
                Interval::Between(low, high) => {
                    let _ = match low {
                        Included(low) => {
                            write!(out, "{} {low}", words(low, "in or after", "at least"))
                        }
                        Excluded(low) => write!(out, "{} {low}", words(low, "after", "more than")),
                        Unbounded => Ok(()),
                    };
                    out.push_str(if *low != Unbounded && *high != Unbounded {
                        " but "
                    } else {
                        ""
                    });
                    match high {
                        Included(high) => {
                            write!(out, "{} {high}", words(high, "in or before", "at most"))
                        }
                        Excluded(high) => {
                            write!(out, "{} {high}", words(high, "before", "less than"))
                        }
                        Unbounded => Ok(()),
                    }
                }
            },
        };
    }

    fn is_text(&self, field: FieldId) -> bool {
        self.config.field(field).field_type == FieldType::Text
    }
}
