//! Typed values as query text has them: numbers and dates, and ranges of them.

pub(crate) mod dates;
mod digits;
mod years;

use std::cmp::Ordering;
use std::fmt;
use std::ops::Bound;

use querybox_meaning::{FieldType, Point, Relative};
use querybox_syntax::lexical::is_quote;

pub(crate) use digits::digit;

/// A typed value, or a range of them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Interval {
    /// That number, or all of that period.
    Exactly(Point),
    /// From one point to another.
    Between(Bound<Point>, Bound<Point>),
}

/// Reads one value of an ordered field.
pub fn point(text: &str, field_type: FieldType) -> Option<Point> {
    if field_type == FieldType::Keyword {
        return (!text.is_empty()).then(|| Point::Text(text.to_owned()));
    }
    let text = &*digits::in_ascii(text);
    if field_type == FieldType::Date {
        let relative = || Relative::parse(text).or_else(|| dates::from_today(text));
        return dates::period(text).map(Point::Period).or_else(|| relative().map(Point::Relative));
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

/// Reads one end of a range. Of a decade, it is the first year or else the last.
pub fn end(text: &str, is_first: bool, field_type: FieldType) -> Option<Point> {
    point(text, field_type).or_else(|| {
        point(
            &years::span(&digits::in_ascii(text), field_type)?[usize::from(!is_first)],
            field_type,
        )
    })
}

impl Interval {
    /// Reads `1990`, `1990s`, `1990-2000`, `1990..`, `1990 TO 2000`, `[1990-2000]` or `>=1990`.
    pub fn parse(text: &str, field_type: FieldType) -> Option<Interval> {
        let text = &*digits::in_ascii(text.trim().trim_end_matches(','));
        // No value is this long, and each dash below costs a parse.
        if text.len() > 100 {
            return None;
        }
        if let Some(point) = point(text, field_type) {
            return Some(Interval::Exactly(point));
        }
        let value = text.trim_start_matches(['<', '>', '=']);
        if value.len() < text.len() {
            return Interval::compared(&text[..text.len() - value.len()], value, field_type);
        }
        let end = |text: &str, is_first| end(text, is_first, field_type);
        if years::span(text, field_type).is_some() {
            return Interval::bracketed(["[", text, text, "]"], &end);
        }
        let inside = text.strip_prefix(['[', '{']).and_then(|rest| rest.strip_suffix([']', '}']));
        let (open, close) =
            if inside.is_some() { (&text[..1], &text[text.len() - 1..]) } else { ("[", "]") };
        let text = inside.unwrap_or(text).trim();
        separators(text).find_map(|(at, separator)| {
            let [low, high] = [&text[..at], &text[at + separator.len()..]]
                .map(|end| if end.trim().is_empty() { "*" } else { end.trim() });
            // `2014-06-` is a date half typed, not an open range.
            let half_typed = field_type == FieldType::Date && is_dash(separator) && high == "*";
            let whole = years::completed(low, high)
                .filter(|_| is_dash(separator) && field_type != FieldType::Float);
            let parts = [open, low, whole.as_deref().unwrap_or(high), close];
            Interval::bracketed(parts, &end).filter(|_| !half_typed && (low, high) != ("*", "*"))
        })
    }

    /// Reads the value after `<`, `<=`, `>` or `>=`.
    pub fn compared(operator: &str, value: &str, field_type: FieldType) -> Option<Interval> {
        use Bound::{Excluded, Included, Unbounded};
        let point = end(
            if field_type == FieldType::Keyword {
                value
            } else {
                value.trim().trim_end_matches(',').trim_matches(is_quote)
            },
            matches!(operator, "<" | ">="),
            field_type,
        )?;
        Some(match operator {
            "<" => Interval::Between(Unbounded, Excluded(point)),
            "<=" => Interval::Between(Unbounded, Included(point)),
            ">" => Interval::Between(Excluded(point), Unbounded),
            ">=" => Interval::Between(Included(point), Unbounded),
            _ => return None,
        })
    }

    /// Reads a range from its opening bracket, two ends and closing bracket, with the help of [`end`].
    pub fn bracketed(
        [open, low, high, close]: [&str; 4],
        point: &dyn Fn(&str, bool) -> Option<Point>,
    ) -> Option<Interval> {
        let end = |text: &str, included: bool, is_low: bool| match text.trim_matches(is_quote) {
            "*" => Some(Bound::Unbounded),
            text => point(text, included == is_low).map(if included {
                Bound::Included
            } else {
                Bound::Excluded
            }),
        };
        Some(Interval::Between(end(low, open == "[", true)?, end(high, close == "]", false)?))
    }

    /// The same range with its ends swapped, if it ends before it starts.
    pub fn unreversed(&self) -> Option<Interval> {
        use Bound::{Excluded, Included};
        let Interval::Between(
            low @ (Included(from) | Excluded(from)),
            high @ (Included(to) | Excluded(to)),
        ) = self
        else {
            return None;
        };
        let is_reversed = match (from, to) {
            (Point::Number(from), Point::Number(to)) => compare(from, to).is_gt(),
            (Point::Period(from), Point::Period(to)) => !from.starts_before(&to.next()),
            _ => false,
        };
        is_reversed.then(|| Interval::Between(high.clone(), low.clone()))
    }
}

/// Each place where a range might be cut in two, the likeliest first.
fn separators(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let to = |(at, _)| {
        Some((at, text.get(at..at + 4).filter(|word| word.eq_ignore_ascii_case(" to "))?))
    };
    let dashes =
        text.match_indices(|c| matches!(c, '-' | '‐'..='―' | '−' | '－')).filter(|(at, _)| *at > 0);
    text.match_indices(' ').filter_map(to).chain(text.match_indices("..")).chain(dashes)
}

fn is_dash(separator: &str) -> bool {
    !separator.starts_with(['.', ' '])
}

/// Whether typing more could make `text` a value of the type.
pub(crate) fn is_prefix(text: &str, field_type: FieldType) -> bool {
    let last = text.rsplit("..").next().unwrap_or(text).trim_start_matches(['<', '>', '=']);
    let endings = match field_type {
        FieldType::Boolean => return ["true", "false"].iter().any(|word| word.starts_with(text)),
        FieldType::Date => ["2000-01-01T00:00:00Z", "2000-10-10T00:00:00.0Z"]
            .map(|sample| sample.get(last.len()..)),
        _ => [Some("1"), Some(".1")],
    };
    endings
        .iter()
        .flatten()
        .any(|ending| Interval::parse(&format!("{text}{ending}"), field_type).is_some())
}

/// Reads a truth value.
pub fn boolean(text: &str) -> Option<&'static str> {
    let is = |words: [&str; 3]| words.iter().any(|word| word.eq_ignore_ascii_case(text));
    is(["true", "yes", "1"]).then_some("true").or(is(["false", "no", "0"]).then_some("false"))
}

/// A decimal number in its shortest form.
pub fn decimal(text: &str) -> Option<String> {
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
