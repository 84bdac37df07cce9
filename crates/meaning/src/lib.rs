//! What a search means: precedence applied, keys resolved and values typed. It knows no engine.
//!
//! Use it as `querybox::meaning`. A back end walks a [`Meaning`] from its [`Node`] down.

mod date;
mod field;
mod identifier;
mod node;
mod relative;
mod value;
#[doc(hidden)]
pub mod words;

pub use date::Period;
pub use field::{Field, FieldType, ListedValue};
pub use identifier::Scheme;
pub use node::{Alias, Group, GroupKind, Meaning, Node, Span, Term};
pub use relative::{Relative, Step, Unit};
pub use value::{End, Point, Value, pattern};
