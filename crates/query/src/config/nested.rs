//! Nested records. A *nest* is a field with `nested`, or the default field for the record itself.
//!
//! A term or group of a child's field asks for one such child, unless it already stands in a group
//! of that nest. So a reading needs no node of its own for a child.

use querybox_data::{Decoded, Problem, is_plain_name};
use querybox_meaning::{Field, FieldType};

use super::Config;
use crate::FieldId;

/// Each level doubles the escapes in a Solr request.
const MOST_LEVELS: usize = 4;

impl Config {
    /// Whether any field is nested.
    #[inline]
    pub fn has_nested(&self) -> bool {
        self.has_nested
    }

    /// The nest that holds the values of `field`.
    #[inline]
    pub fn nest_of(&self, field: FieldId) -> FieldId {
        match self.field(field).nested {
            // A variant for a script has the key of its field.
            Some(_) if field.index() >= self.first_variant => {
                self.key(&self.field(field).key).unwrap_or(field)
            }
            Some(_) => field,
            None => self.parent(field),
        }
    }

    /// The nest that `field` is configured in.
    pub fn parent(&self, field: FieldId) -> FieldId {
        self.searched[field.index()].parent
    }

    /// `nest` and the nests round it, but for the record.
    pub fn nests(&self, mut nest: FieldId) -> impl Iterator<Item = FieldId> {
        std::iter::from_fn(move || {
            let outer = self.parent(nest);
            (nest != FieldId::DEFAULT).then(|| std::mem::replace(&mut nest, outer))
        })
    }

    /// The nests that a term or group of `field` opens when it stands in `nest`, the innermost first.
    pub fn opened(&self, nest: FieldId, field: FieldId) -> impl Iterator<Item = FieldId> {
        self.nests(self.nest_of(field))
            .take_while(move |new| self.nests(nest).all(|open| open != *new))
    }

    /// The nest inside a group of `field` that stands in `nest`.
    #[inline]
    pub fn nest_inside(&self, nest: FieldId, field: FieldId) -> FieldId {
        if self.has_nested { self.opened(nest, field).next().unwrap_or(nest) } else { nest }
    }

    /// The field that `key` names in `nest`. A child's keys win over those round it.
    pub fn key_in(&self, nest: FieldId, key: &str) -> Option<FieldId> {
        self.nests(nest).find_map(|nest| self.child(nest, key)).or_else(|| self.key(key))
    }

    /// The fields of children that `key` names inside their groups.
    pub fn children_named(&self, key: &str) -> impl Iterator<Item = FieldId> {
        let nests = self.keyed_fields().filter(|(_, field)| field.nested.is_some());
        nests.filter_map(move |(nest, _)| self.child(nest, key))
    }

    /// Whether `key` names a field in some place.
    pub fn is_key(&self, key: &str) -> bool {
        self.key(key).is_some() || self.has_nested && self.children_named(key).next().is_some()
    }

    /// The keys by which `field` can be typed in `nest`, each as short as it can be.
    pub fn keys_in(&self, nest: FieldId, field: FieldId) -> impl Iterator<Item = &str> {
        self.field(field).keys().filter_map(move |key| {
            if nest == FieldId::DEFAULT {
                return Some(key);
            }
            let tails = key.rmatch_indices('.').map(|(dot, _)| &key[dot + 1..]);
            tails.chain([key]).find(|tail| self.key_in(nest, tail) == Some(field))
        })
    }

    /// The names in the index that lead to the children of `nest`, joined by `separator`.
    pub fn path(&self, nest: FieldId, separator: &str) -> String {
        let mut names: Vec<_> =
            self.nests(nest).filter_map(|nest| self.field(nest).nested.as_deref()).collect();
        names.reverse();
        names.join(separator)
    }

    fn child(&self, nest: FieldId, key: &str) -> Option<FieldId> {
        self.key(&[&self.field(nest).key, ".", key].concat())
    }

    /// Gives `field` its full keys.
    pub(super) fn make_child(&self, parent: FieldId, field: &mut Field) {
        let mut keys = Vec::new();
        for outer in self.field(parent).keys() {
            keys.extend(field.keys().map(|own| [outer, ".", own].concat()));
        }
        (field.key, field.names) = (keys.remove(0), keys);
    }

    pub(super) fn check_nested(&mut self, id: FieldId, has_children: bool) -> Decoded {
        let field = self.field(id);
        let fault = match &field.nested {
            None if has_children => {
                "give `nested`, the name of the children that have these `fields`"
            }
            None => return Ok(()),
            Some(name) if !is_plain_name(name) => {
                "expected the name of the children in the index, such as `contributors`"
            }
            Some(_) if field.identifier.is_some() => {
                "nested records are no identifier; give that to one of their `fields`"
            }
            Some(_) if self.nests(id).count() > MOST_LEVELS => {
                "records nest at most four levels deep"
            }
            Some(_) => {
                self.has_nested = true;
                return Ok(());
            }
        };
        Err(Problem::new(fault).within(if field.nested.is_some() { "nested" } else { "fields" }))
    }

    /// With no `qf`, the words of a nested field go to its children's text fields, or else their keywords.
    pub(super) fn finish_nested(&mut self, id: FieldId) -> Decoded {
        let own = self.mapping(id);
        if self.field(id).nested.is_none() || own.qf.is_some() || own.field.is_some() {
            return Ok(());
        }
        for wanted in [FieldType::Text, FieldType::Keyword] {
            let children = self.fields.iter().zip(&self.searched).filter(|(field, searched)| {
                searched.parent == id && field.field_type == wanted && field.nested.is_none()
            });
            let names: Vec<&str> = children
                .filter_map(|(_, child)| {
                    child.mapping.qf.as_deref().or(child.mapping.field.as_deref())
                })
                .collect();
            if !names.is_empty() {
                self.searched[id.index()].mapping.qf = Some(names.join(" "));
                return Ok(());
            }
        }
        Err(Problem::new("give a `qf`, or `fields` of text or keywords").within("nested"))
    }
}
