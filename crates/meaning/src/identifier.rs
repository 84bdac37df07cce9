//! ISBNs, ISSNs and DOIs: one identifier, however it is written.

use querybox_data::case;
use serde::{Deserialize, Serialize};

/// What may stand before an identifier that is pasted from running text.
const OPENERS: [char; 5] = ['[', '<', '{', '\'', '‘'];

/// A kind of identifier.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
#[non_exhaustive]
#[derive(Copy)]
pub enum Scheme {
    /// A book's number, of 10 or 13 digits.
    Isbn,
    /// A periodical's number, of 8 digits.
    Issn,
    /// `10.`, a registrant, a slash and a name.
    Doi,
}

impl Scheme {
    /// Every way in which an index may hold `typed`, which itself comes first.
    ///
    /// ```
    /// let forms = querybox_meaning::Scheme::Isbn.forms("0-306-40615-2");
    /// assert_eq!(forms, ["0-306-40615-2", "0306406152", "9780306406157"]);
    /// ```
    pub fn forms(self, typed: &str) -> Vec<String> {
        let mut forms = vec![typed.to_owned()];
        let Some(bare) = self.bare(typed) else { return forms };
        let others = match self {
            Scheme::Isbn => [Some(bare.clone()), twin(&bare).filter(|_| self.is_valid(typed))],
            Scheme::Issn => [Some(format!("{}-{}", &bare[..4], &bare[4..])), Some(bare)],
            Scheme::Doi => [Some(case::lower(&bare)), Some(bare)],
        };
        let in_lower_case = others
            .clone()
            .map(|other| other.filter(|form| form.ends_with('X')).map(|form| case::lower(&form)));
        for form in others.into_iter().chain(in_lower_case).flatten() {
            if !forms.contains(&form) {
                forms.push(form);
            }
        }
        forms
    }

    /// Whether `typed` has this kind's shape and, if the kind has one, the right check digit.
    pub fn is_valid(self, typed: &str) -> bool {
        self.bare(typed).is_some_and(|bare| {
            self == Scheme::Doi || bare.ends_with(check_digit(&bare[..bare.len() - 1]))
        })
    }

    /// `typed` without its label, resolver and separators, if it has this kind's shape.
    pub fn bare(self, typed: &str) -> Option<String> {
        let rest = self.without_label(typed.trim()).trim_start_matches(OPENERS);
        if self == Scheme::Doi {
            return doi(rest);
        }
        let bare: String =
            rest.chars().filter(|c| c.is_alphanumeric()).map(|c| c.to_ascii_uppercase()).collect();
        let digits = bare.strip_suffix('X').filter(|_| bare.len() < 13).unwrap_or(&bare);
        let has_length = match (self, bare.len()) {
            (Scheme::Isbn, 13) => bare.starts_with("978") || bare.starts_with("979"),
            (Scheme::Isbn, length) => length == 10,
            (_, length) => length == 8,
        };
        (has_length && digits.bytes().all(|b| b.is_ascii_digit())).then_some(bare)
    }

    /// `text` from after a label such as `ISBN-13:`, or after a resolver's address.
    pub fn without_label(self, text: &str) -> &str {
        let labels: &[&str] = match self {
            Scheme::Isbn => &["urn:isbn", "e-isbn", "eisbn", "isbn"],
            Scheme::Issn => &[
                "portal.issn.org/resource/issn/",
                "urn:issn",
                "issn-l",
                "e-issn",
                "eissn",
                "p-issn",
                "issn",
            ],
            Scheme::Doi => {
                &["dx.doi.org/", "www.doi.org/", "doi.org/", "info:doi/", "urn:doi", "doi"]
            }
        };
        let start = text.trim_start_matches(OPENERS);
        if self == Scheme::Doi
            && let Some(doi) = after_resolver(start)
        {
            return doi;
        }
        let Some(rest) = after(after(start, &["https://", "http://"]).unwrap_or(start), labels)
        else {
            return text;
        };
        let sized = after(rest, &["-13", "-10", "13", "10", " 13", " 10"]);
        let rest = sized
            .filter(|size| {
                self == Scheme::Isbn && (size.is_empty() || size.starts_with([':', ' ']))
            })
            .unwrap_or(rest);
        let rest = rest.trim_start_matches([':', '：', '=', ' ']);
        // `DOI: https://doi.org/…` has two.
        after_resolver(rest)
            .or_else(|| after(after(rest, &["https://", "http://"])?, labels))
            .unwrap_or(rest)
    }
}

/// What follows the resolver in an address. A library's proxy makes its host `doi-org.proxy.example.edu`
/// or `doi.org.proxy.example.edu`, or puts its own address first.
fn after_resolver(address: &str) -> Option<&str> {
    let (before, _) = address.split_once("/10.").filter(|(before, _)| !before.contains(' '))?;
    let host = before.rsplit('/').next()?.to_ascii_lowercase();
    (host.contains("doi.org") || host.contains("doi-org")).then(|| &address[before.len() + 1..])
}

/// `text` after the first of `prefixes` that starts it, in any letter case.
fn after<'t>(text: &'t str, prefixes: &[&str]) -> Option<&'t str> {
    let strip = |prefix: &&str| {
        text.split_at_checked(prefix.len()).filter(|(start, _)| start.eq_ignore_ascii_case(prefix))
    };
    prefixes.iter().find_map(strip).map(|(_, rest)| rest)
}

fn doi(text: &str) -> Option<String> {
    let rest = text.strip_prefix("10.")?.trim_end_matches(['.', ',', ';']);
    // A bracket at its end is a wrapper, unless the DOI itself has opened one.
    let is_wrapper = |c| {
        [(']', '['), ('>', '<'), ('}', '{')]
            .iter()
            .any(|&(close, open)| c == close && !rest.contains(open))
    };
    let rest = rest.trim_end_matches(|c| is_wrapper(c) || ".'’".contains(c));
    let (registrant, name) = rest.split_at(rest.find(|c: char| !c.is_ascii_digit() && c != '.')?);
    let name = after(name, &["/", "%2f"])?;
    let is_sound = registrant.len() >= 4 && !name.is_empty() && !name.contains(char::is_whitespace);
    is_sound.then(|| format!("10.{registrant}/{name}"))
}

/// The check digit that follows 7, 9 or 12 digits.
fn check_digit(digits: &str) -> char {
    let values = digits.bytes().rev().map(|digit| u32::from(digit - b'0'));
    let check = match digits.len() {
        12 => {
            (10 - values
                .zip([3, 1].into_iter().cycle())
                .map(|(digit, weight)| digit * weight)
                .sum::<u32>()
                % 10)
                % 10
        }
        _ => (11 - values.zip(2..).map(|(digit, weight)| digit * weight).sum::<u32>() % 11) % 11,
    };
    char::from_digit(check, 10).unwrap_or('X')
}

/// The same book's number of the other length. One that starts with 979 has none.
fn twin(isbn: &str) -> Option<String> {
    let digits = match isbn.len() {
        10 => format!("978{}", &isbn[..9]),
        _ => isbn[..12].strip_prefix("978")?.to_owned(),
    };
    Some(format!("{digits}{}", check_digit(&digits)))
}
