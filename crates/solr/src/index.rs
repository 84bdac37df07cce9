//! What the configuration says of the index, and a search on it.

use querybox_data::{Data, Decoded};
use querybox_plan::Rules;
use querybox_plan::tree::Slot;
use querybox_query::expr::Expr;
use querybox_query::{Config, FieldId};

use crate::fields::Fields;
use crate::settings::{Mapping, Settings, Style};

#[derive(Clone, Debug)]
pub(crate) struct Index {
    pub(crate) settings: Settings,
    /// For each search field, the Solr fields of its words and those of its phrases.
    slots: Vec<[Fields; 2]>,
}

/// A search to lower.
#[derive(Clone, Copy)]
pub struct Search<'s> {
    /// The configuration that it was read with.
    pub config: &'s Config,
    /// What it means.
    pub expr: &'s Expr<'s>,
    /// The query as it was typed, if it is one.
    pub text: Option<&'s str>,
    /// The shape of the request.
    pub style: Style,
    /// What the caller knows of the handler's parameters, by which a reference can be followed.
    pub handler: &'s [(String, String)],
}

impl Index {
    pub(crate) fn new(data: &Data, config: &Config) -> Decoded<Index> {
        let settings = Settings::new(data, config)?;
        let slots = config.all_fields().zip(&settings.mappings).map(|((id, _), mapping)| {
            [&mapping.qf, &mapping.phrase_qf]
                .map(|qf| Fields::new(id, config, mapping, qf.as_deref(), &settings))
        });
        Ok(Index { slots: slots.collect(), settings })
    }

    #[inline]
    pub(crate) fn fields(&self, slot: Slot) -> &Fields {
        &self.slots[slot.field.index()][usize::from(slot.is_for_phrases)]
    }

    #[inline]
    pub(crate) fn mapping(&self, field: FieldId) -> &Mapping {
        &self.settings.mappings[field.index()]
    }

    #[inline]
    pub(crate) fn rules<'s>(&'s self, search: Search<'s>) -> Rules<'s> {
        Rules {
            config: search.config,
            stop_words: &self.settings.stop_words,
            unset_mm_is_all: search.style == Style::Inline,
        }
    }
}
