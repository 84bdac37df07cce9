//! Dates as periods: `2014` is all of that year, and `2014-06-15T10:00Z` all of that minute.

use std::fmt;

/// A year, month, day, minute, second or millisecond, in UTC.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Period {
    /// Year, month, day, hour, minute, second and millisecond of its start.
    start: [i32; 7],
    /// The index in `start` of the last part that was given.
    unit: usize,
}

/// For each part: what stands before it, its digits, and its lowest value.
const PARTS: [(&str, usize, i32); 7] =
    [("", 4, 0), ("-", 2, 1), ("-", 2, 1), ("T", 2, 0), (":", 2, 0), (":", 2, 0), (".", 3, 0)];
const HOUR: usize = 3;
const MINUTE: usize = 4;
const SECOND: usize = 5;
const MILLISECOND: usize = 6;

impl Period {
    /// Reads an ISO 8601 date. A time with no zone is in UTC.
    pub fn parse(text: &str) -> Option<Period> {
        let mut period = Period { start: PARTS.map(|(_, _, lowest)| lowest), unit: 0 };
        let mut rest = text;
        for (index, (separator, width, lowest)) in PARTS.into_iter().enumerate() {
            let Some(after) = rest.strip_prefix(separator) else { break };
            let (digits, after) =
                after.split_at(after.bytes().take_while(u8::is_ascii_digit).count());
            if digits.len() != width && (index != MILLISECOND || digits.is_empty()) {
                return None;
            }
            // Solr keeps milliseconds, so a longer fraction is cut there.
            let padded = digits.bytes().chain([b'0'; 2]).take(width);
            let number = padded.fold(0, |number, digit| number * 10 + i32::from(digit - b'0'));
            if !(lowest..=period.highest(index)).contains(&number) {
                return None;
            }
            (period.start[index], period.unit, rest) = (number, index, after);
        }
        match rest {
            _ if period.unit == HOUR => None,
            "" => Some(period),
            _ if period.unit < HOUR => None,
            "Z" | "z" => Some(period),
            zone => Some(period.add(MINUTE, -zone_minutes(zone)?))
                .filter(|it| (0..=9999).contains(&it.start[0])),
        }
    }

    /// Its first instant, as Solr writes one.
    pub fn first_instant(&self) -> String {
        let sign = if self.start[0] > 9999 { "+" } else { "" };
        format!("{sign}{}", Period { unit: self.unit.max(SECOND), ..*self })
    }

    /// The period of the same length that follows it.
    #[must_use]
    pub fn next(&self) -> Period {
        self.add(self.unit, 1)
    }

    pub(super) fn is_after(&self, other: &Period) -> bool {
        self.start >= other.next().start
    }

    /// Adds `amount` to one part, and carries. No carry into the days is more than one.
    fn add(mut self, part: usize, amount: i32) -> Period {
        let mut carry = amount;
        for index in (1..=part).rev() {
            let lowest = PARTS[index].2;
            let (value, count) =
                (self.start[index] + carry - lowest, self.highest(index) + 1 - lowest);
            self.start[index] = value.rem_euclid(count) + lowest;
            carry = value.div_euclid(count);
            if index == 2 && carry < 0 {
                let mut earlier = self.add(1, -1);
                earlier.start[2] = earlier.highest(2);
                return earlier;
            }
        }
        self.start[0] += carry;
        self
    }

    fn highest(&self, part: usize) -> i32 {
        let [year, month, ..] = self.start;
        let days = match month {
            2 => 28 + i32::from(year % 4 == 0 && (year % 100 != 0 || year % 400 == 0)),
            4 | 6 | 9 | 11 => 30,
            _ => 31,
        };
        [9999, 12, days, 23, 59, 59, 999][part]
    }
}

/// `+02:00` as minutes east of UTC.
fn zone_minutes(zone: &str) -> Option<i32> {
    let (hours, minutes) = zone.strip_prefix(['+', '-'])?.split_once(':')?;
    let number =
        |text: &str, most| text.parse::<u8>().ok().filter(|&it| text.len() == 2 && it <= most);
    let minutes = i32::from(number(hours, 18)?) * 60 + i32::from(number(minutes, 59)?);
    Some(if zone.starts_with('-') { -minutes } else { minutes })
}

impl fmt::Display for Period {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for ((separator, width, _), value) in PARTS.iter().zip(self.start).take(self.unit + 1) {
            write!(f, "{separator}{value:0width$}")?;
        }
        f.write_str(if self.unit > HOUR { "Z" } else { "" })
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
            "2014-01-01T10",
            "2014-01-01T24:00Z",
        ] {
            assert_eq!(Period::parse(text), None, "{text}");
        }
    }
}
