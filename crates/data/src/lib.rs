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

/// Whether this is more than the search box's own module, from which the linker drops all that this
/// guards: what only an engine needs, and the causes of problems. The whole module supplies both.
pub const IS_WHOLE: bool = !cfg!(querybox_box_only);

/// Like `list.push(make())`, but builds the item in its place. A push builds it on the stack, and the
/// copy from there stalls the processor.
#[inline(always)]
pub fn push_with<T>(list: &mut Vec<T>, make: impl FnOnce() -> T) {
    list.extend(std::iter::once_with(make));
}
