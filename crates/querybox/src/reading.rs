//! One search as querybox reads it, and all that follows from that.

use std::ops::Range;

use querybox_editor::{self as editor, Completions, Facet, Highlight, Query};
use querybox_query::expr::Expr;
use querybox_query::{
    self as query, Code, Config, Diagnostic, Diagnostics, FieldId, Join, Queryset, Severity, Style,
    print,
};
use querybox_solr::SolrRequest;
use querybox_syntax::{Edit, Tree};

use crate::{Querybox, UnknownField};

/// What a query, form or queryset means.
///
/// The editor services work on the text of a query. For a form, a queryset or text past the length
/// limit, they give nothing.
#[derive(Clone, Debug)]
pub struct Reading<'a> {
    querybox: &'a Querybox,
    source: Source<'a>,
    /// `None` where the search is refused unread.
    meaning: Option<query::Reading<'a>>,
    /// Unless it was asked for at the start, this only counts: most callers want just the request.
    found: Diagnostics,
    style: Style,
    strict: bool,
}

/// Why there is no Solr request.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the search is refused: {}", self.cause())]
#[non_exhaustive]
pub struct Refusal {
    /// All the diagnostics. At least one is an error.
    pub diagnostics: Vec<Diagnostic>,
}

/// A known key in a query, and how far it reaches.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Key<'a> {
    /// The field's own key, whichever of its names was typed.
    pub field: &'a str,
    /// The field's label.
    pub label: &'a str,
    /// From the start of the key to the end of all that it applies to.
    pub range: Range<usize>,
    /// Whether it is also read as a word of a title.
    pub ambiguous: bool,
}

#[derive(Clone, Debug)]
pub(crate) enum Source<'a> {
    /// Text past the length limit has no tree.
    Text {
        text: &'a str,
        tree: Option<Tree>,
        field: FieldId,
    },
    Form(Vec<(FieldId, &'a str)>, Join),
    Queryset(&'a Queryset),
}

impl Refusal {
    fn cause(&self) -> &str {
        let error = self.diagnostics.iter().find(|it| it.severity == Severity::Error);
        error.map_or("", |it| &it.message)
    }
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

    /// The request that finds exactly what the reading means.
    pub fn solr(&self) -> Result<SolrRequest, Refusal> {
        self.lower(&mut Diagnostics::new(0))
            .ok_or_else(|| Refusal { diagnostics: self.diagnostics() })
    }

    /// Errors, warnings and hints, by position.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        self.report().1
    }

    /// Query text with the same reading. A queryset's is for display only.
    ///
    /// Where its added parentheses or escapes would pass a limit, it is the query as typed.
    pub fn canonical(&self) -> Option<String> {
        self.printed(print::canonical)
    }

    /// Like [`Reading::canonical`], with parentheses wherever precedence decides.
    pub fn explicit(&self) -> Option<String> {
        self.printed(print::explicit)
    }

    /// The meaning as an English sentence, with the fields' labels.
    pub fn explanation(&self) -> Option<String> {
        self.expr().map(|expr| editor::explain(expr, self.querybox.config()))
    }

    /// The syntax tree.
    pub fn tree(&self) -> Option<&Tree> {
        self.query().map(|query| query.tree)
    }

    /// The colours of the text, in order.
    pub fn highlights(&self) -> Vec<Highlight> {
        self.highlights_in(0..usize::MAX)
    }

    /// The colours of the tokens that overlap `range`.
    pub fn highlights_in(&self, range: Range<usize>) -> Vec<Highlight> {
        let mut highlights = Vec::new();
        self.each_highlight(range, &mut |highlight| highlights.push(highlight));
        highlights
    }

    /// The text in colour for a terminal, with its control characters made harmless.
    pub fn ansi(&self) -> Option<String> {
        self.query().map(|query| editor::render::ansi(query.text, &self.highlights()))
    }

    /// The text as HTML, with each highlight in a `<span class="qb-TAG">`.
    pub fn html(&self) -> Option<String> {
        self.query().map(|query| editor::render::html(query.text, &self.highlights()))
    }

    /// The known keys, by position.
    pub fn keys(&self) -> Vec<Key<'a>> {
        let key = |key: &query::KeyUse| {
            let field = self.querybox.config().field(key.field);
            Key {
                field: &field.key,
                label: &field.label,
                range: key.key.start..key.value.end,
                ambiguous: key.is_ambiguous,
            }
        };
        self.meaning.iter().flat_map(|it| &it.keys).map(key).collect()
    }

    /// What may be typed at the byte offset `cursor`, if that is a place in the text.
    pub fn completions(&self, cursor: usize) -> Option<Completions> {
        self.query()
            .filter(|query| query.text.is_char_boundary(cursor))
            .map(|query| editor::complete(query, cursor))
    }

    /// The opening and closing bracket, if one of a pair touches `cursor`.
    pub fn brackets(&self, cursor: usize) -> Option<[Range<usize>; 2]> {
        editor::matching_bracket(self.tree()?, cursor)
    }

    /// The text with its errors, misspelt keys and reversed ranges mended.
    pub fn fixed(&self) -> Option<String> {
        self.query().map(|query| editor::mend(query.text, query.field, query.config))
    }

    /// The edits that add, replace or remove a `field:value`. [`Edit::apply`] makes them.
    pub fn facet(&self, field: &str, change: Facet<'_>) -> Result<Vec<Edit>, UnknownField> {
        let field = self.querybox.keyed_field(field)?;
        Ok(self.query().map(|query| editor::facet_edits(query, field, change)).unwrap_or_default())
    }

    pub(crate) fn new(querybox: &'a Querybox, source: Source<'a>, keeps_diagnostics: bool) -> Self {
        let config = querybox.config();
        let mut found =
            Diagnostics::new(if keeps_diagnostics { config.limits.diagnostics } else { 0 });
        let meaning = match &source {
            Source::Text { text, tree: Some(tree), field } => {
                Some(query::Reading::of_query(text, tree, *field, config, &mut found))
            }
            Source::Form(boxes, join)
                if boxes.iter().map(|(_, text)| text.len()).sum::<usize>()
                    <= config.limits.length =>
            {
                Some(query::Reading::of_form(boxes, *join, config, &mut found))
            }
            Source::Queryset(queryset) => query::Reading::of_queryset(queryset, config, &mut found),
            Source::Text { .. } | Source::Form(..) => {
                if let Some(error) = found.refuse(Code::TooLong, 0..0) {
                    error.message = format!(
                        "This search is too long: the limit is {} bytes.",
                        config.limits.length
                    );
                }
                None
            }
        };
        Reading { querybox, source, meaning, found, style: config.solr.style, strict: false }
    }

    /// The request, and the diagnostics of both reading and lowering.
    pub(crate) fn report(&self) -> (Option<SolrRequest>, Vec<Diagnostic>) {
        let mut found = match self.found.is_quiet() {
            true => Reading::new(self.querybox, self.source.clone(), true).found,
            false => self.found.clone(),
        };
        (self.lower(&mut found), found.finish())
    }

    pub(crate) fn lower(&self, diagnostics: &mut Diagnostics) -> Option<SolrRequest> {
        let request = self.querybox.target.lower(self.expr()?, self.style, diagnostics);
        request.filter(|_| !self.strict || self.found.errors() == 0)
    }

    pub(crate) fn each_highlight(&self, range: Range<usize>, emit: &mut dyn FnMut(Highlight)) {
        if let Some(query) = self.query() {
            editor::highlight(query, range, emit);
        }
    }

    /// Frees the meaning, which of a huge query is the largest part. Only colours and keys are left.
    pub(crate) fn into_colours(mut self) -> Self {
        self.meaning.iter_mut().for_each(|it| it.expr = Expr::All);
        self
    }

    fn printed(&self, print: fn(&Expr<'_>, &Config) -> String) -> Option<String> {
        let (expr, config) = (self.expr()?, self.querybox.config());
        let printed = print(expr, config);
        match self.query() {
            Some(query) if !print::is_within_limits(&printed, expr, config) => {
                Some(query.text.to_owned())
            }
            _ => Some(printed),
        }
    }

    fn expr(&self) -> Option<&Expr<'a>> {
        self.meaning.as_ref().map(|it| &it.expr)
    }

    fn query(&self) -> Option<Query<'_>> {
        let Source::Text { text, tree: Some(tree), field } = &self.source else { return None };
        Some(Query {
            text,
            tree,
            reading: self.meaning.as_ref()?,
            field: *field,
            config: self.querybox.config(),
        })
    }
}
