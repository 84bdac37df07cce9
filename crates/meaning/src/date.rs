//! Dates as periods: `2014` is all of that year, and `2014-06-15T10:00Z` all of that minute.

use std::fmt;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};
use time::{Date, Duration, Month, PrimitiveDateTime};

/// A year, month, day, minute, second or millisecond, in UTC.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Period {
    start: PrimitiveDateTime,
    /// The index in [`PARTS`] of the last part that was given.
    unit: usize,
}

/// For each part from the year to the millisecond: what stands before it, and its digits.
const PARTS: [(&str, usize); 7] =
    [("", 4), ("-", 2), ("-", 2), ("T", 2), (":", 2), (":", 2), (".", 3)];
const YEAR: usize = 0;
const MONTH: usize = 1;
const DAY: usize = 2;
const HOUR: usize = 3;
const MINUTE: usize = 4;
const SECOND: usize = 5;
const MILLISECOND: usize = 6;

impl Period {
    /// Reads an ISO 8601 date. A time with no zone is in UTC.
    pub fn parse(text: &str) -> Option<Period> {
        let (mut parts, mut unit, mut rest) = ([0, 1, 1, 0, 0, 0, 0], YEAR, text);
        for (index, (separator, width)) in PARTS.into_iter().enumerate() {
            let Some(after) = rest.strip_prefix(separator) else { break };
            let (digits, after) =
                after.split_at(after.bytes().take_while(u8::is_ascii_digit).count());
            if digits.len() != width && (index != MILLISECOND || digits.is_empty()) {
                return None;
            }
            // Engines keep milliseconds, so a longer fraction is cut there.
            let padded = digits.bytes().chain([b'0'; 2]).take(width);
            parts[index] = padded.fold(0, |number, digit| number * 10 + u16::from(digit - b'0'));
            (unit, rest) = (index, after);
        }
        let ahead = match rest {
            _ if unit == HOUR => return None,
            "" => Duration::ZERO,
            _ if unit < HOUR => return None,
            "Z" | "z" => Duration::ZERO,
            zone => ahead_of_utc(zone)?,
        };
        let start = instant(parts)?.checked_sub(ahead)?;
        (0..=9999).contains(&start.year()).then_some(Period { start, unit })
    }

    /// Its first instant, such as `2014-01-01T00:00:00Z`.
    pub fn first_instant(&self) -> String {
        let sign = if self.start.year() > 9999 { "+" } else { "" };
        format!("{sign}{}", Period { unit: self.unit.max(SECOND), ..*self })
    }

    /// The period of the same length that follows it.
    #[must_use]
    pub fn next(&self) -> Period {
        let year = self.start.year();
        let length = match self.unit {
            YEAR => Duration::days(time::util::days_in_year(year).into()),
            MONTH => Duration::days(self.start.month().length(year).into()),
            DAY => Duration::DAY,
            MINUTE => Duration::MINUTE,
            SECOND => Duration::SECOND,
            _ => Duration::MILLISECOND,
        };
        Period { start: self.start.saturating_add(length), ..*self }
    }

    /// Whether it starts before `other` does.
    pub fn starts_before(&self, other: &Period) -> bool {
        self.start < other.start
    }
}

fn instant(
    [year, month, day, hour, minute, second, millisecond]: [u16; 7],
) -> Option<PrimitiveDateTime> {
    let date = Date::from_calendar_date(year.into(), Month::try_from(month as u8).ok()?, day as u8)
        .ok()?;
    date.with_hms_milli(hour as u8, minute as u8, second as u8, millisecond).ok()
}

/// Reads a zone such as `+02:00`.
fn ahead_of_utc(zone: &str) -> Option<Duration> {
    let (hours, minutes) = zone.strip_prefix(['+', '-'])?.split_once(':')?;
    let number = |text: &str, most| match text.as_bytes() {
        [tens @ b'0'..=b'9', ones @ b'0'..=b'9'] => {
            Some(i64::from((tens - b'0') * 10 + (ones - b'0'))).filter(|&number| number <= most)
        }
        _ => None,
    };
    let minutes = number(hours, 18)? * 60 + number(minutes, 59)?;
    Some(Duration::minutes(if zone.starts_with('-') { -minutes } else { minutes }))
}

impl fmt::Display for Period {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (year, month, day) = self.start.to_calendar_date();
        let (hour, minute, second, millisecond) = self.start.as_hms_milli();
        let parts = [
            year,
            month as i32,
            day.into(),
            hour.into(),
            minute.into(),
            second.into(),
            millisecond.into(),
        ];
        for ((separator, width), value) in PARTS.iter().zip(parts).take(self.unit + 1) {
            write!(f, "{separator}{value:0width$}")?;
        }
        f.write_str(if self.unit > HOUR { "Z" } else { "" })
    }
}

impl Serialize for Period {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&self.to_string())
    }
}

impl<'de> Deserialize<'de> for Period {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Period::parse(&String::deserialize(deserializer)?)
            .ok_or_else(|| de::Error::custom("expected a date like 2014-06-15"))
    }
}

#[cfg(test)]
mod tests {
    use super::Period;

    #[test]
    fn a_period_runs_to_the_start_of_the_next() {
        for (text, first, next) in [
            ("2014", "2014-01-01T00:00:00Z", "2015-01-01T00:00:00Z"),
            ("2014-12", "2014-12-01T00:00:00Z", "2015-01-01T00:00:00Z"),
            ("2016-02-28", "2016-02-28T00:00:00Z", "2016-02-29T00:00:00Z"),
            ("1900-02-28", "1900-02-28T00:00:00Z", "1900-03-01T00:00:00Z"),
            ("2014-12-31T23:59", "2014-12-31T23:59:00Z", "2015-01-01T00:00:00Z"),
            ("2014-06-15T10:00:59.5Z", "2014-06-15T10:00:59.500Z", "2014-06-15T10:00:59.501Z"),
            ("2016-03-01T01:00:00+02:00", "2016-02-29T23:00:00Z", "2016-02-29T23:00:01Z"),
            ("2015-01-01T00:30+01:00", "2014-12-31T23:30:00Z", "2014-12-31T23:31:00Z"),
            ("2014-12-31T22:00:00-05:30", "2015-01-01T03:30:00Z", "2015-01-01T03:30:01Z"),
            ("9999", "9999-01-01T00:00:00Z", "+10000-01-01T00:00:00Z"),
        ] {
            let period = Period::parse(text).unwrap();
            assert_eq!([period.first_instant(), period.next().first_instant()], [first, next]);
            assert_eq!(Period::parse(&period.to_string()), Some(period));
        }
    }

    #[test]
    fn impossible_dates_are_refused() {
        for text in [
            "",
            "14",
            "2014-13",
            "2014-02-30",
            "2014-6",
            "2014Z",
            "2014-01-01T10:00++2:+0",
            "2014-01-01T10",
            "2014-01-01T24:00Z",
        ] {
            assert_eq!(Period::parse(text), None, "{text}");
        }
    }
}
