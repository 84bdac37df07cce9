//! What is wrong with a value, where it stands, and what was probably meant.

use std::borrow::Cow;
use std::fmt;
use std::ops::{Deref, DerefMut};

use crate::{IS_WHOLE, nearest};

/// What is wrong with a value, and where it stands.
///
/// It is boxed because every step of decoding passes it on, which makes much code if it is large.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem(Box<Details>);

/// The parts of a [`Problem`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Details {
    /// The keys and indexes that lead to it.
    pub path: Vec<String>,
    /// What is wrong.
    pub message: String,
    /// The name that is not known, if that is what is wrong.
    pub name: Option<String>,
    /// The known name that it is nearest to.
    pub suggestion: Option<String>,
}

/// The result of decoding.
pub type Decoded<T = ()> = Result<T, Problem>;

impl Problem {
    /// A problem with the value at hand.
    pub fn new(message: impl Into<String>) -> Self {
        Problem::of(message.into())
    }

    #[inline(never)]
    fn of(message: String) -> Self {
        Problem(Box::new(Details { message, ..Details::default() }))
    }

    /// The same problem, seen from the value that holds it under `key`.
    #[must_use]
    pub fn within(mut self, key: &str) -> Self {
        if IS_WHOLE {
            self.path.insert(0, key.to_owned());
        }
        self
    }
}

impl Deref for Problem {
    type Target = Details;

    fn deref(&self) -> &Details {
        &self.0
    }
}

impl DerefMut for Problem {
    fn deref_mut(&mut self) -> &mut Details {
        &mut self.0
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.path.is_empty() {
            write!(f, "{}: ", shortened(&self.path.join("."), 200))?;
        }
        f.write_str(&self.message)
    }
}

impl std::error::Error for Problem {}

/// The problem that `typed` is none of the `known` names for `what`.
pub fn unknown(what: &str, typed: &str, known: &[&str]) -> Problem {
    if !IS_WHOLE {
        return Problem::new("");
    }
    let suggestion = nearest(typed, known.iter().copied(), 1 + typed.len().min(16) / 4);
    let advice = match suggestion {
        Some(name) => format!("did you mean `{name}`?"),
        None if known.is_empty() => "there are none".to_owned(),
        None => format!("expected one of `{}`", known.join("`, `")),
    };
    let mut problem = Problem::new(format!("unknown {what} {}; {advice}", quoted(typed)));
    (problem.name, problem.suggestion) = (Some(typed.to_owned()), suggestion.map(str::to_owned));
    problem
}

/// A piece of a user's text for a message: short, in quotes.
pub fn quoted(text: &str) -> String {
    format!("`{}`", shortened(text, 40))
}

/// At most `most` characters of `text`, with `…` for the rest.
pub fn shortened(text: &str, most: usize) -> Cow<'_, str> {
    if text.len() <= most {
        return text.into();
    }
    match text.char_indices().nth(most) {
        Some((end, _)) => format!("{}…", &text[..end]).into(),
        None => text.into(),
    }
}
