//! A configuration that is ready for lowering, and the requests that it gives.

use querybox_data::{Data, Decoded, Problem};
use querybox_messages::{Catalogue, Code, Diagnostics, Message, Severity, say};
use querybox_plan::tree::Slot;
use querybox_query::config::Filter;
use querybox_query::{Config, FieldId, MinMatch};

use crate::clause::{Clause, Leaf, Mm};
use crate::fields::BOOSTS;
use crate::index::{Index, Search};
use crate::lower::Logic;
use crate::style::handler::Plain;
use crate::style::{Rendering, json, lucene};
use crate::{SolrRequest, Style, escape, spellcheck};

/// The costliest handler that we know adds this many clauses for each word.
const MOST_HANDLER_CLAUSES: usize = 128;
/// Synonyms and word delimiters seldom multiply the clauses of a text by more than this.
const MOST_EXPANSION: usize = 4;

/// Solr's part of a configuration, ready to lower readings with.
#[derive(Clone, Debug)]
pub struct Target {
    pub(crate) index: Index,
    filters: Vec<Logic>,
    /// One more, where the index has nested documents.
    records: Option<Logic>,
}

/// A request, and whether Solr may refuse it for what the index holds.
#[derive(Clone, Debug)]
pub struct Lowered {
    /// The request.
    pub request: SolrRequest,
    /// Whether [`Target::fallback`] has one to send in its place.
    pub has_fallback: bool,
}

/// A search as it will be sent.
pub(crate) enum Form<'t> {
    Plain(Plain<'t>),
    Logic(Logic),
}

impl Target {
    /// Decodes Solr's part of `data`. Fails also if Solr could not take one of the filters.
    pub fn new(data: &Data, config: &Config) -> Decoded<Target> {
        let index = Index::new(data, config)?;
        let filter = |filter: &Filter| {
            let mut diagnostics = Diagnostics::new(2);
            let search = Search {
                config,
                expr: &filter.expr,
                text: None,
                style: index.settings.style,
                handler: &[],
            };
            let logic = Logic::of(search, &index, false, &mut diagnostics);
            // A filter must mean all that it says, with no fallback to send in its place.
            let fault = diagnostics
                .finish(Catalogue::english())
                .into_iter()
                .rfind(|diagnostic| diagnostic.code != Code::PatternTooComplex);
            match (logic, fault) {
                (Some(logic), None) => Ok(logic),
                (_, fault) => {
                    Err(Problem::new(fault.map(|fault| fault.message).unwrap_or_default())
                        .within(&filter.name)
                        .within("filters"))
                }
            }
        };
        let records = config.has_nested().then(|| Logic {
            clause: Clause::Lucene(escape::RECORDS.to_owned()),
            ..Logic::everything()
        });
        Ok(Target {
            filters: config.filters.iter().map(filter).collect::<Decoded<_>>()?,
            records,
            index,
        })
    }

    /// The style, where a request names none.
    #[inline]
    pub fn style(&self) -> Style {
        self.index.settings.style
    }

    /// The first value of a parameter in `[solr.params]`.
    pub fn param(&self, name: &str) -> Option<&str> {
        self.index.settings.param(name)
    }

    /// The request for `search`, or `None` with an error in `diagnostics`.
    #[inline]
    pub fn lower(&self, search: Search<'_>, diagnostics: &mut Diagnostics) -> Option<Lowered> {
        Some(match self.form(search, diagnostics)? {
            Form::Plain(plain) => Lowered {
                has_fallback: self.may_be_too_large(&plain),
                request: self.plain_request(plain, search),
            },
            Form::Logic(logic) => Lowered {
                has_fallback: logic.risks.any(),
                request: self.logic_request(logic, search),
            },
        })
    }

    /// Adds the diagnostics of lowering without writing a request.
    pub fn check(&self, search: Search<'_>, diagnostics: &mut Diagnostics) {
        self.form(search, diagnostics);
    }

    /// The request to send if Solr refuses the first. `diagnostics` gets what it gives up.
    pub fn fallback(
        &self,
        search: Search<'_>,
        diagnostics: &mut Diagnostics,
    ) -> Option<SolrRequest> {
        let form = self.form(search, &mut Diagnostics::new(0))?;
        let given_up: Vec<Message> = match &form {
            Form::Plain(plain) => {
                self.may_be_too_large(plain).then(say::fallback_ranking).into_iter().collect()
            }
            Form::Logic(logic) => logic.risks.messages(),
        };
        given_up.first()?;
        for said in given_up {
            diagnostics
                .add(Code::Fallback, Severity::Warning, 0..0)
                .into_iter()
                .for_each(|diagnostic| diagnostic.said = said.clone());
        }
        let logic = Logic::of(search, &self.index, true, &mut Diagnostics::new(0))?;
        let mut request = self.logic_request(logic, search);
        if matches!(form, Form::Plain(_)) {
            // Where an analyzer splits words in several ways, `pf` makes a phrase of each path.
            request.add_missing(&mut [("pf", "")].into_iter());
        }
        Some(request)
    }

    #[inline]
    pub(crate) fn form(
        &self,
        search: Search<'_>,
        diagnostics: &mut Diagnostics,
    ) -> Option<Form<'_>> {
        let settings = &self.index.settings;
        if search.style == Style::Handler
            && let Some(plain) = Plain::of(search, &self.index)
        {
            let cost = match settings.handler_clauses_per_word {
                Some(known) => plain.cost_with(known) + settings.handler_clauses,
                None => plain.cost(),
            };
            if cost <= settings.clauses {
                return Some(Form::Plain(plain));
            }
        }
        Logic::of(search, &self.index, false, diagnostics).map(Form::Logic)
    }

    /// Whether the handler's boosts or its analyzers could make more of `plain` than Solr allows.
    fn may_be_too_large(&self, plain: &Plain<'_>) -> bool {
        let settings = &self.index.settings;
        let at_most = match settings.handler_clauses_per_word {
            Some(known) => MOST_EXPANSION * (plain.cost() + plain.tokens * known),
            None => plain.tokens * MOST_HANDLER_CLAUSES,
        };
        at_most >= settings.clauses
    }

    fn plain_request(&self, plain: Plain<'_>, search: Search<'_>) -> SolrRequest {
        let (params, is_as_typed) =
            (plain.params(), search.text.map(str::trim) == Some(&plain.text));
        let mut request = SolrRequest::in_params(plain.text);
        self.add_filters(&mut request, search);
        request.add("defType", escape::parser(plain.extended));
        for (name, value) in
            params.into_iter().filter(|(name, value)| !is_own_reference(name, value))
        {
            request.add(name.to_owned(), as_macro(value));
        }
        self.add_configured(&mut request);
        if !is_as_typed {
            self.add_spelling(&mut request, search, String::new());
        }
        request
    }

    #[inline]
    fn logic_request(&self, logic: Logic, search: Search<'_>) -> SolrRequest {
        let mut request = self.request_for(&logic, search);
        if self.leans_on_operator(&mut [&logic].into_iter(), search) {
            request.add("q.op", "OR");
        }
        self.add_configured(&mut request);
        self.add_spelling(&mut request, search, logic.text);
        request
    }

    /// The query, the filters and the parser.
    #[inline]
    pub(crate) fn request_for(&self, logic: &Logic, search: Search<'_>) -> SolrRequest {
        let rendering = self.rendering(logic, search.style);
        let mut request = match search.style {
            Style::Json => {
                let filters = self
                    .filters(search)
                    .map(|logic| json::query(&logic.clause, self.rendering(logic, search.style)));
                SolrRequest::in_json(json::query(&logic.clause, rendering), filters.collect())
            }
            Style::Handler => return self.under_handler(logic, search),
            _ => SolrRequest::in_params(lucene::query(&logic.clause, rendering)),
        };
        if search.style != Style::Json {
            self.add_filters(&mut request, search);
        }
        // Under a handler whose default is edismax, a nested query would be searched as words.
        request.add("defType", "lucene");
        request
    }

    /// With a blank `q`, the handler's parser takes `q.alt` as it is, and boosts it once.
    fn under_handler(&self, logic: &Logic, search: Search<'_>) -> SolrRequest {
        let mut request = SolrRequest::in_params(String::new());
        request.add("q.alt", lucene::filter(&logic.clause, self.rendering(logic, search.style)));
        self.add_filters(&mut request, search);
        request.add("defType", escape::parser(!self.index.settings.dismax));
        if !logic.has_room_for_bq {
            request.add("bq", "");
        }
        // The parser fails with no `qf`, though it searches none.
        let default =
            &self.index.fields(Slot { field: FieldId::DEFAULT, is_for_phrases: false }).configured;
        let own =
            default.iter().filter(|(name, _)| name == "qf" || BOOSTS.contains(&name.as_str()));
        let own = own.filter(|(name, value)| !is_own_reference(name, value));
        let own: Vec<_> = own.map(|(name, value)| (name.as_str(), as_macro(value))).collect();
        request.add_missing(&mut own.iter().map(|(name, value)| (*name, value.as_str())));
        request
    }

    #[inline]
    pub(crate) fn rendering<'p>(&'p self, logic: &'p Logic, style: Style) -> Rendering<'p> {
        Rendering {
            text: &logic.text,
            index: &self.index,
            follows_handler: style == Style::Handler,
            is_lean: logic.is_lean,
        }
    }

    /// With no `mm` anywhere, dismax takes one from `q.op`, and a handler's must not count.
    #[inline]
    pub(crate) fn leans_on_operator(
        &self,
        all_logic: &mut dyn Iterator<Item = &Logic>,
        search: Search<'_>,
    ) -> bool {
        let leans = |leaf: &Leaf| {
            !leaf.extended
                && leaf.mm == Mm::Configured
                && self.index.fields(leaf.slot).mm == MinMatch::Unset
        };
        let any_leans = |clause: &Clause| clause.any_leaf(&leans);
        let may_lean = self.index.settings.dismax
            && search.style != Style::Handler
            && self.param("q.op").is_none();
        may_lean
            && (self.filters(search).any(|logic| any_leans(&logic.clause))
                || all_logic.map(|logic| &logic.clause).any(any_leans))
    }

    #[inline]
    fn filters(&self, search: Search<'_>) -> impl Iterator<Item = &Logic> {
        search
            .config
            .filters_in_force(search.expr)
            .into_iter()
            .map(|index| &self.filters[index])
            .chain(&self.records)
    }

    #[inline]
    fn add_filters(&self, request: &mut SolrRequest, search: Search<'_>) {
        self.filters(search).for_each(|logic| {
            request.add("fq", lucene::filter(&logic.clause, self.rendering(logic, search.style)))
        });
    }

    #[inline]
    pub(crate) fn add_configured(&self, request: &mut SolrRequest) {
        request.add_missing(
            &mut self.index.settings.params.iter().map(|(name, value)| (&**name, &**value)),
        );
    }

    #[inline]
    fn add_spelling(&self, request: &mut SolrRequest, search: Search<'_>, buffer: String) {
        if self.param("spellcheck.q").is_none() {
            request.add("spellcheck.q", spellcheck::words(search.expr, search.config, buffer));
        }
    }
}

/// A configured value as a request parameter, where only a macro can refer to another.
fn as_macro(value: &str) -> String {
    if escape::is_reference(value) { format!("${{{}}}", &value[1..]) } else { value.to_owned() }
}

/// `qf = "$qf"` needs no request parameter, and as a macro it would expand to itself for ever.
fn is_own_reference(name: &str, value: &str) -> bool {
    value.strip_prefix('$') == Some(name)
}
