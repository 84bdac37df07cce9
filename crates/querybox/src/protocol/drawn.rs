//! The share of the protocol that a search box draws. The box's own module has only this.

use std::ops::Range;

use querybox_data::Data;
use querybox_syntax::Document;
use serde::{Deserialize, Serialize};

use super::answer::Bounded;
use super::request::{Offsets, Window};
use super::units::Units;
use super::wire::Streamed;
use crate::{Completions, Diagnostic, Guide, Highlight, Key, Querybox, Reading};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Request<'r> {
    parts: Vec<Part>,
    field: Option<&'r str>,
    locale: Option<&'r str>,
    cursor: Option<u32>,
    range: Option<Window>,
    offsets: Option<Offsets>,
}

#[derive(PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Part {
    Diagnostics,
    Keys,
    Brackets,
    Completions,
    Guide,
    Highlights,
}

#[derive(Serialize)]
struct Answer<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    diagnostics: Option<Vec<Diagnostic>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    keys: Option<Vec<Key<'a>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    brackets: Option<Vec<Range<usize>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    completions: Option<Completions>,
    #[serde(skip_serializing_if = "Option::is_none")]
    guide: Option<Guide>,
    #[serde(skip_serializing_if = "Option::is_none")]
    highlights: Option<Streamed<'a, Highlight>>,
}

impl Querybox {
    /// The JSON that [`Querybox::answer_document`] gives, or nothing if the request is bad or asks
    /// for more than a box draws. Not public.
    #[doc(hidden)]
    pub fn answer_box(&self, document: &Document, request: &Data) -> Option<Vec<u8>> {
        let request = Request::deserialize(request).ok()?;
        let wants = |part| request.parts.contains(&part);
        let field = self.field(request.field.unwrap_or_default()).ok()?;
        let reading = Reading::new(self, self.edited(document, field), true)
            .locale(request.locale.unwrap_or("en"));
        let units = Units::of(request.offsets, Some(document.text()));
        let cursor = request.cursor.map(|offset| units.byte(offset)).transpose().ok()?;
        let window = units.window(request.range.as_ref()).ok()?;

        let mut diagnostics = wants(Part::Diagnostics).then(|| reading.diagnostics());
        diagnostics.iter_mut().flatten().for_each(|diagnostic| units.convert(diagnostic));
        let highlights =
            |emit: &mut dyn FnMut(Highlight)| units.each_highlight(&reading, &window, emit);
        let answer = Answer {
            diagnostics,
            keys: wants(Part::Keys).then(|| units.keys(&reading)),
            brackets: wants(Part::Brackets).then(|| units.brackets(&reading, cursor)),
            completions: units.completions(&reading, cursor.filter(|_| wants(Part::Completions))),
            guide: wants(Part::Guide)
                .then(|| querybox_editor::guide(self.config(), reading.catalogue)),
            highlights: wants(Part::Highlights).then_some(Streamed(&highlights)),
        };
        let mut out = Bounded::new(usize::MAX);
        serde_json::to_writer(&mut out, &answer).ok().map(|()| out.bytes)
    }
}
