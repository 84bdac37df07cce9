//! From a reading to a Solr request, and the diagnostics that lowering adds.

use querybox_data::IS_WHOLE;
use querybox_messages::{Diagnostic, Diagnostics};
use querybox_solr::{Lowered, Search, SolrRequest};

use crate::reading::State;
use crate::{Engine, Reading, Refusal};

/// A cheaper request to send if the engine refuses the first, as it may for what its index holds.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Fallback<R> {
    /// The request.
    pub request: R,
    /// What it gives up, to tell the searcher if it is sent.
    pub diagnostics: Vec<Diagnostic>,
}

impl Reading<'_> {
    /// The request that finds exactly what the reading means.
    #[inline]
    pub fn solr(&self) -> Result<SolrRequest, Refusal> {
        self.lower(&mut Diagnostics::new(0))
            .map(|lowered| lowered.request)
            .ok_or_else(|| self.refusal(Engine::Solr))
    }

    /// What to send if Solr refuses that request. Most searches need none.
    pub fn solr_fallback(&self) -> Option<Fallback<SolrRequest>> {
        self.fallback(|diagnostics| self.querybox.solr()?.fallback(self.search()?, diagnostics))
    }

    /// Errors, warnings and hints, by position.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        self.diagnostics_of(self.engine)
    }

    pub(crate) fn refusal(&self, engine: Engine) -> Refusal {
        Refusal { diagnostics: self.diagnostics_of(engine) }
    }

    pub(crate) fn fallback<R>(
        &self,
        lower: impl FnOnce(&mut Diagnostics) -> Option<R>,
    ) -> Option<Fallback<R>> {
        let mut given_up = Diagnostics::new(usize::MAX);
        let request = lower(&mut given_up).filter(|_| self.may_be_sent())?;
        Some(Fallback { request, diagnostics: given_up.finish(self.catalogue) })
    }

    #[inline]
    pub(crate) fn lower(&self, diagnostics: &mut Diagnostics) -> Option<Lowered> {
        if self.may_be_sent() {
            self.querybox.solr()?.lower(self.search()?, diagnostics)
        } else {
            None
        }
    }

    #[inline]
    pub(crate) fn may_be_sent(&self) -> bool {
        !self.strict || self.read().1.errors() == 0
    }

    #[inline]
    pub(crate) fn search(&self) -> Option<Search<'_>> {
        Some(Search {
            config: self.querybox.config(),
            expr: self.expr()?,
            text: self.text(),
            style: self.style,
            handler: self.handler,
        })
    }

    fn diagnostics_of(&self, engine: Engine) -> Vec<Diagnostic> {
        let of_lowering = || {
            let mut found = Diagnostics::new(self.querybox.config().limits.diagnostics);
            match engine {
                _ if !IS_WHOLE => {}
                Engine::Solr => {
                    if let Some((solr, search)) = self.querybox.solr().zip(self.search()) {
                        solr.check(search, &mut found);
                    }
                }
                #[cfg(feature = "opensearch")]
                Engine::OpenSearch => _ = self.lower_to_opensearch(&mut found),
            }
            found
        };
        let is_usual = engine == Engine::Solr
            && self.style == self.querybox.style()
            && self.handler.is_empty();
        let mut found = self.found();
        match &self.state {
            State::Deferred(.., analysis) if is_usual && let Some(analysis) = analysis.get() => {
                found.extend(analysis.of_lowering.get_or_init(of_lowering))
            }
            _ => found.extend(&of_lowering()),
        }
        found.finish(self.catalogue)
    }
}
