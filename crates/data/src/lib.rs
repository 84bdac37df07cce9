//! Configuration, querysets and requests as plain ordered data, decoded with clear errors.
//!
//! This crate is internal to `querybox`.

pub mod case;
mod decode;
mod json;
mod names;
mod problem;
mod settings;
mod value;

pub use json::JsonRequest;
pub use names::{is_plain_name, nearest, reference};
pub use problem::{Decoded, Problem, quoted, shortened, unknown};
pub use settings::{Count, Named, Scalars, checked};
pub use value::Data;

/// Like `list.push(make())`, but builds the item in its place. A push builds it on the stack, and the
/// copy from there stalls the processor.
#[inline(always)]
pub fn push_with<T>(list: &mut Vec<T>, make: impl FnOnce() -> T) {
    list.extend(std::iter::once_with(make));
}
