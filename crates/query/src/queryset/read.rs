//! Turns a queryset into a reading, or finds the path of what is wrong with it.

use querybox_syntax::lexical::scan_range;

use super::Queryset;
use crate::config::is_solr_field;
use crate::data::{Data, Decoded, Problem};
use crate::expr::{Expr, Origin, Raw, Value};
use crate::text::{has_content, quoted, shortened};
use crate::value::{Interval, Point, boolean};
use crate::{Code, Config, Diagnostics, FieldId, FieldType, Reading, Severity};

/// How deep arrays may nest. JSON itself is read to 128 levels.
const MAX_DEPTH: usize = 64;
const MAX_VALUES: usize = 100_000;

impl Reading<'static> {
    /// Reads a queryset. A malformed one gives an error and no reading.
    pub fn of_queryset(
        queryset: &Queryset,
        config: &Config,
        diagnostics: &mut Diagnostics,
    ) -> Option<Self> {
        let before = diagnostics.clone();
        let problem =
            match (Reader { config, values: 0, bytes: 0, diagnostics }).queryset(&queryset.0) {
                Ok(expr) => return Some(Reading::of_expr(expr)),
                Err(problem) => problem,
            };
        // With no request, the warnings about its sound parts would only hide the error.
        *diagnostics = before;
        let error = diagnostics.refuse(Code::BadQueryset, 0..0)?;
        let step = |key: &String| format!("/{}", key.replace('~', "~0").replace('/', "~1"));
        let path: String = problem.path.iter().map(step).collect();
        let place = if path.is_empty() { "the top".into() } else { shortened(&path, 200) };
        error.message = format!("The queryset is wrong at {place}: {}", problem.message);
        error.path = Some(path);
        None
    }
}

struct Reader<'c> {
    config: &'c Config,
    values: usize,
    bytes: usize,
    diagnostics: &'c mut Diagnostics,
}

/// Where the values of an array are looked for.
#[derive(Clone, Copy)]
enum Target<'d> {
    Cmodel,
    /// Under `fields`, before any name.
    Unnamed,
    Field(FieldId),
    Raw(&'d str),
}

/// The parts of one array.
#[derive(Default)]
struct Array {
    all: Vec<Expr<'static>>,
    alternatives: Vec<Expr<'static>>,
}

impl Reader<'_> {
    fn queryset(&mut self, data: &Data) -> Decoded<Expr<'static>> {
        let (mut parts, mut pid, mut fields) = (Vec::new(), None, Vec::new());
        data.fields(&["cmodels", "fields", "related-to", "relationships"], &mut |key, value| {
            match key {
                "cmodels" => parts.push(self.array(value, Target::Cmodel, 0)?),
                "fields" => parts.push(self.array(value, Target::Unnamed, 0)?),
                "related-to" => pid = Some(self.uri(value.text()?)?),
                _ if data.get("related-to").is_none() && *value != Data::List(Vec::new()) => {
                    return Err(Problem::new("relationships need `related-to`"));
                }
                _ => self.relationships(value, "", 0, &mut fields)?,
            }
            Ok(())
        })?;
        if let Some(pid) = pid {
            if fields.is_empty() {
                let configured = Data::List(
                    self.config
                        .queryset
                        .relationships
                        .iter()
                        .map(|it| it.as_str().into())
                        .collect(),
                );
                self.relationships(&configured, "", 0, &mut fields)
                    .map_err(|it| Problem::new(it.message).within("relationships"))?;
            }
            if fields.is_empty() {
                return Err(
                    Problem::new("name one, for none is configured").within("relationships")
                );
            }
            self.spend(fields.len().saturating_mul(pid.len()))
                .map_err(|it| it.within("relationships"))?;
            parts.push(Expr::join(
                Expr::Or,
                fields.into_iter().map(|field| exact(field, pid.clone())).collect(),
            ));
        }
        Ok(join(Expr::And, parts))
    }

    /// An array, or a lone value that stands for one.
    fn array(&mut self, data: &Data, target: Target<'_>, depth: usize) -> Decoded<Expr<'static>> {
        if depth > MAX_DEPTH {
            return Err(Problem::new(format!("arrays nest more than {MAX_DEPTH} deep")));
        }
        let mut array = Array::default();
        match data {
            Data::Table(_) => self.entries(data, target, depth, &mut array)?,
            // By hand, `["a", {"#or": "b"}]` is one array. A list in a list is an array of its own.
            Data::List(_) => data.items(&mut |item| match item {
                Data::Table(entries) if !entries.iter().any(|(key, _)| is_index(key)) => {
                    self.entries(item, target, depth, &mut array)
                }
                _ => self.array(item, target, depth + 1).map(|it| array.all.push(it)),
            })?,
            value => return self.value(&value.scalar()?, target),
        }
        array.alternatives.insert(0, join(Expr::And, array.all));
        Ok(join(Expr::Or, array.alternatives))
    }

    fn entries(
        &mut self,
        table: &Data,
        target: Target<'_>,
        depth: usize,
        array: &mut Array,
    ) -> Decoded {
        table.entries(&mut |key, value| {
            let target = match key {
                _ if key == "#or" || key == "#not" || is_index(key) => target,
                _ if key.starts_with('#') => {
                    return Err(crate::data::unknown("operator", key, &["#or", "#not"]));
                }
                _ => self.named(key, target)?,
            };
            let inner = self.array(value, target, depth + 1)?;
            match key {
                "#or" => array.alternatives.push(inner),
                "#not" => array.all.push(operand(inner).negated()),
                _ => array.all.push(inner),
            }
            Ok(())
        })
    }

    fn named<'d>(&self, name: &'d str, outer: Target<'_>) -> Decoded<Target<'d>> {
        if let Target::Cmodel = outer {
            return Err(Problem::new("content models take no field names"));
        }
        let allowed = || {
            is_solr_field(name)
                && self.config.queryset.raw_fields.iter().any(|it| matches(it, name))
        };
        match self.config.key(name) {
            None if allowed() => Ok(Target::Raw(name)),
            _ => self.config.known_key(name).map(Target::Field),
        }
    }

    fn value(&mut self, text: &str, target: Target<'_>) -> Decoded<Expr<'static>> {
        let name_length = if let Target::Raw(name) = target { name.len() } else { 0 };
        self.spend(text.len() + name_length)?;
        let scan = scan_range(text, 0);
        let [open, low, _, high, close] = scan.parts.clone().map(|part| &text[part]);
        let range = (scan.found == 5 && scan.parts[4].end == text.len())
            .then_some([open, low, high, close]);
        let id = match target {
            Target::Cmodel => {
                return Ok(exact(self.config.queryset.cmodel_field.clone(), self.uri(text)?));
            }
            Target::Unnamed => return Err(Problem::new("this value lies under no field's name")),
            Target::Raw(name) => {
                return Ok(match range.and_then(text_range) {
                    Some(interval) => Expr::Raw(Box::new(Raw {
                        field: name.to_owned(),
                        value: Value::Interval(Box::new(interval)),
                    })),
                    None => exact(name.to_owned(), text.to_owned()),
                });
            }
            Target::Field(id) => id,
        };
        let field = self.config.field(id);
        let value = match (field.field_type, range) {
            (FieldType::Text, None) if !has_content(text) => {
                self.warn(
                    Code::OnlyStopWords,
                    text,
                    "has no letter or digit, so the index holds nothing of it",
                );
                Some(Value::Phrase(text.to_owned().into(), 0))
            }
            (FieldType::Text | FieldType::Keyword, None) => {
                Some(Value::Phrase(text.to_owned().into(), 0))
            }
            (FieldType::Boolean, None) => boolean(text).map(|it| Value::Word(it.into())),
            (field_type, Some(_)) if !field_type.is_ordered() => {
                return Err(Problem::new(format!(
                    "`{}` has no order, so it takes no range",
                    field.key
                )));
            }
            (field_type, range) => {
                let point = |text: &str| Point::parse(text, field_type);
                let interval = range.map_or_else(
                    || point(text).map(Interval::Exactly),
                    |it| Interval::bracketed(it, &point),
                );
                if interval.as_ref().is_some_and(|it| it.unreversed().is_some()) {
                    self.warn(
                        Code::ReversedRange,
                        text,
                        "ends before it starts, so nothing lies in it",
                    );
                }
                interval.map(|it| Value::Interval(Box::new(it)))
            }
        };
        let wrong = || {
            Problem::new(format!(
                "{} is not a value or range of the {} field `{}`",
                quoted(text),
                field.field_type.name(),
                field.key
            ))
        };
        value.map(|value| Expr::term(id, &(0..0), value)).ok_or_else(wrong)
    }

    /// Adds the Solr field of each relationship: a name, or a namespace with a list of them.
    fn relationships(
        &mut self,
        data: &Data,
        alias: &str,
        depth: usize,
        fields: &mut Vec<String>,
    ) -> Decoded {
        match data {
            _ if depth > 4 => Err(Problem::new("relationships nest too deep")),
            Data::List(_) => {
                data.items(&mut |item| self.relationships(item, alias, depth + 1, fields))
            }
            Data::Table(entries) if entries.iter().all(|(key, _)| is_index(key)) => {
                data.entries(&mut |_, item| self.relationships(item, alias, depth + 1, fields))
            }
            Data::Table(_) => {
                let alias = data
                    .get("alias")
                    .map_or(Ok(alias), Data::text)
                    .map_err(|it| it.within("alias"))?;
                let before = fields.len();
                data.fields(&["alias", "url", "relationships"], &mut |key, value| match key {
                    "relationships" => self.relationships(value, alias, depth + 1, fields),
                    _ => value.text().map(drop),
                })?;
                if fields.len() == before {
                    Err(Problem::new("this namespace names no relationship"))
                } else {
                    Ok(())
                }
            }
            name => {
                let name = name.text()?;
                let (alias, name) = name.split_once(':').unwrap_or((alias, name));
                let pattern = &self.config.queryset.relationship_field;
                let field = pattern.replace("{alias}", alias).replace("{name}", name);
                self.spend(field.len())?;
                if pattern.contains("{alias}") && !is_solr_field(alias) {
                    return Err(Problem::new(
                        "this relationship needs a plain `alias` for its namespace",
                    ));
                }
                if !is_solr_field(name) || !is_solr_field(&field) {
                    return Err(Problem::new(format!(
                        "{} is not a relationship's name",
                        quoted(name)
                    )));
                }
                fields.push(field);
                Ok(())
            }
        }
    }

    fn uri(&self, pid: &str) -> Decoded<String> {
        let prefix = &self.config.queryset.uri_prefix;
        match pid.strip_prefix(prefix.as_str()).unwrap_or(pid) {
            "" => Err(Problem::new("an identifier cannot be empty")),
            pid => Ok(format!("{prefix}{pid}")),
        }
    }

    fn warn(&mut self, code: Code, value: &str, fault: &str) {
        if let Some(warning) = self.diagnostics.add(code, Severity::Warning, 0..0) {
            warning.message = format!("{} {fault}.", quoted(value));
        }
    }

    /// Counts one value of this many bytes against the limits.
    fn spend(&mut self, bytes: usize) -> Decoded {
        (self.values, self.bytes) = (self.values + 1, self.bytes.saturating_add(bytes));
        let length = self.config.limits.length;
        if self.values > MAX_VALUES || self.bytes > length {
            return Err(Problem::new(format!(
                "a queryset holds at most {MAX_VALUES} values and {length} bytes of text"
            )));
        }
        Ok(())
    }
}

/// Joins `parts`, taking in those that are joined the same way, so that long chains stay flat.
fn join(
    make: fn(Vec<Expr<'static>>) -> Expr<'static>,
    mut parts: Vec<Expr<'static>>,
) -> Expr<'static> {
    parts.retain(|part| !part.is_nothing());
    if parts.len() < 2 {
        return Expr::join(make, parts);
    }
    let kind = std::mem::discriminant(&make(Vec::new()));
    let flat = parts.into_iter().flat_map(|part| match part {
        Expr::And(inner) | Expr::Or(inner) if std::mem::discriminant(&part) == kind => inner,
        part => vec![operand(part)],
    });
    make(flat.collect())
}

fn operand(expr: Expr<'static>) -> Expr<'static> {
    match expr {
        Expr::And(_) | Expr::Or(_) => expr.grouped(FieldId::DEFAULT, Origin::Parentheses),
        _ => expr,
    }
}

fn exact(field: String, value: String) -> Expr<'static> {
    Expr::Raw(Box::new(Raw { field, value: Value::Phrase(value.into(), 0) }))
}

fn text_range(parts: [&str; 4]) -> Option<Interval> {
    Interval::bracketed(parts, &|text| (!text.is_empty()).then(|| Point::Text(text.to_owned())))
}

/// Whether `key` is one that PHP gives a list's item.
pub(super) fn is_index(key: &str) -> bool {
    !key.is_empty() && key.bytes().all(|b| b.is_ascii_digit())
}

/// Whether `name` matches `pattern`, in which `*` stands for any text.
fn matches(pattern: &str, name: &str) -> bool {
    let Some((head, pattern)) = pattern.split_once('*') else { return pattern == name };
    let (middle, tail) = pattern.rsplit_once('*').unwrap_or(("", pattern));
    let rest = name.strip_prefix(head).and_then(|rest| rest.strip_suffix(tail));
    rest.and_then(|rest| {
        middle.split('*').try_fold(rest, |rest, part| Some(rest.split_once(part)?.1))
    })
    .is_some()
}
