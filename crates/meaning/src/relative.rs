//! Times that are counted from the moment of the search, such as `NOW-1YEAR` and `NOW/DAY`.

use std::fmt;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

/// The moment of the search, moved and rounded. One that ends in a rounding is that whole unit.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Relative(Vec<Step>);

/// One step from the moment of the search.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Step {
    /// Moves by this many units.
    Add(i32, Unit),
    /// Goes back to the start of the unit.
    Round(Unit),
}

/// A length of time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the names say it all")]
pub enum Unit {
    Year,
    Month,
    Day,
    Hour,
    Minute,
    Second,
}

const UNITS: [(&str, Unit); 6] = [
    ("YEAR", Unit::Year),
    ("MONTH", Unit::Month),
    ("DAY", Unit::Day),
    ("HOUR", Unit::Hour),
    ("MINUTE", Unit::Minute),
    ("SECOND", Unit::Second),
];
const MOST_STEPS: usize = 4;

impl Relative {
    /// Reads Solr's notation, in any letter case. `WEEK` is seven days.
    pub fn parse(text: &str) -> Option<Relative> {
        let text = text
            .get(..3)
            .filter(|start| start.eq_ignore_ascii_case("NOW"))
            .map(|_| text.to_ascii_uppercase())?;
        let (mut rest, mut steps) = (&text[3..], Vec::new());
        while let Some(body) =
            rest.strip_prefix(['+', '-', '/']).filter(|_| steps.len() < MOST_STEPS)
        {
            let (step, after) = rest.split_at(1 + body.find(['+', '-', '/']).unwrap_or(body.len()));
            steps.push(Step::parse(step)?);
            rest = after;
        }
        rest.is_empty().then_some(Relative(steps))
    }

    /// Its steps, in order.
    pub fn steps(&self) -> &[Step] {
        &self.0
    }

    /// The start of the unit that follows, if this is a whole unit and not an instant.
    pub fn next(&self) -> Option<Relative> {
        let &Step::Round(unit) = self.0.last()? else { return None };
        Some(Relative([&self.0[..], &[Step::Add(1, unit)]].concat()))
    }
}

impl Step {
    fn parse(text: &str) -> Option<Step> {
        let (amount, name) = text.split_at(text.find(|c: char| c.is_ascii_alphabetic())?);
        let name = name.strip_suffix('S').unwrap_or(name);
        let unit = UNITS.iter().find(|(known, _)| *known == name).map(|(_, unit)| *unit);
        if amount == "/" {
            return unit.map(Step::Round);
        }
        let most = if unit == Some(Unit::Year) { 999 } else { 9999 };
        let amount = amount.parse::<i32>().ok().filter(|amount| (-most..=most).contains(amount))?;
        let weeks = (name == "WEEK" && amount.abs() * 7 <= most)
            .then_some(Step::Add(amount * 7, Unit::Day));
        unit.map(|unit| Step::Add(amount, unit)).or(weeks)
    }
}

impl fmt::Display for Relative {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("NOW")?;
        self.0.iter().try_for_each(|step| match *step {
            Step::Round(unit) => write!(f, "/{}", UNITS[unit as usize].0),
            Step::Add(amount, unit) => {
                write!(
                    f,
                    "{amount:+}{}{}",
                    UNITS[unit as usize].0,
                    if amount.abs() == 1 { "" } else { "S" }
                )
            }
        })
    }
}

impl Serialize for Relative {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&self.to_string())
    }
}

impl<'de> Deserialize<'de> for Relative {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Relative::parse(&String::deserialize(deserializer)?)
            .ok_or_else(|| de::Error::custom("expected a time like NOW-1YEAR"))
    }
}
