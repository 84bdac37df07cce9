//! A back end of your own: prints what a query means as the condition of an SQL `WHERE`, for SQLite.
//!
//! Run it with `cargo run --example sql -- 'title:dune year<1970'`. It takes a table with a column
//! for each key, needs every word of a list, and says so when it cannot write a condition.

use querybox::meaning::{End, Meaning, Node, Point, Term, Value, pattern};
use querybox::{FieldType, Querybox};

type Sql = Result<String, String>;

fn main() -> Result<(), String> {
    let text = std::env::args().nth(1).ok_or("give a query")?;
    println!("{}", to_sql(&Querybox::default(), &text)?);
    Ok(())
}

/// The condition for `text`, with the configured filters.
pub fn to_sql(querybox: &Querybox, text: &str) -> Sql {
    let meaning = querybox.read(text).meaning().ok_or("the query is too long")?;
    let writer = Writer { querybox, meaning: &meaning };
    joined(writer.nodes(meaning.filters.iter().chain([&meaning.root])), " AND ")
}

struct Writer<'a> {
    querybox: &'a Querybox,
    meaning: &'a Meaning,
}

impl Writer<'_> {
    /// An alias with no condition is left out. As TRUE, it would make `moss OR alias` find everything.
    fn nodes<'n>(&self, nodes: impl IntoIterator<Item = &'n Node>) -> Vec<Sql> {
        nodes.into_iter().filter(|node| !self.is_empty(node)).map(|node| self.node(node)).collect()
    }

    fn is_empty(&self, node: &Node) -> bool {
        match (node, node.children()) {
            (Node::Alias(name), _) => {
                self.meaning.alias(name).is_none_or(|query| self.is_empty(query))
            }
            (_, children) => {
                !children.is_empty() && children.iter().all(|child| self.is_empty(child))
            }
        }
    }

    fn node(&self, node: &Node) -> Sql {
        let children = || self.nodes(node.children());
        match node {
            Node::All => Ok("TRUE".into()),
            // A record with no value does not match, and so it does match the negation.
            Node::Term(term) => Ok(format!("coalesce({}, FALSE)", self.term(term)?)),
            Node::Alias(name) => self.node(self.meaning.alias(name).unwrap_or(&Node::All)),
            Node::Not(inner) => Ok(format!("NOT {}", self.node(inner)?)),
            Node::Or(_) => joined(children(), " OR "),
            Node::And(_) | Node::List(_) | Node::Group(_) => joined(children(), " AND "),
            Node::Required(inner) | Node::Boost { inner, .. } => self.node(inner),
            _ => Err(format!("this example cannot write {node:?}")),
        }
    }

    fn term(&self, Term { field: key, value, .. }: &Term) -> Sql {
        let field = self.querybox.fields().iter().find(|field| field.key == *key);
        let is_text = field.is_none_or(|field| field.field_type == FieldType::Text);
        match value {
            Value::Word(text) if is_text => {
                joined(words(text).iter().map(|word| has(key, word)), " AND ")
            }
            Value::Phrase { text, slop: 0 } if is_text => has(key, &words(text).join(r"\W+")),
            Value::Wildcard(text) if is_text => {
                has(key, &pattern(text).map(regex).collect::<String>())
            }
            Value::Word(text) | Value::Phrase { text, .. } if !is_text => {
                Ok(format!("\"{key}\" = '{}'", text.replace('\'', "''")))
            }
            Value::Exactly(Point::Number(number)) => Ok(format!("\"{key}\" = {number}")),
            Value::Range { low, high } => {
                joined([bound(key, ">", low), bound(key, "<", high)], " AND ")
            }
            _ => Err(format!("this example cannot write {value:?}")),
        }
    }
}

fn bound(column: &str, sign: &str, end: &Option<End>) -> Sql {
    match end {
        None => Ok(format!("\"{column}\" IS NOT NULL")),
        Some(End { point: Point::Number(number), included, .. }) => {
            Ok(format!("\"{column}\" {sign}{} {number}", if *included { "=" } else { "" }))
        }
        Some(end) => Err(format!("this example cannot write {end:?}")),
    }
}

/// Whether a column of `key` has a match of `regex` that is whole words.
fn has(key: &str, regex: &str) -> Sql {
    let columns = if key.is_empty() { vec!["title", "author"] } else { vec![key] };
    joined(
        columns.iter().map(|column| Ok(format!(r#"lower("{column}") REGEXP '\b{regex}\b'"#))),
        " OR ",
    )
}

/// Only letters and digits are kept, so a searcher's text stays text.
fn words(text: &str) -> Vec<String> {
    let parts = text.split(|c: char| !c.is_alphanumeric());
    parts.filter(|part| !part.is_empty()).map(str::to_ascii_lowercase).collect()
}

fn regex((c, is_wildcard): (char, bool)) -> String {
    match c {
        '*' if is_wildcard => r"\w*".into(),
        '?' if is_wildcard => r"\w".into(),
        _ if c.is_alphanumeric() => c.to_ascii_lowercase().into(),
        _ => r"\W".into(),
    }
}

fn joined(parts: impl IntoIterator<Item = Sql>, operator: &str) -> Sql {
    let parts = parts.into_iter().collect::<Result<Vec<_>, _>>()?;
    Ok(if parts.is_empty() { "TRUE".into() } else { format!("({})", parts.join(operator)) })
}
