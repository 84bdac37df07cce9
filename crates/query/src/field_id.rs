//! A search field by its place in the configuration.

/// The index of a search field in [`crate::Config::all_fields`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FieldId(pub(crate) u32);

impl FieldId {
    /// The field of text with no key.
    pub const DEFAULT: FieldId = FieldId(0);

    /// Its index.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}
