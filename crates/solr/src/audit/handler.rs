//! Finds the settings of a request handler that would change what a request finds, or its order.

use querybox_meaning::FieldType;

use super::Audit;
use crate::Style;
use crate::settings::first;

const USE_HANDLER: &str = "use style = \"handler\"";

impl Audit<'_> {
    pub(super) fn handler(&mut self) {
        self.parser();
        self.filters();
        self.budget();
        if self.follows_handler() { self.fixed_params() } else { self.leaks() }
    }

    fn parser(&mut self) {
        let ours = crate::escape::parser(!self.target.index.settings.dismax);
        let theirs = self.handler.get("defType").unwrap_or_default();
        let sent = if self.follows_handler() { ours } else { "lucene" };
        if self.handler.is_invariant("defType") && theirs != sent {
            let advice = if self.follows_handler() {
                format!("set parser = \"{theirs}\"")
            } else {
                USE_HANDLER.to_owned()
            };
            self.error("solr.style", format!("the handler's defType={theirs} is an invariant, so requests are misread; {advice}"));
        } else if theirs == "edismax" && ours == "dismax" {
            self.error("solr.parser", "the handler uses edismax, so dismax ranks differently and ignores `boost`; set parser = \"edismax\"".to_owned());
        }
    }

    fn filters(&mut self) {
        let has_filters = (!self.config.filters.is_empty() || self.config.has_nested())
            && self.target.style() != Style::Json;
        if !has_filters && self.target.param("fq").is_none() {
            return;
        }
        if self.handler.is_invariant("fq") {
            return self.error(
                "filters",
                "the handler's fq is an invariant, so these are ignored; move it to `appends`"
                    .to_owned(),
            );
        }
        let is_repeated = |filter: &&String| {
            self.target
                .index
                .settings
                .params
                .iter()
                .any(|(name, value)| name == "fq" && value == *filter)
        };
        for filter in self
            .handler
            .default_filters()
            .into_iter()
            .filter(|filter| !is_repeated(filter))
            .collect::<Vec<_>>()
        {
            self.error("filters", format!("these replace the handler's default fq `{filter}`; move that to `appends`, or repeat it in [solr.params]"));
        }
    }

    fn budget(&mut self) {
        let settings = &self.target.index.settings;
        let per_word = self.handler.clauses_per_word();
        let assumed = settings.handler_clauses_per_word.unwrap_or(2 * settings.assumed_fields);
        let wanted = [
            ("handler-clauses-per-word", per_word, assumed),
            (
                "handler-clauses",
                self.handler.clauses(),
                settings.handler_clauses + settings.assumed_fields,
            ),
        ];
        for (key, needed, _) in wanted.into_iter().filter(|(_, needed, assumed)| needed > assumed) {
            self.warn(&format!("solr.{key}"), format!("the handler's boosts add more clauses than are counted; set it to {needed}, or long queries will fail"));
        }
    }

    /// What reaches our leaves from the handler, in the styles that do not follow it.
    fn leaks(&mut self) {
        let index = &self.target.index;
        let texts = || {
            self.config
                .all_fields()
                .zip(&index.settings.mappings)
                .filter(|((_, field), _)| field.field_type == FieldType::Text)
        };
        let is_set = |name| {
            self.target.param(name).is_some()
                || texts().all(|(_, mapping)| first(&mapping.params, name).is_some())
        };
        let (sets_slop, sets_boost) = (is_set("qs"), is_set("bq"));
        if let Some(slop) = self.handler.get("qs").filter(|slop| slop.trim() != "0" && !sets_slop) {
            self.warn("solr.params", format!("the handler has qs={slop}, so a phrase matches with words between; set qs = 0 here, or qs = {slop} to keep that"));
        }
        if self.handler.boosts_that_read_q().next().is_some() && !sets_boost {
            self.error("solr.style", format!("the handler has a bq that reads $q, where it would find our syntax and not the words; {USE_HANDLER}"));
        }
    }

    /// What the handler style must be able to set.
    fn fixed_params(&mut self) {
        let index = &self.target.index;
        let sets_qf = index.settings.mappings.iter().any(|mapping| mapping.qf.is_some());
        let sets_mm = self.config.all_fields().any(|(_, field)| field.mm.is_some());
        for (name, _) in
            [("q.alt", true), ("qf", sets_qf), ("mm", sets_mm)].into_iter().filter(|param| param.1)
        {
            if self.handler.is_invariant(name) {
                self.error("solr.style", format!("the handler's {name} is an invariant, and this style must set it; move it to `defaults`"));
            }
        }
        let refers = index
            .settings
            .mappings
            .iter()
            .any(|mapping| mapping.qf.as_deref().is_some_and(crate::escape::is_reference));
        if refers && self.handler.get("expandMacros").as_deref() == Some("false") {
            self.error("solr.style", "the handler has expandMacros=false, so a qf cannot be a reference; list its fields".to_owned());
        }
    }
}
