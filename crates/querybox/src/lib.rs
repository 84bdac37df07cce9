//! The parser behind a search box. It reads whatever a person types or pastes, says what is wrong
//! with it, and lowers it to a request for Apache Solr or OpenSearch.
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

mod analysis;
pub mod audit;
mod builder;
mod collation;
mod counting;
mod engine;
mod errors;
mod lowering;
#[cfg(feature = "opensearch")]
mod opensearch;
#[doc(hidden)]
pub mod plugin;
mod protocol;
mod querybox;
mod read;
mod reading;
mod services;
mod source;
mod summary;

/// What a search means, as a tree to walk, rewrite and lower.
pub mod meaning {
    pub use querybox_meaning::{
        Alias, End, Group, GroupKind, Meaning, Node, Period, Point, Relative, Scheme, Span, Step,
        Term, Unit, Value, pattern,
    };
}

pub use self::querybox::Querybox;
pub use builder::{ConfigBuilder, FieldConfig, Setting};
pub use counting::{Alternative, Counting};
pub use engine::Engine;
pub use errors::{ConfigError, LinkError, MeaningError, Refusal, ReplyError, UnknownField};
pub use lowering::Fallback;
#[cfg(feature = "opensearch")]
pub use opensearch::{OpenSearchError, OpenSearchRequest};
pub use protocol::answer::Answer;
#[cfg(feature = "schema")]
#[doc(hidden)]
pub use protocol::schemas;
pub use querybox_editor::render::printable;
pub use querybox_editor::{
    Completion, CompletionKind, Completions, Facet, Form, FormBox, Guide, GuideField, GuideLine,
    GuideWords, Highlight, SummaryCondition, TypedValue, ValueLabel,
};
pub use querybox_meaning::{Field, FieldType, ListedValue, Meaning};
pub use querybox_messages::{Argument, Code, Diagnostic, Fix, Message, Severity};
pub use querybox_query::Join;
pub use querybox_queryset::{Condition, Queryset, Relationships};
pub use querybox_solr::{SolrRequest, Style};
pub use querybox_syntax::{
    Children, Descendants, Dialect, Document, Edit, EditError, Element, Kind, Language, SyntaxNode,
    SyntaxToken, Tag, Tree, ast, corpus, parse, rowan,
};
pub use reading::Reading;
pub use services::{Key, TreeElement};
pub use source::PRESETS;
pub use summary::{Link, Note, Offer, OtherReading, Summary};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
