//! What the npm package's module exports: the whole protocol, and documents that take edits.

use querybox::{Edit, EditError, Querybox};
use querybox_editor::offsets::Index;
use wasm_bindgen::prelude::wasm_bindgen;

use crate::platform::{self, in_units};

/// A configuration.
#[wasm_bindgen]
pub struct Engine(Querybox);

/// A query that is being edited. Its offsets are UTF-16 units.
#[wasm_bindgen]
pub struct Draft {
    querybox: Querybox,
    document: querybox::Document,
}

#[wasm_bindgen]
impl Engine {
    /// Decodes a configuration from JSON.
    #[wasm_bindgen(constructor)]
    pub fn new(config: &str) -> Result<Engine, String> {
        platform::configure(config).map(Engine).map_err(|problem| problem.to_string())
    }

    /// Answers a request of the protocol.
    pub fn answer(&self, request: &str) -> String {
        self.0.answer(request).json
    }

    /// Parses `text`, and says whether its tree has no error element.
    #[wasm_bindgen(js_name = isWellFormed)]
    pub fn is_well_formed(&self, text: &str) -> bool {
        !self.0.dialect().parse(text).has_errors()
    }

    /// Starts a document.
    pub fn draft(&self, text: String) -> Draft {
        Draft { document: self.0.document(text), querybox: self.0.clone() }
    }
}

#[wasm_bindgen]
impl Draft {
    /// The text as it is now.
    pub fn text(&self) -> String {
        self.document.text().to_owned()
    }

    /// Answers a request of the protocol about this document.
    pub fn answer(&self, request: &str) -> String {
        self.querybox.answer_document(&self.document, request).json
    }

    /// Applies edits, each three of `spans`: a start, an end, and the length of its part of
    /// `inserted`. Gives the start and end of what was reparsed.
    pub fn edit(&mut self, spans: &[u32], inserted: &str) -> Result<Vec<u32>, String> {
        let edits = edits(self.document.text(), spans, inserted);
        let reparsed = edits
            .and_then(|edits| self.document.edit_all(&edits))
            .map_err(|error| error.to_string())?;
        Ok(in_units(&self.document, reparsed))
    }

    /// Takes the whole new text. Gives the start and end of what was reparsed.
    #[wasm_bindgen(js_name = setText)]
    pub fn set_text(&mut self, text: &str) -> Vec<u32> {
        let reparsed = self.document.set_text(text);
        in_units(&self.document, reparsed)
    }
}

fn edits(text: &str, spans: &[u32], inserted: &str) -> Result<Vec<Edit>, EditError> {
    let (in_text, in_inserted) = (Index::utf16(text), Index::utf16(inserted));
    let byte = |index: &Index<'_>, offset: usize| {
        let is_past_the_end = offset > index.from_byte(usize::MAX);
        index.to_byte(offset).ok_or(if is_past_the_end {
            EditError::OutOfRange
        } else {
            EditError::InsideCharacter
        })
    };
    let mut taken = 0;
    let edit = |span: &[u32; 3]| {
        let [start, end, length] = span.map(|offset| offset as usize);
        let new = byte(&in_inserted, taken)?..byte(&in_inserted, taken.saturating_add(length))?;
        taken += length;
        Ok(Edit::new(byte(&in_text, start)?..byte(&in_text, end)?, &inserted[new]))
    };
    spans.as_chunks().0.iter().map(edit).collect()
}
