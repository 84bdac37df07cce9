//! The native part of the Python package: the protocol as text, requests as objects, and documents.

use pyo3::create_exception;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pythonize::pythonize;
use querybox::{ConfigBuilder, Edit, Querybox};

create_exception!(querybox, Error, PyValueError, "The base of querybox's errors.");
create_exception!(querybox, ConfigError, Error, "The configuration cannot be used.");
create_exception!(querybox, EditError, Error, "An edit lies outside the text.");

/// A request of more bytes than this takes long enough to let other threads run meanwhile.
const LONG: usize = 2 << 10;

/// A whole answer at the deepest nesting needs at most this much stack.
const STACK: usize = 2 << 20;

/// Does `work` on a new stack if this thread's has too little left.
fn with_stack<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(STACK, STACK, work)
}

#[pyclass(frozen)]
struct Engine(Querybox);

#[pyclass]
struct Draft {
    querybox: Querybox,
    document: querybox::Document,
}

#[pymethods]
impl Engine {
    #[new]
    fn new(kind: &str, source: &str) -> PyResult<Self> {
        let builder = match kind {
            "toml" => ConfigBuilder::from_toml(source),
            "json" => ConfigBuilder::from_json(source),
            _ => ConfigBuilder::preset(source),
        };
        with_stack(|| builder.and_then(ConfigBuilder::build))
            .map(Engine)
            .map_err(|error| ConfigError::new_err(error.to_string()))
    }

    fn answer(&self, py: Python<'_>, request: &str) -> String {
        let answer = || with_stack(|| self.0.answer(request).json);
        if request.len() > LONG { py.detach(answer) } else { answer() }
    }

    /// The request for a query, made with no JSON between. With `None`, the protocol says what is wrong.
    fn request<'py>(
        &self,
        py: Python<'py>,
        engine: &str,
        query: &Bound<'py, PyAny>,
        field: &Bound<'py, PyAny>,
    ) -> Option<Bound<'py, PyAny>> {
        let query = query.extract::<&str>().ok().filter(|text| text.len() <= LONG)?;
        let field = field.extract().ok()?;
        let read = || self.0.read_in(field, query).ok();
        match engine {
            "solr" => pythonize(py, &with_stack(|| read()?.solr().ok())?).ok(),
            _ => pythonize(py, &with_stack(|| read()?.opensearch().ok())?).ok(),
        }
    }

    fn draft(&self, text: String) -> Draft {
        Draft { document: with_stack(|| self.0.document(text)), querybox: self.0.clone() }
    }
}

#[pymethods]
impl Draft {
    fn text(&self) -> &str {
        self.document.text()
    }

    fn answer(&self, request: &str) -> String {
        with_stack(|| self.querybox.answer_document(&self.document, request).json)
    }

    /// Takes and gives offsets in bytes.
    fn edit(&mut self, start: usize, end: usize, text: &str) -> PyResult<(usize, usize)> {
        let reparsed = with_stack(|| self.document.edit(&Edit::new(start..end, text)));
        reparsed
            .map(|range| (range.start, range.end))
            .map_err(|error| EditError::new_err(error.to_string()))
    }
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::{ConfigError, Draft, EditError, Engine, Error};
}
