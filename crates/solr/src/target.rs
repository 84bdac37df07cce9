//! A configuration that is ready for lowering, and the requests that it gives.

use querybox_data::{Data, Decoded, Problem};
use querybox_meaning::FieldType;
use querybox_messages::{Catalogue, Code, Diagnostics, Message, Severity, say};
use querybox_query::expr::{Expr, Term, Value};
use querybox_query::{Config, FieldId};

use crate::clause::{Clause, Leaf, Needs, Slot};
use crate::fields::{BOOSTS, Fields};
use crate::lower::{self, Caution, Plan};
use crate::settings::{Mapping, Settings};
use crate::style::handler::Plain;
use crate::style::{self, Manner, json, lucene};
use crate::survey::Survey;
use crate::{SolrRequest, Style, escape};

/// The costliest handler that we know adds this many clauses for each word.
const MOST_HANDLER_CLAUSES: usize = 128;
/// Synonyms and word delimiters seldom multiply the clauses of a text by more than this.
const MOST_EXPANSION: usize = 4;

/// A configuration, ready to lower readings with.
#[derive(Clone, Debug)]
pub struct Target {
    pub(crate) index: Index,
    filters: Vec<Plan>,
}

/// What the configuration says of the index.
#[derive(Clone, Debug)]
pub(crate) struct Index {
    pub(crate) config: Config,
    pub(crate) settings: Settings,
    /// For each search field, the slot of its words and that of its phrases.
    slots: Vec<[Fields; 2]>,
}

/// A search to lower.
#[derive(Clone, Copy)]
pub struct Search<'s> {
    /// What it means.
    pub expr: &'s Expr<'s>,
    /// The query as it was typed, if it is one.
    pub text: Option<&'s str>,
    /// The shape of the request.
    pub style: Style,
    /// What the caller knows of the handler's parameters, by which a reference can be followed.
    pub handler: &'s [(String, String)],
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
    Logic(Plan),
}

impl Index {
    #[inline]
    pub(crate) fn fields(&self, slot: Slot) -> &Fields {
        &self.slots[slot.field.index()][usize::from(slot.phrase_qf)]
    }

    /// Whether `term` is sent as text in a dismax or edismax leaf.
    #[inline]
    pub(crate) fn suits_a_leaf(&self, term: &Term<'_>) -> bool {
        let field = self.config.field(term.field);
        let is_apart = match term.value {
            Value::Word(_) | Value::Phrase(_, 0) => field.identifier.is_some(),
            Value::WildPhrase(..) => true,
            _ => false,
        };
        field.field_type == FieldType::Text && !is_apart
    }

    /// The slot in which `value` is looked for in `field`.
    #[inline]
    pub(crate) fn slot(&self, field: FieldId, value: &Value<'_>) -> Slot {
        let is_phrase = matches!(value, Value::Phrase(..) | Value::WildPhrase(..));
        Slot { field, phrase_qf: is_phrase && self.mapping(field).phrase_qf.is_some() }
    }

    #[inline]
    pub(crate) fn mapping(&self, field: FieldId) -> &Mapping {
        &self.settings.mappings[field.index()]
    }
}

impl Target {
    /// Holds `config` for a build that only reads, and so leaves Solr's part undecoded.
    pub fn without_settings(config: Config) -> Target {
        Target {
            index: Index { config, settings: Settings::default(), slots: Vec::new() },
            filters: Vec::new(),
        }
    }

    /// Decodes Solr's part of `data`. Fails also if Solr could not take one of the filters.
    pub fn new(config: Config, data: &Data) -> Decoded<Target> {
        let settings = Settings::from_data(data, &config.fields)?;
        let slot = |(field, it): (_, &Mapping)| {
            [&it.qf, &it.phrase_qf].map(|qf| Fields::new(field, it, qf.as_deref(), &settings))
        };
        let index = Index {
            slots: config.fields.iter().zip(&settings.mappings).map(slot).collect(),
            config,
            settings,
        };
        let filter = |filter: &querybox_query::config::Filter| {
            let mut diagnostics = Diagnostics::new(2);
            let search = Search {
                expr: &filter.expr,
                text: None,
                style: index.settings.style,
                handler: &[],
            };
            let plan = lower::within_budget(search, &index, Caution::Usual, &mut diagnostics);
            // A filter must mean all that it says, with no fallback to send in its place.
            let fault = diagnostics
                .finish(Catalogue::english())
                .into_iter()
                .rfind(|it| it.code != Code::PatternTooComplex);
            match (plan, fault) {
                (Some(plan), None) => Ok(plan),
                (_, fault) => Err(Problem::new(fault.map(|it| it.message).unwrap_or_default())
                    .within(&filter.name)
                    .within("filters")),
            }
        };
        Ok(Target {
            filters: index.config.filters.iter().map(filter).collect::<Decoded<_>>()?,
            index,
        })
    }

    /// The configuration.
    #[inline]
    pub fn config(&self) -> &Config {
        &self.index.config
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
            Form::Logic(plan) => Lowered {
                has_fallback: plan.risks.any(),
                request: self.logic_request(plan, search),
            },
        })
    }

    /// Adds the diagnostics of lowering without writing a request. Says whether there would be one.
    pub fn check(&self, search: Search<'_>, diagnostics: &mut Diagnostics) -> bool {
        self.form(search, diagnostics).is_some()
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
            Form::Logic(plan) => plan.risks.messages(),
        };
        given_up.first()?;
        for said in given_up {
            diagnostics
                .add(Code::Fallback, Severity::Warning, 0..0)
                .into_iter()
                .for_each(|it| it.said = said.clone());
        }
        let plan =
            lower::within_budget(search, &self.index, Caution::Fallback, &mut Diagnostics::new(0))?;
        let mut request = self.logic_request(plan, search);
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
        lower::within_budget(search, &self.index, Caution::Usual, diagnostics).map(Form::Logic)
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
        request.add("defType", style::parser(plain.extended));
        params.into_iter().for_each(|(name, value)| request.add(name.to_owned(), as_macro(value)));
        self.add_configured(&mut request);
        if !is_as_typed {
            self.add_spelling(&mut request, Survey::of(search.expr, &self.index).words);
        }
        request
    }

    #[inline]
    fn logic_request(&self, plan: Plan, search: Search<'_>) -> SolrRequest {
        let mut request = self.request_for(&plan, search);
        if self.leans_on_operator(&mut [&plan].into_iter(), search) {
            request.add("q.op", "OR");
        }
        self.add_configured(&mut request);
        self.add_spelling(&mut request, plan.into_words());
        request
    }

    /// The query, the filters and the parser.
    #[inline]
    pub(crate) fn request_for(&self, plan: &Plan, search: Search<'_>) -> SolrRequest {
        let manner = self.manner(plan, search.style);
        let mut request = match search.style {
            Style::Json => {
                let filters = self
                    .filters(search)
                    .map(|it| json::query(&it.clause, self.manner(it, search.style)));
                SolrRequest::in_json(json::query(&plan.clause, manner), filters.collect())
            }
            Style::Handler => return self.under_handler(plan, search),
            _ => SolrRequest::in_params(lucene::query(&plan.clause, manner)),
        };
        if search.style != Style::Json {
            self.add_filters(&mut request, search);
        }
        // Under a handler whose default is edismax, a nested query would be searched as words.
        request.add("defType", "lucene");
        request
    }

    /// With a blank `q`, the handler's parser takes `q.alt` as it is, and boosts it once.
    fn under_handler(&self, plan: &Plan, search: Search<'_>) -> SolrRequest {
        let mut request = SolrRequest::in_params(String::new());
        request.add("q.alt", lucene::filter(&plan.clause, self.manner(plan, search.style)));
        self.add_filters(&mut request, search);
        request.add("defType", style::parser(!self.index.settings.dismax));
        if !plan.has_room_for_bq {
            request.add("bq", "");
        }
        // The parser fails with no `qf`, though it searches none.
        let default =
            &self.index.fields(Slot { field: FieldId::DEFAULT, phrase_qf: false }).configured;
        let own =
            default.iter().filter(|(name, _)| name == "qf" || BOOSTS.contains(&name.as_str()));
        let own: Vec<_> = own.map(|(name, value)| (name.as_str(), as_macro(value))).collect();
        request.add_missing(&mut own.iter().map(|(name, value)| (*name, value.as_str())));
        request
    }

    #[inline]
    pub(crate) fn manner<'p>(&'p self, plan: &'p Plan, style: Style) -> Manner<'p> {
        Manner {
            text: &plan.text,
            index: &self.index,
            follows_handler: style == Style::Handler,
            is_lean: plan.is_lean,
        }
    }

    /// With no `mm` anywhere, dismax takes one from `q.op`, and a handler's must not count.
    #[inline]
    pub(crate) fn leans_on_operator(
        &self,
        plans: &mut dyn Iterator<Item = &Plan>,
        search: Search<'_>,
    ) -> bool {
        let leans = |leaf: &Leaf| {
            !leaf.extended
                && leaf.needs == Needs::Configured
                && self.index.fields(leaf.slot).mm.is_none()
        };
        let any_leans = |clause: &Clause| clause.any_leaf(&leans);
        let may_lean = self.index.settings.dismax
            && search.style != Style::Handler
            && self.param("q.op").is_none();
        may_lean
            && (self.filters(search).any(|it| any_leans(&it.clause))
                || plans.map(|it| &it.clause).any(any_leans))
    }

    #[inline]
    fn filters(&self, search: Search<'_>) -> impl Iterator<Item = &Plan> {
        self.config().filters_in_force(search.expr).into_iter().map(|index| &self.filters[index])
    }

    #[inline]
    fn add_filters(&self, request: &mut SolrRequest, search: Search<'_>) {
        self.filters(search).for_each(|it| {
            request.add("fq", lucene::filter(&it.clause, self.manner(it, search.style)))
        });
    }

    #[inline]
    pub(crate) fn add_configured(&self, request: &mut SolrRequest) {
        request.add_missing(
            &mut self.index.settings.params.iter().map(|(name, value)| (&**name, &**value)),
        );
    }

    #[inline]
    fn add_spelling(&self, request: &mut SolrRequest, words: String) {
        if self.param("spellcheck.q").is_none() {
            request.add("spellcheck.q", words);
        }
    }
}

/// A configured value as a request parameter, where only a macro can refer to another.
fn as_macro(value: &str) -> String {
    if escape::is_reference(value) { format!("${{{}}}", &value[1..]) } else { value.to_owned() }
}
