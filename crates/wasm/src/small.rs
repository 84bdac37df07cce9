//! What the search box's own module exports. Where it gives no answer, the whole module has one.

use querybox::{Document, Querybox};
use wasm_bindgen::prelude::wasm_bindgen;

use crate::platform::{self, in_units};

/// A configuration.
#[wasm_bindgen]
pub struct Engine(Querybox);

/// A query that is being edited. Its offsets are UTF-16 units.
#[wasm_bindgen]
pub struct Draft {
    querybox: Querybox,
    document: Document,
}

#[wasm_bindgen]
impl Engine {
    /// Decodes a configuration from JSON, unless it is wrong.
    pub fn of(config: &str) -> Option<Engine> {
        platform::configure(config).ok().map(Engine)
    }

    /// Starts a document with no text.
    pub fn draft(&self) -> Draft {
        Draft { document: self.0.document(""), querybox: self.0.clone() }
    }
}

#[wasm_bindgen]
impl Draft {
    /// The answer as JSON in UTF-8, unless the request is bad or asks for more than a box draws.
    pub fn answer(&self, request: &str) -> Option<Vec<u8>> {
        self.querybox.answer_box(&self.document, &platform::parse(request).ok()?)
    }

    /// Takes the whole new text. Gives the start and end of what was reparsed.
    #[wasm_bindgen(js_name = setText)]
    pub fn set_text(&mut self, text: &str) -> Vec<u32> {
        let reparsed = self.document.set_text(text);
        in_units(&self.document, reparsed)
    }
}
