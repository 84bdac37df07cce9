//! What lowering needs of a configuration, worked out once.

use querybox_query::config::listed_fields;
use querybox_query::data::{Decoded, Problem};
use querybox_query::expr::Expr;
use querybox_query::{Config, Diagnostics, Field, Style};

use crate::clause::{Clause, Leaf, Needs, Slot};
use crate::{SolrRequest, escape, lower, style};

/// A configuration, ready to lower readings with.
#[derive(Clone, Debug)]
pub struct Target {
    config: Config,
    /// For each search field, the slot of its words and that of its phrases.
    slots: Vec<[Fields; 2]>,
    filters: Vec<Clause>,
}

/// The Solr fields of a slot.
#[derive(Clone, Debug)]
pub(crate) struct Fields {
    /// `qf`, `pf` and the field's own parameters.
    configured: Vec<(String, String)>,
    mm: Option<String>,
    /// How a nested query starts: for dismax and edismax, and for each of the [`Needs`].
    pub(crate) openings: [[String; 3]; 2],
    /// The clauses that one token costs.
    pub(crate) per_token: usize,
    /// The clauses that phrase boosting adds to a leaf of several words.
    pub(crate) per_list: usize,
}

impl Target {
    /// Prepares `config`. Fails if Solr could not take one of its filters.
    pub fn new(config: Config) -> Decoded<Target> {
        let assumed = config.solr.assumed_fields;
        let slots = config
            .fields
            .iter()
            .map(|it| [&it.qf, &it.phrase_qf].map(|qf| Fields::new(it, qf.as_deref(), assumed)));
        let mut target = Target { slots: slots.collect(), config, filters: Vec::new() };
        let filters = target.config.filters.iter().map(|filter| {
            let mut diagnostics = Diagnostics::new(1);
            let clause = lower::within_budget(
                &filter.expr,
                &target,
                target.config.solr.style,
                &mut diagnostics,
            );
            let problem = |it: querybox_query::Diagnostic| {
                Problem::new(it.message).within(&filter.name).within("filters")
            };
            diagnostics
                .finish()
                .pop()
                .map_or(Ok(clause.unwrap_or(Clause::All)), |it| Err(problem(it)))
        });
        target.filters = filters.collect::<Decoded<_>>()?;
        Ok(target)
    }

    /// The configuration.
    pub fn config(&self) -> &Config {
        &self.config
    }

    /// The request for `expr`, or `None` with an error in `diagnostics`.
    pub fn lower(
        &self,
        expr: &Expr<'_>,
        style: Style,
        diagnostics: &mut Diagnostics,
    ) -> Option<SolrRequest> {
        let query = lower::within_budget(expr, self, style, diagnostics)?;
        let mut lifted = Vec::new();
        if !self.filters.is_empty() {
            self.find_lifted(expr, true, &mut lifted);
        }
        let filters = self
            .filters
            .iter()
            .enumerate()
            .filter(|(index, _)| !lifted.contains(index))
            .map(|(_, it)| it);

        // With no `mm` anywhere, dismax takes one from `q.op`, and a handler's must not count.
        let leans_on_op =
            |leaf: &Leaf| !leaf.extended && self.fields(leaf.slot).mm(leaf.needs).is_none();
        let pins_op = self.config.solr.dismax
            && filters.clone().chain([&query]).any(|it| it.any_leaf(&leans_on_op));
        let mut request = match style {
            Style::Json => SolrRequest::in_json(
                style::json::query(&query, self),
                filters.map(|it| style::json::query(it, self)).collect(),
            ),
            _ => SolrRequest::in_params(
                style::lucene::query(&query, self),
                filters.map(|it| style::lucene::filter(it, self)),
            ),
        };
        request.add_params(pins_op, &self.config.solr.params);
        Some(request)
    }

    pub(crate) fn fields(&self, slot: Slot) -> &Fields {
        &self.slots[slot.field.index()][usize::from(slot.phrase_qf)]
    }

    /// Collects the filters that aliases switch off. A negated alias switches none off.
    fn find_lifted(&self, expr: &Expr<'_>, positive: bool, lifted: &mut Vec<usize>) {
        if let Expr::Alias(index) = expr {
            let alias = &self.config.aliases[*index];
            lifted.extend(alias.lifts.iter().filter(|_| positive));
            alias.expr.iter().for_each(|expr| self.find_lifted(expr, positive, lifted));
        }
        let positive = positive != matches!(expr, Expr::Not(_));
        expr.children().iter().for_each(|child| self.find_lifted(child, positive, lifted));
    }
}

impl Fields {
    fn new(field: &Field, qf: Option<&str>, assumed: usize) -> Fields {
        let named = [("qf", qf), ("pf", field.pf.as_deref())].into_iter();
        let named = named.filter_map(|(name, value)| Some((name.to_owned(), value?.to_owned())));
        let params: Vec<_> = named.chain(field.params.iter().cloned()).collect();

        let count = |list: &str| {
            if escape::is_reference(list) { assumed } else { listed_fields(list).count() }
        };
        let of = |names: &[&str]| -> usize {
            params
                .iter()
                .filter(|(name, _)| names.contains(&name.as_str()))
                .map(|(_, list)| count(list))
                .sum()
        };
        let searched = qf.map_or(assumed, count);
        // An unset `pf` is the handler's, which is taken to be as wide as `qf`.
        let per_list = field.pf.as_deref().map_or(searched, count) + of(&["bq", "bf"]);
        let per_token = searched + of(&["pf2", "pf3"]);
        let bare = Fields {
            per_token,
            per_list,
            configured: params,
            mm: field.mm.clone(),
            openings: Default::default(),
        };
        let opening =
            |extended, needs| style::lucene::opening(extended, bare.params(extended, needs));
        let openings = [false, true].map(|extended| {
            [Needs::All, Needs::Any, Needs::Configured].map(|needs| opening(extended, needs))
        });
        Fields { openings, ..bare }
    }

    /// A leaf's local parameters. Those of edismax keep a handler's defaults from changing its hits.
    pub(crate) fn params(
        &self,
        extended: bool,
        needs: Needs,
    ) -> impl Iterator<Item = (&str, &str)> {
        // Under AND, a word that the index splits needs all its parts. Under OR, `mm` counts.
        let operator = if needs == Needs::Configured { "OR" } else { "AND" };
        let pinned =
            [("q.op", operator), ("sow", "true"), ("lowercaseOperators", "false"), ("uf", "-*")];
        let configured =
            self.configured.iter().map(|(name, value)| (name.as_str(), value.as_str()));
        configured
            .chain(self.mm(needs).map(|mm| ("mm", mm)))
            .chain(pinned.into_iter().filter(move |_| extended))
    }

    /// A leaf's `mm`, unless that is left to the handler.
    fn mm(&self, needs: Needs) -> Option<&str> {
        match needs {
            Needs::All => Some("100%"),
            Needs::Any => Some("1"),
            Needs::Configured => self.mm.as_deref(),
        }
    }
}
