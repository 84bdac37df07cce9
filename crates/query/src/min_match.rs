//! `mm`: how many of a list's words must match, in the notation of Solr and OpenSearch.

use querybox_data::{Decoded, Problem, quoted, reference};

/// How many of a list's words must match. That is never less than one.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum MinMatch {
    /// The engine decides: Solr by its handler, and OpenSearch needs them all.
    #[default]
    Unset,
    /// `100%`
    All,
    /// A parameter of the Solr request, as `$name`.
    Reference(String),
    /// Its text, and its steps. `2<-1 5<80%` is all of up to two words, then all but one, then 80%.
    Rule(String, Vec<Step>),
}

/// The amount that holds for lists of more than `above` words.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Step {
    above: u16,
    /// A negative amount is how many may be missing.
    amount: i16,
    is_percent: bool,
}

impl MinMatch {
    pub(crate) fn parse(text: &str) -> Decoded<MinMatch> {
        if let Some(reference) = reference(text) {
            return Ok(MinMatch::Reference(reference));
        }
        let text = text.split('<').map(str::trim).collect::<Vec<_>>().join("<");
        let step = |above: &str, amount: &str| {
            let percent = amount.strip_suffix('%');
            let amount = percent.unwrap_or(amount).parse().ok()?;
            Some(Step { above: above.parse().ok()?, amount, is_percent: percent.is_some() })
        };
        let conditional =
            |part: &str| part.split_once('<').and_then(|(above, amount)| step(above, amount));
        let steps = step("0", &text).map(|only| vec![only]);
        match steps.or_else(|| text.split_whitespace().map(conditional).collect()) {
            _ if text == "100%" => Ok(MinMatch::All),
            Some(steps) if !steps.is_empty() => Ok(MinMatch::Rule(text, steps)),
            _ => Err(Problem::new(format!(
                "expected a value like `100%`, `1` or `2<-1 5<80%`, found {}",
                quoted(&text)
            ))),
        }
    }

    /// As an engine takes it.
    pub fn text(&self) -> Option<&str> {
        match self {
            MinMatch::Unset => None,
            MinMatch::All => Some("100%"),
            MinMatch::Reference(text) | MinMatch::Rule(text, _) => Some(text),
        }
    }

    /// The number that it asks for whatever the list's length, as `2` does.
    pub fn fixed(&self) -> Option<u16> {
        match self {
            MinMatch::Rule(_, steps)
                if let [Step { above: 0, amount, is_percent: false }] = steps[..] =>
            {
                amount.try_into().ok()
            }
            _ => None,
        }
    }

    /// What its arithmetic gives for so many `words`, if that is known. It may be 0, or above `words`.
    pub fn of(&self, words: usize) -> Option<usize> {
        let MinMatch::Rule(_, steps) = self else {
            return (*self == MinMatch::All).then_some(words);
        };
        let step = steps.iter().take_while(|step| usize::from(step.above) < words).last();
        Some(step.map_or(words, |step| {
            let size = usize::from(step.amount.unsigned_abs());
            let size = if step.is_percent { words * size / 100 } else { size };
            if step.amount < 0 { words.saturating_sub(size) } else { size }
        }))
    }
}

#[cfg(test)]
mod tests {
    use super::MinMatch;

    #[test]
    fn each_form_gives_solrs_numbers() {
        let numbers = |text| {
            [1, 2, 3, 5, 6, 10].map(|words| MinMatch::parse(text).unwrap().of(words).unwrap())
        };
        assert_eq!(numbers("100%"), [1, 2, 3, 5, 6, 10]);
        assert_eq!(numbers("3"), [3; 6]);
        assert_eq!(numbers("-2"), [0, 0, 1, 3, 4, 8]);
        assert_eq!(numbers("-25%"), [1, 2, 3, 4, 5, 8]);
        assert_eq!(numbers("2 < -1 5<80%"), [1, 2, 2, 4, 4, 8]);
        assert!(["", "most", "2<", "1 2"].iter().all(|text| MinMatch::parse(text).is_err()));
    }
}
