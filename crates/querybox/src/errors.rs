//! What can go wrong, beside the mistakes in a query.

use std::fmt;

use querybox_data::Problem;
use querybox_messages::{Diagnostic, Severity};

/// Why a configuration cannot be used.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ConfigError {
    /// The line of the TOML text, from 1.
    pub line: Option<usize>,
    /// The setting, what is wrong with it, and what was probably meant.
    pub message: String,
    details: Box<Problem>,
}

/// A name that is no key of the configuration.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}", .0.message)]
pub struct UnknownField(pub(crate) Problem);

/// Why a meaning cannot be used.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct MeaningError(pub(crate) Problem);

/// Why an engine's reply holds no counts.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct ReplyError(pub(crate) String);

/// Why a template cannot make the links of a summary.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct LinkError(pub(crate) &'static str);

/// Why there is no request.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the search is refused: {}", self.cause())]
#[non_exhaustive]
pub struct Refusal {
    /// All the diagnostics. At least one is an error.
    pub diagnostics: Vec<Diagnostic>,
}

macro_rules! details {
    ($error:ty, $($problem:tt)*) => {
        impl $error {
            /// The keys and indexes that lead to what is wrong.
            pub fn path(&self) -> &[String] {
                &self.$($problem)*.path
            }

            /// The name that is not known, if that is what is wrong.
            pub fn name(&self) -> Option<&str> {
                self.$($problem)*.name.as_deref()
            }

            /// The known name that was probably meant.
            pub fn suggestion(&self) -> Option<&str> {
                self.$($problem)*.suggestion.as_deref()
            }
        }
    };
}

details!(ConfigError, details);
details!(MeaningError, 0);

impl UnknownField {
    /// The name that was given.
    pub fn name(&self) -> &str {
        self.0.name.as_deref().unwrap_or_default()
    }

    /// The key that was probably meant.
    pub fn suggestion(&self) -> Option<&str> {
        self.0.suggestion.as_deref()
    }
}

impl ConfigError {
    pub(crate) fn new(problem: Problem, line: Option<usize>) -> Self {
        ConfigError { line, message: problem.to_string(), details: Box::new(problem) }
    }
}

impl fmt::Display for ConfigError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(line) = self.line {
            write!(f, "line {line}: ")?;
        }
        f.write_str(&self.message)
    }
}

impl std::error::Error for ConfigError {}

impl Refusal {
    fn cause(&self) -> &str {
        let error =
            self.diagnostics.iter().find(|diagnostic| diagnostic.severity == Severity::Error);
        error.map_or("", |error| &error.message)
    }
}
