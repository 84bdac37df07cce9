//! Writes an answer: the one place that knows the names of its JSON fields.

use std::ops::Range;

use querybox_editor::Facet;
use querybox_editor::offsets::Utf16;
use querybox_query::data::Data;
use querybox_query::{Diagnostic, Diagnostics};
use querybox_syntax::{Edit, Element, Kind};
use serde::Serialize;

use super::request::{Part, Request, Search};
use crate::reading::Source;
use crate::{Querybox, Reading};

pub(super) fn answer(querybox: &Querybox, request: &Request<'_>, id: Option<&Data>) -> String {
    let source = match &request.search {
        Search::Text(text) => querybox.text(text, request.field),
        Search::Document(document) => querybox.edited(document, request.field),
        Search::Form(boxes) => Source::Form(boxes.clone(), request.join),
        Search::Queryset(queryset) => Source::Queryset(queryset),
    };
    let wants = |part| request.wants(part);
    let reading = Reading::new(querybox, source, wants(Part::Diagnostics))
        .style(request.style)
        .strict(request.strict);
    let mut json = Json { out: Vec::with_capacity(512), utf16: None };
    json.measure_in(request, None);
    json.open('{');
    if let Some(id) = id {
        json.field("id", id);
    }
    type Text<'r> = fn(&Reading<'r>) -> Option<String>;
    let texts: [(Part, &str, Text<'_>); 7] = [
        (Part::Tree, "tree", |it| it.tree().map(crate::Tree::notation)),
        (Part::Reading, "reading", Reading::canonical),
        (Part::Explicit, "explicit", Reading::explicit),
        (Part::Explanation, "explanation", Reading::explanation),
        (Part::Fixed, "fixed", Reading::fixed),
        (Part::Html, "html", Reading::html),
        (Part::Ansi, "ansi", Reading::ansi),
    ];
    for (_, name, text) in texts.iter().filter(|(part, ..)| wants(*part)) {
        json.field(name, &text(&reading));
    }
    let mut solr = None;
    if wants(Part::Diagnostics) {
        let (lowered, diagnostics) = reading.report();
        let mut measured = None;
        json.list("diagnostics", &diagnostics, |json, it| {
            if std::mem::replace(&mut measured, it.box_index) != it.box_index {
                json.measure_in(request, it.box_index);
            }
            json.diagnostic(it);
        });
        solr = Some(lowered);
    }
    editor_parts(&mut json, request, &reading);
    if wants(Part::Solr) {
        json.field("solr", &solr.unwrap_or_else(|| reading.lower(&mut Diagnostics::new(0))));
    }
    if wants(Part::Highlights) {
        json.name("highlights");
        json.open('[');
        reading.into_colours().each_highlight(request.range.clone(), &mut |it| {
            json.open('{');
            json.range(&it.range);
            json.field("tag", it.tag.name());
            json.close('}');
        });
        json.close(']');
    }
    json.close('}');
    String::from_utf8(json.out).unwrap_or_default()
}

fn editor_parts(json: &mut Json<'_>, request: &Request<'_>, reading: &Reading<'_>) {
    if request.wants(Part::Keys) {
        json.list("keys", &reading.keys(), |json, it| {
            json.range(&it.range);
            json.field("field", it.field);
            json.field("label", it.label);
            json.field("ambiguous", &it.ambiguous);
        });
    }
    if request.wants(Part::Nodes) {
        json.name("nodes");
        json.open('[');
        reading.tree().into_iter().for_each(|tree| json.node(tree.root(), 0));
        json.close(']');
    }
    if request.wants(Part::Brackets) {
        let pair = request.cursor.and_then(|cursor| reading.brackets(cursor));
        json.list("brackets", pair.as_slice().as_flattened(), Json::range);
    }
    if let Some(completions) = request
        .cursor
        .filter(|_| request.wants(Part::Completions))
        .and_then(|it| reading.completions(it))
    {
        json.name("completions");
        json.open('{');
        json.range(&completions.range);
        json.field("field", &completions.field);
        json.field("prefix", completions.prefix.as_str());
        json.field("quoted", &completions.quoted);
        json.list("items", &completions.items, |json, it| {
            json.field("label", it.label.as_str());
            json.field("text", it.text.as_str());
            json.field("kind", it.kind.name());
            json.field("detail", &it.detail);
        });
        json.close('}');
    }
    if let Some((field, value, action)) = &request.facet {
        let edits =
            reading.facet(field, value.as_deref().map_or(Facet::Clear, action)).unwrap_or_default();
        json.name("facet");
        json.open('{');
        json.field("query", &request.text(None).and_then(|text| Edit::apply(text, &edits).ok()));
        json.edits(&edits);
        json.close('}');
    }
}

/// Writes JSON as it goes, so that a large answer is never held twice.
struct Json<'r> {
    out: Vec<u8>,
    /// The index of the text that ranges refer to, if they are wanted in UTF-16.
    utf16: Option<Utf16<'r>>,
}

impl<'r> Json<'r> {
    fn measure_in(&mut self, request: &Request<'r>, box_index: Option<usize>) {
        self.utf16 = request.text(box_index).filter(|_| request.utf16).map(Utf16::new);
    }

    fn diagnostic(&mut self, diagnostic: &Diagnostic) {
        self.field("code", diagnostic.code.name());
        self.field("severity", diagnostic.severity.name());
        self.field("unfinished", &diagnostic.unfinished);
        self.range(&diagnostic.range);
        diagnostic.box_index.iter().for_each(|index| self.field("box", index));
        diagnostic.path.iter().for_each(|path| self.field("path", path.as_str()));
        self.field("message", diagnostic.message.as_str());
        self.list("fixes", &diagnostic.fixes, |json, fix| {
            json.field("label", fix.label.as_str());
            json.edits(&fix.edits);
        });
    }

    fn edits(&mut self, edits: &[Edit]) {
        self.list("edits", edits, |json, edit| {
            json.range(&edit.range);
            json.field("text", edit.text.as_str());
        });
    }

    /// The elements in order, each with its depth: a flat list that any JSON parser can take.
    fn node(&mut self, element: Element<'_>, depth: usize) {
        if element.kind() == Kind::Whitespace {
            return;
        }
        self.open('{');
        self.field("kind", format!("{:?}", element.kind()).as_str());
        self.field("depth", &depth);
        self.range(&element.range());
        self.field("token", &element.token_text().is_some());
        self.field("error", &element.kind().is_error());
        self.close('}');
        element.children().for_each(|child| self.node(child, depth + 1));
    }

    fn range(&mut self, range: &Range<usize>) {
        for (name, offset) in [("start", range.start), ("end", range.end)] {
            self.field(name, &self.utf16.as_ref().map_or(offset, |it| it.from_byte(offset)));
        }
    }

    fn list<T>(&mut self, name: &str, items: &[T], mut write: impl FnMut(&mut Self, &T)) {
        self.name(name);
        self.open('[');
        for item in items {
            self.open('{');
            write(self, item);
            self.close('}');
        }
        self.close(']');
    }

    fn field<T: Serialize + ?Sized>(&mut self, name: &str, value: &T) {
        self.name(name);
        // Nothing here has a key that is no string, and a vector takes any write.
        let _ = serde_json::to_writer(&mut self.out, value);
    }

    fn name(&mut self, name: &str) {
        self.open('"');
        self.out.extend_from_slice(name.as_bytes());
        self.out.extend_from_slice(b"\":");
    }

    fn open(&mut self, bracket: char) {
        if !matches!(self.out.last(), None | Some(b'{' | b'[' | b':')) {
            self.out.push(b',');
        }
        self.out.push(bracket as u8);
    }

    fn close(&mut self, bracket: char) {
        self.out.push(bracket as u8);
    }
}
