//! Turns a queryset into a reading, or finds the path of what is wrong with it.

mod related;
mod values;

use querybox_data::{Data, Decoded, Problem, shortened, unknown};
use querybox_meaning::GroupKind;
use querybox_messages::{Code, Diagnostics, say};
use querybox_query::expr::{Expr, Raw, Value};
use querybox_query::{Config, FieldId, Reading};

use crate::{Queryset, Settings, is_index};

/// How deep arrays may nest. JSON itself is read to 128 levels.
const MAX_DEPTH: usize = 64;
const MAX_VALUES: usize = 100_000;

/// Reads a queryset. A malformed one gives an error and no reading.
pub fn read(
    queryset: &Queryset,
    config: &Config,
    settings: &Settings,
    diagnostics: &mut Diagnostics,
) -> Option<Reading<'static>> {
    // With no request, the warnings about its sound parts would only hide the error.
    let mut warnings = diagnostics.clone();
    let problem =
        match (Reader { config, settings, values: 0, bytes: 0, diagnostics: &mut warnings })
            .queryset(&queryset.0)
        {
            Ok(expr) => {
                *diagnostics = warnings;
                return Some(Reading::of_expr(expr));
            }
            Err(problem) => problem,
        };
    let error = diagnostics.refuse(Code::BadQueryset, 0..0)?;
    let step = |key: &String| format!("/{}", key.replace('~', "~0").replace('/', "~1"));
    let path: String = problem.path.iter().map(step).collect();
    error.said = match &*path {
        "" => say::bad_queryset_top(problem.message.clone()),
        path => say::bad_queryset(shortened(path, 200).into_owned(), problem.message.clone()),
    };
    error.path = Some(path);
    None
}

struct Reader<'c> {
    config: &'c Config,
    settings: &'c Settings,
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
            parts.push(
                self.related(&pid, fields).map_err(|problem| problem.within("relationships"))?,
            );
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
                _ => self.array(item, target, depth + 1).map(|condition| array.all.push(condition)),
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
                    return Err(unknown("operator", key, &["#or", "#not"]));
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

    fn uri(&self, pid: &str) -> Decoded<String> {
        let prefix = &self.settings.uri_prefix;
        match pid.strip_prefix(prefix.as_str()).unwrap_or(pid) {
            "" => Err(Problem::new("an identifier cannot be empty")),
            pid => Ok(format!("{prefix}{pid}")),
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
        Expr::And(_) | Expr::Or(_) => expr.grouped(FieldId::DEFAULT, GroupKind::Parentheses),
        _ => expr,
    }
}

fn exact(field: String, value: String) -> Expr<'static> {
    Expr::Raw(Box::new(Raw { field, value: Value::Phrase(value.into(), 0) }))
}
