//! The parser behind a search box. It reads whatever a person types or pastes, says what is wrong
//! with it, and lowers it to an Apache Solr request.
//!
//! ```
//! let querybox = querybox::Querybox::default();
//! let request = querybox.read("language:eng year>=1965").solr()?;
//! assert_eq!(request.param("q"), Some(r#"language:"eng" AND year:[1965 TO *]"#));
//! # Ok::<(), querybox::Refusal>(())
//! ```
//!
//! A [`Querybox`] holds a configuration. It gives a [`Reading`] of text, of a form or of a
//! [`Queryset`], and every service is a method of that. [`Querybox::answer`] offers the same as
//! JSON.

mod engine;
mod protocol;
mod reading;

pub use engine::{Querybox, UnknownField};
pub use protocol::Answer;
pub use querybox_editor::{Completion, CompletionKind, Completions, Facet, Highlight};
pub use querybox_query::{
    Code, Condition, ConfigError, Diagnostic, Fix, Join, Queryset, Relationships, Severity, Style,
};
pub use querybox_solr::SolrRequest;
pub use querybox_syntax::{
    Children, Descendants, Dialect, Document, Edit, EditError, Element, Kind, Tag, Tree, ast,
    corpus, parse,
};
pub use reading::{Key, Reading, Refusal};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
