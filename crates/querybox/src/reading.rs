//! One search as querybox reads it, and what it means.

use std::sync::{Arc, OnceLock};

use querybox_data::IS_WHOLE;
use querybox_editor::{Query, ValueLabel, Wording};
use querybox_meaning::Meaning;
use querybox_messages::{Catalogue, Code, Diagnostics, say};
use querybox_query::expr::Expr;
use querybox_query::{self as query, Config, FieldId, Join, print};
use querybox_queryset::Queryset;
use querybox_solr::Style;
use querybox_syntax::{Document, Tree};

use crate::analysis::Analysis;
use crate::{Engine, Querybox};

/// What a query, form or queryset means.
///
/// The editor services work on the text of a query. For a form, a queryset, a meaning or text past
/// the length limit, they give nothing.
#[derive(Clone, Debug)]
pub struct Reading<'a> {
    pub(crate) querybox: &'a Querybox,
    pub(crate) source: Source<'a>,
    pub(crate) state: State<'a>,
    pub(crate) catalogue: &'a Catalogue,
    pub(crate) handler: &'a [(String, String)],
    pub(crate) labels: &'a [ValueLabel],
    pub(crate) collation: Option<&'a str>,
    pub(crate) engine: Engine,
    pub(crate) style: Style,
    pub(crate) strict: bool,
}

#[derive(Clone, Debug)]
pub(crate) enum Source<'a> {
    /// Text past the length limit has no tree.
    Text {
        text: &'a str,
        tree: Option<Tree>,
        field: FieldId,
    },
    Document(&'a Document, FieldId),
    Form(Vec<(FieldId, &'a str)>, Join),
    Queryset(&'a Queryset),
    /// A checked meaning, with the text that it says it was read from.
    Meaning(Option<&'a str>),
}

#[derive(Clone, Debug)]
pub(crate) enum State<'a> {
    /// The reading, unless the search is refused unread. Unless they were asked for at the start,
    /// the diagnostics are only counted: most callers want just the request.
    Read(Option<query::Reading<'a>>, Diagnostics),
    /// A document, which is read when something needs all of it.
    Deferred(&'a Document, FieldId, OnceLock<Arc<Analysis>>),
}

impl<'a> Reading<'a> {
    /// Lowers in `style`, in place of the configured one.
    #[must_use]
    pub fn style(self, style: Style) -> Self {
        Reading { style, ..self }
    }

    /// Whether to refuse a query with errors. Otherwise its valid parts are searched.
    #[must_use]
    pub fn strict(self, strict: bool) -> Self {
        Reading { strict, ..self }
    }

    /// Words all messages in this language. `sv-SE` falls back to `sv`, and an unknown one to English.
    #[must_use]
    pub fn locale(self, locale: &str) -> Self {
        Reading { catalogue: self.querybox.config().locales.get(locale), ..self }
    }

    /// Gives the diagnostics of this engine's limits, in place of Solr's.
    #[must_use]
    pub fn engine(self, engine: Engine) -> Self {
        Reading { engine, ..self }
    }

    /// Says what the Solr handler's parameters hold, so that a `qf` which refers to one can be followed.
    #[must_use]
    pub fn handler_params(self, handler: &'a [(String, String)]) -> Self {
        Reading { handler, ..self }
    }

    /// Gives labels for opaque values, such as an author's id, to the explanation, the summary and the alternatives.
    #[must_use]
    pub fn labels(self, labels: &'a [ValueLabel]) -> Self {
        Reading { labels, ..self }
    }

    /// Says what Solr's spellchecker has made of the search's words. That becomes the first alternative.
    #[must_use]
    pub fn collation(self, words: &'a str) -> Self {
        Reading { collation: Some(words), ..self }
    }

    pub(crate) fn wording(&self) -> Wording<'a> {
        Wording { config: self.querybox.config(), catalogue: self.catalogue, labels: self.labels }
    }

    /// What it means, as a tree of its own. A search that is refused unread has none.
    pub fn meaning(&self) -> Option<Meaning> {
        self.expr().map(|expr| query::meaning::export(expr, self.text(), self.querybox.config()))
    }

    /// Query text with the same reading. A queryset's is for display only.
    ///
    /// Where its added parentheses or escapes would pass a limit, or its words would join into an
    /// identifier, it is the query as typed. A meaning
    /// that no text is read as has none, and has the diagnostic `unprintable`.
    pub fn canonical(&self) -> Option<String> {
        self.printed(print::canonical)
    }

    /// Like [`Reading::canonical`], with parentheses wherever precedence decides.
    pub fn explicit(&self) -> Option<String> {
        self.printed(print::explicit)
    }

    /// The meaning as a sentence, with the fields' labels.
    pub fn explanation(&self) -> Option<String> {
        let unset_mm_is_all = self.engine != Engine::Solr || self.style == Style::Inline;
        self.expr().map(|expr| querybox_editor::explain(expr, self.wording(), unset_mm_is_all))
    }

    /// The syntax tree.
    pub fn tree(&self) -> Option<&Tree> {
        self.typed().map(|(_, tree, _)| tree)
    }

    #[inline]
    pub(crate) fn new(querybox: &'a Querybox, source: Source<'a>, keeps_diagnostics: bool) -> Self {
        let state = match source {
            Source::Document(document, field) => State::Deferred(document, field, OnceLock::new()),
            _ => {
                let mut found = Diagnostics::new(if keeps_diagnostics {
                    querybox.config().limits.diagnostics
                } else {
                    0
                });
                State::Read(source.read(querybox, &mut found), found)
            }
        };
        Reading::with(querybox, source, state)
    }

    pub(crate) fn of_meaning(
        querybox: &'a Querybox,
        expr: Expr<'a>,
        text: Option<&'a str>,
    ) -> Self {
        let found = Diagnostics::new(querybox.config().limits.diagnostics);
        Reading::with(
            querybox,
            Source::Meaning(text),
            State::Read(Some(query::Reading::of_expr(expr)), found),
        )
    }

    #[inline]
    fn with(querybox: &'a Querybox, source: Source<'a>, state: State<'a>) -> Self {
        let catalogue = querybox.config().locales.english();
        Reading {
            querybox,
            source,
            state,
            catalogue,
            handler: &[],
            labels: &[],
            collation: None,
            engine: Engine::Solr,
            style: querybox.style(),
            strict: false,
        }
    }

    /// The reading, and the diagnostics that were kept or counted.
    #[inline]
    pub(crate) fn read(&self) -> (Option<&query::Reading<'_>>, &Diagnostics) {
        match &self.state {
            State::Read(reading, found) => (reading.as_ref(), found),
            State::Deferred(document, field, analysis) => {
                let analysis = analysis.get_or_init(|| {
                    self.querybox.parts.cache.analysis(document, *field, self.querybox.config())
                });
                (Some(analysis.reading()), &analysis.found)
            }
        }
    }

    /// The diagnostics of the reading, for which it is read again if they were only counted.
    pub(crate) fn found(&self) -> Diagnostics {
        let mut found = self.read().1.clone();
        if found.is_quiet() {
            found = Diagnostics::new(self.querybox.config().limits.diagnostics);
            self.source.read(self.querybox, &mut found);
        }
        if let Some(term) = self.unprintable()
            && let Some(warning) = found.warn_once(Code::Unprintable, None, 0..0)
        {
            warning.said = say::unprintable(term);
        }
        found
    }

    /// The text of the first term of a meaning that would be read back as something else.
    pub(crate) fn unprintable(&self) -> Option<&str> {
        let expr = self.expr().filter(|_| IS_WHOLE && matches!(self.source, Source::Meaning(_)))?;
        let printed = print::canonical(expr, self.querybox.config());
        let again = self.querybox.read(&printed);
        print::first_lost(expr, again.expr()?)?.value.text()
    }

    #[inline]
    pub(crate) fn expr(&self) -> Option<&Expr<'_>> {
        self.read().0.map(|reading| &reading.expr)
    }

    /// The text that the ranges of its terms refer to.
    #[inline]
    pub(crate) fn text(&self) -> Option<&str> {
        if let Source::Meaning(text) = self.source {
            text
        } else {
            self.typed().map(|(text, ..)| text)
        }
    }

    /// The text of a query that is within the limit, its tree, and its default field.
    #[inline]
    pub(crate) fn typed(&self) -> Option<(&'a str, &Tree, FieldId)> {
        match &self.source {
            Source::Text { text, tree, field } => Some((text, tree.as_ref()?, *field)),
            Source::Document(document, field) => Some((document.text(), document.tree(), *field)),
            _ => None,
        }
    }

    pub(crate) fn query(&self) -> Option<Query<'_>> {
        let (text, tree, field) = self.typed()?;
        Some(Query { text, tree, reading: self.read().0?, field, config: self.querybox.config() })
    }

    /// Whether words that were typed apart, as in `0 306 ) 40615 2`, are one identifier in `printed`.
    fn joins_an_identifier(&self, printed: &str, expr: &Expr<'_>) -> bool {
        let terms = |expr: &Expr<'_>| {
            let mut lengths = Vec::new();
            expr.each_term(&mut |term| lengths.push(term.value.text().map(str::len)));
            lengths
        };
        self.querybox.fields().iter().any(|field| field.identifier.is_some())
            && self.querybox.read(printed).expr().is_some_and(|again| terms(again) != terms(expr))
    }

    fn printed(&self, print: fn(&Expr<'_>, &Config) -> String) -> Option<String> {
        let (expr, config) = (self.expr()?, self.querybox.config());
        let printed = print(expr, config);
        match self.typed() {
            Some((text, ..))
                if !print::is_within_limits(&printed, expr, config)
                    || self.joins_an_identifier(&printed, expr) =>
            {
                Some(text.to_owned())
            }
            _ => self.unprintable().is_none().then_some(printed),
        }
    }
}

impl<'a> Source<'a> {
    #[inline]
    fn read(&self, querybox: &Querybox, found: &mut Diagnostics) -> Option<query::Reading<'a>> {
        let config = querybox.config();
        match self {
            Source::Text { text, tree: Some(tree), field } => {
                Some(query::Reading::of_query(text, tree, *field, config, found))
            }
            Source::Form(boxes, join)
                if IS_WHOLE
                    && boxes.iter().map(|(_, text)| text.len()).sum::<usize>()
                        <= config.limits.length =>
            {
                Some(query::Reading::of_form(boxes, *join, config, found))
            }
            Source::Queryset(queryset) if IS_WHOLE => {
                querybox_queryset::read(queryset, config, &querybox.parts.queryset, found)
            }
            _ => {
                found.refuse(Code::TooLong, 0..0)?.said = say::too_long(config.limits.length);
                None
            }
        }
    }
}
