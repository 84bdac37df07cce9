//! Typed values: numbers and periods, and ranges of them.

mod date;

use std::cmp::Ordering;
use std::fmt;
use std::ops::Bound;

use crate::FieldType;
pub use date::Period;

/// One typed value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Point {
    /// A decimal number with no needless zeros or sign.
    Number(String),
    /// A year, month, day, minute, second or millisecond.
    Period(Period),
    /// An end of a range on a Solr field of unknown type.
    Text(String),
}

/// A typed value, or a range of them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Interval {
    /// That number, or all of that period.
    Exactly(Point),
    /// From one point to another.
    Between(Bound<Point>, Bound<Point>),
}

impl Point {
    /// Reads one value of an ordered type.
    pub fn parse(text: &str, field_type: FieldType) -> Option<Point> {
        if field_type == FieldType::Date {
            return Period::parse(text).map(Point::Period);
        }
        let number = decimal(text)?;
        let fits = match field_type {
            FieldType::Integer => number.parse::<i32>().is_ok(),
            FieldType::Long => number.parse::<i64>().is_ok(),
            FieldType::Float => number.len() <= 38,
            _ => false,
        };
        fits.then_some(Point::Number(number))
    }

    /// Whether all of this lies after all of `other`.
    fn is_after(&self, other: &Point) -> bool {
        match (self, other) {
            (Point::Number(this), Point::Number(other)) => compare(this, other).is_gt(),
            (Point::Period(this), Point::Period(other)) => this.is_after(other),
            _ => false,
        }
    }
}

impl Interval {
    /// Reads `1990`, `1990-2000`, `1990..2000`, `1990-`, `..2000` or `>=1990`.
    pub fn parse(text: &str, field_type: FieldType) -> Option<Interval> {
        let text = text.trim();
        // No value is this long, and each dash below costs a parse.
        if text.len() > 100 {
            return None;
        }
        if let Some(point) = Point::parse(text, field_type) {
            return Some(Interval::Exactly(point));
        }
        let value = text.trim_start_matches(['<', '>', '=']);
        if value.len() < text.len() {
            return Interval::compared(&text[..text.len() - value.len()], value, field_type);
        }
        let end = |text: &str| match text.trim() {
            "" | "*" => Some(Bound::Unbounded),
            text => Point::parse(text, field_type).map(Bound::Included),
        };
        let dashes = text
            .match_indices(|c| matches!(c, '-' | '‐'..='―' | '−' | '－'))
            .filter(|(at, _)| *at > 0);
        text.match_indices("..").chain(dashes).find_map(|(at, separator)| {
            let (low, high) = (end(&text[..at])?, end(&text[at + separator.len()..])?);
            // `2014-06-` is a date half typed, not an open range.
            let half_typed =
                field_type == FieldType::Date && separator != ".." && high == Bound::Unbounded;
            let bounded = low != Bound::Unbounded || high != Bound::Unbounded;
            (bounded && !half_typed).then_some(Interval::Between(low, high))
        })
    }

    /// Reads the value after `<`, `<=`, `>` or `>=`.
    pub fn compared(operator: &str, value: &str, field_type: FieldType) -> Option<Interval> {
        use Bound::{Excluded, Included, Unbounded};
        let point = Point::parse(value.trim(), field_type)?;
        Some(match operator {
            "<" => Interval::Between(Unbounded, Excluded(point)),
            "<=" => Interval::Between(Unbounded, Included(point)),
            ">" => Interval::Between(Excluded(point), Unbounded),
            ">=" => Interval::Between(Included(point), Unbounded),
            _ => return None,
        })
    }

    /// Reads a range from its opening bracket, two ends and closing bracket.
    pub fn bracketed(
        [open, low, high, close]: [&str; 4],
        point: &dyn Fn(&str) -> Option<Point>,
    ) -> Option<Interval> {
        let end = |text: &str, included: bool| match text
            .trim_matches(querybox_syntax::lexical::is_quote)
        {
            "*" => Some(Bound::Unbounded),
            text => point(text).map(if included { Bound::Included } else { Bound::Excluded }),
        };
        Some(Interval::Between(end(low, open == "[")?, end(high, close == "]")?))
    }

    /// The same range with its ends swapped, if it ends before it starts.
    pub fn unreversed(&self) -> Option<Interval> {
        use Bound::{Excluded, Included};
        match self {
            Interval::Between(
                low @ (Included(from) | Excluded(from)),
                high @ (Included(to) | Excluded(to)),
            ) if from.is_after(to) => Some(Interval::Between(high.clone(), low.clone())),
            _ => None,
        }
    }
}

/// Whether typing more could make `text` a value of the type.
pub(crate) fn is_prefix(text: &str, field_type: FieldType) -> bool {
    let last = text.rsplit("..").next().unwrap_or(text).trim_start_matches(['<', '>', '=']);
    let endings = match field_type {
        FieldType::Boolean => return ["true", "false"].iter().any(|it| it.starts_with(text)),
        FieldType::Date => {
            ["2000-01-01T00:00:00Z", "2000-10-10T00:00:00.0Z"].map(|it| it.get(last.len()..))
        }
        _ => [Some("1"), Some(".1")],
    };
    endings
        .iter()
        .flatten()
        .any(|ending| Interval::parse(&format!("{text}{ending}"), field_type).is_some())
}

/// Reads a truth value.
pub(crate) fn boolean(text: &str) -> Option<&'static str> {
    let is = |words: [&str; 3]| words.iter().any(|word| word.eq_ignore_ascii_case(text));
    is(["true", "yes", "1"]).then_some("true").or(is(["false", "no", "0"]).then_some("false"))
}

/// A decimal number in its shortest form.
pub(crate) fn decimal(text: &str) -> Option<String> {
    let unsigned = text.strip_prefix(['-', '−']);
    let digits = unsigned.unwrap_or(text);
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let all_digits = whole.bytes().chain(fraction.bytes()).all(|b| b.is_ascii_digit());
    if !all_digits || !digits.ends_with(|c: char| c.is_ascii_digit()) {
        return None;
    }
    let (whole, fraction) = (whole.trim_start_matches('0'), fraction.trim_end_matches('0'));
    let sign = if unsigned.is_some() && whole.len() + fraction.len() > 0 { "-" } else { "" };
    let point = if fraction.is_empty() { "" } else { "." };
    Some([sign, if whole.is_empty() { "0" } else { whole }, point, fraction].concat())
}

fn compare(a: &str, b: &str) -> Ordering {
    fn size(number: &str) -> (usize, &str) {
        (number.find('.').unwrap_or(number.len()), number)
    }
    match (a.strip_prefix('-'), b.strip_prefix('-')) {
        (None, None) => size(a).cmp(&size(b)),
        (Some(a), Some(b)) => size(b).cmp(&size(a)),
        (a, b) => b.is_some().cmp(&a.is_some()),
    }
}

impl fmt::Display for Point {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Point::Number(text) | Point::Text(text) => f.write_str(text),
            Point::Period(period) => period.fmt(f),
        }
    }
}

/// As a key's value: `1990`, or `[1990 TO 2000}`.
impl fmt::Display for Interval {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (low, high) = match self {
            Interval::Exactly(point) => return point.fmt(f),
            Interval::Between(low, high) => (low, high),
        };
        match low {
            Bound::Included(point) => write!(f, "[{point} TO "),
            Bound::Excluded(point) => write!(f, "{{{point} TO "),
            Bound::Unbounded => f.write_str("[* TO "),
        }?;
        match high {
            Bound::Included(point) => write!(f, "{point}]"),
            Bound::Excluded(point) => write!(f, "{point}}}"),
            Bound::Unbounded => f.write_str("*]"),
        }
    }
}
