//! What a leaf needs to know of its Solr fields: its parameters, and its cost in clauses.

use querybox_query::{Config, FieldId, MinMatch};

use crate::clause::Mm;
use crate::escape;
use crate::settings::{Mapping, Params, Settings, first, listed_fields};

/// The parameters by which a handler boosts a whole search. They must not apply in each leaf too.
pub(crate) const BOOSTS: [&str; 3] = ["bq", "bf", "boost"];
/// The parameters that only rank, and whose clauses a large query cannot afford.
pub(crate) const COSTLY: [&str; 4] = ["pf2", "pf3", "bq", "bf"];

/// The Solr fields of a search field's words, or of its phrases.
#[derive(Clone, Debug)]
pub(crate) struct Fields {
    /// `qf`, `pf` and the field's own parameters.
    pub(crate) configured: Params,
    pub(crate) mm: MinMatch,
    /// The site's own `q.op` and `sow`, which take the place of ours.
    pub(crate) operator: Option<String>,
    splits: Option<String>,
    /// Whether this is the field of text with no key, whose boosts are the whole search's.
    is_default: bool,
    /// How a nested query starts, for each [`Shape`].
    openings: Vec<String>,
    /// The clauses that one token costs.
    pub(crate) per_token: usize,
    /// The clauses that phrase boosting adds to a leaf of several words.
    pub(crate) per_list: usize,
}

/// All that decides a leaf's parameters, beside its fields.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Shape {
    /// Whether it is in the handler style, which leaves analysis to the handler.
    pub(crate) follows_handler: bool,
    pub(crate) extended: bool,
    pub(crate) mm: Mm,
}

impl Fields {
    pub(crate) fn new(
        field: FieldId,
        config: &Config,
        mapping: &Mapping,
        qf: Option<&str>,
        settings: &Settings,
    ) -> Fields {
        let named = [("qf", qf), ("pf", mapping.pf.as_deref())].into_iter();
        let named = named.filter_map(|(name, value)| Some((name.to_owned(), value?.to_owned())));
        let own = mapping.params.iter().filter(|(name, _)| name != "q.op" && name != "sow");
        let configured: Params = named.chain(own.cloned()).collect();
        let chosen =
            |name| first(&mapping.params, name).or(settings.param(name)).map(str::to_owned);

        let assumed = mapping.assumed_fields.unwrap_or(settings.assumed_fields);
        let count = |list: &str| {
            if escape::is_reference(list) { assumed } else { listed_fields(list).count() }
        };
        let of = |names: [&str; 2]| -> usize {
            configured
                .iter()
                .filter(|(name, _)| names.contains(&name.as_str()))
                .map(|(_, list)| count(list))
                .sum()
        };
        let searched = qf.map_or(assumed, count);
        let mut fields = Fields {
            per_token: searched + of(["pf2", "pf3"]),
            // An unset `pf` is the handler's, which is taken to be as wide as `qf`.
            per_list: mapping.pf.as_deref().map_or(searched, count) + of(["bq", "bf"]),
            configured,
            mm: config.min_match(field).clone(),
            operator: chosen("q.op"),
            splits: chosen("sow"),
            is_default: config.field(field).key.is_empty(),
            openings: Vec::new(),
        };
        fields.openings = Shape::all()
            .map(|shape| escape::opening(shape.extended, &fields.params(shape)))
            .collect();
        fields
    }

    /// A nested query up to the end of its usual parameters.
    #[inline]
    pub(crate) fn opening(&self, shape: Shape) -> &str {
        &self.openings[shape.index()]
    }

    /// A leaf's local parameters. Those of edismax keep a handler's defaults from changing its hits.
    pub(crate) fn params(&self, shape: Shape) -> Vec<(&str, &str)> {
        let mut params = self.own_params(shape);
        for name in BOOSTS.into_iter().filter(|_| shape.follows_handler) {
            params.retain(|(own, _)| *own != name || !self.is_default);
            if !params.iter().any(|(param, _)| *param == name) {
                params.push((name, ""));
            }
        }
        params
    }

    /// The same for a leaf that is the whole search, where the handler's boosts may apply.
    pub(crate) fn own_params(&self, shape: Shape) -> Vec<(&str, &str)> {
        let mut params: Vec<(&str, &str)> =
            self.configured.iter().map(|(name, value)| (&**name, &**value)).collect();
        params.extend(self.mm(shape.mm).map(|mm| ("mm", mm)));
        if shape.extended {
            let splits = self.splits.as_deref().or((!shape.follows_handler).then_some("true"));
            params.extend(
                self.operator(shape)
                    .map(|operator| ("q.op", operator))
                    .into_iter()
                    .chain(splits.map(|splits| ("sow", splits))),
            );
            params.extend([("lowercaseOperators", "false"), ("uf", "-*")]);
        }
        params
    }

    /// The parameters that switch off those of the handler's costly boosts that a leaf would inherit.
    pub(crate) fn blanks(
        &self,
        shape: Shape,
    ) -> impl Iterator<Item = (&'static str, &'static str)> {
        let is_set = move |name: &&str| {
            first(&self.configured, name).is_some()
                || shape.follows_handler && BOOSTS.contains(name)
        };
        COSTLY.into_iter().filter(move |name| !is_set(name)).map(|name| (name, ""))
    }

    /// Under AND, a word that the index splits needs all its parts. Under OR, `mm` counts.
    pub(crate) fn operator(&self, shape: Shape) -> Option<&str> {
        match (self.operator.as_deref(), shape.mm) {
            (Some(chosen), _) => Some(chosen),
            (None, Mm::Configured) if shape.follows_handler && self.mm == MinMatch::Unset => None,
            (None, Mm::Configured) => Some("OR"),
            (None, _) => Some("AND"),
        }
    }

    /// A leaf's `mm`, unless that is left to the handler.
    pub(crate) fn mm(&self, mm: Mm) -> Option<&str> {
        match mm {
            Mm::All => MinMatch::All.text(),
            Mm::One => Some("1"),
            Mm::Configured => self.mm.text(),
        }
    }
}

impl Shape {
    const MMS: [Mm; 3] = [Mm::All, Mm::One, Mm::Configured];

    /// Every shape, in the order of their indexes.
    fn all() -> impl Iterator<Item = Shape> {
        let flags = [(false, false), (false, true), (true, false), (true, true)].into_iter();
        flags.flat_map(|(follows_handler, extended)| {
            Shape::MMS.map(|mm| Shape { follows_handler, extended, mm })
        })
    }

    #[inline]
    fn index(self) -> usize {
        (usize::from(self.follows_handler) * 2 + usize::from(self.extended)) * Shape::MMS.len()
            + self.mm as usize
    }
}
