//! Decodes a request, and refuses one that does not say exactly one thing.

use std::ops::Range;

use querybox_editor::Facet;
use querybox_editor::offsets::Utf16;
use querybox_query::data::{Data, Decoded, Problem};
use querybox_query::{FieldId, Join, Queryset, Style};
use querybox_syntax::Document;

use crate::Querybox;

const KEYS: &[&str] = &[
    "query", "boxes", "queryset", "id", "style", "strict", "field", "join", "cursor", "offsets",
    "parts", "range", "facet",
];

/// A part of the answer.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Part {
    Tree,
    Reading,
    Diagnostics,
    Highlights,
    Completions,
    Solr,
    Explanation,
    Explicit,
    Fixed,
    Keys,
    Brackets,
    Html,
    Ansi,
    Nodes,
}

/// The first [`USUAL_PARTS`] come when a request names none.
const PARTS: &[(&str, Part)] = &[
    ("tree", Part::Tree),
    ("reading", Part::Reading),
    ("diagnostics", Part::Diagnostics),
    ("highlights", Part::Highlights),
    ("completions", Part::Completions),
    ("solr", Part::Solr),
    ("explanation", Part::Explanation),
    ("explicit", Part::Explicit),
    ("fixed", Part::Fixed),
    ("keys", Part::Keys),
    ("brackets", Part::Brackets),
    ("html", Part::Html),
    ("ansi", Part::Ansi),
    ("nodes", Part::Nodes),
];
const USUAL_PARTS: u32 = 6;

pub(super) enum Search<'r> {
    Text(&'r str),
    Document(&'r Document),
    Form(Vec<(FieldId, &'r str)>),
    Queryset(Queryset),
}

/// A checked request, with its offsets in bytes.
pub(super) struct Request<'r> {
    pub(super) search: Search<'r>,
    pub(super) field: FieldId,
    pub(super) join: Join,
    pub(super) style: Style,
    pub(super) strict: bool,
    pub(super) utf16: bool,
    pub(super) cursor: Option<usize>,
    pub(super) range: Range<usize>,
    pub(super) facet: Option<(&'r str, Option<String>, FacetAction)>,
    /// A bit for each [`Part`].
    parts: u32,
}

pub(super) type FacetAction = for<'v> fn(&'v str) -> Facet<'v>;

impl<'r> Request<'r> {
    pub(super) fn decode(
        data: &'r Data,
        querybox: &Querybox,
        document: Option<&'r Document>,
    ) -> Decoded<Self> {
        let (mut search, mut utf16) = (document.map(Search::Document), false);
        data.fields(KEYS, &mut |key, value| {
            let given = match key {
                "query" => Search::Text(value.text()?),
                "boxes" => Search::Form(boxes(value, querybox)?),
                "queryset" => Search::Queryset(Queryset::from_data(value.clone())),
                "offsets" => {
                    return value.choice(&[("utf8", false), ("utf16", true)]).map(|it| utf16 = it);
                }
                _ => return Ok(()),
            };
            search.replace(given).map_or(Ok(()), |_| {
                Err(Problem::new("give only one of `query`, `boxes` and `queryset`"))
            })
        })?;
        let mut request = Request {
            search: search
                .ok_or_else(|| Problem::new("give one of `query`, `boxes` and `queryset`"))?,
            field: FieldId::DEFAULT,
            join: Join::And,
            style: querybox.config().solr.style,
            strict: false,
            utf16,
            cursor: None,
            range: 0..usize::MAX,
            facet: None,
            parts: (1 << USUAL_PARTS) - 1,
        };
        data.fields(KEYS, &mut |key, value| request.set(key, value, querybox))?;
        Ok(request)
    }

    pub(super) fn wants(&self, part: Part) -> bool {
        self.parts & (1 << part as u32) != 0
    }

    /// The text of the query, or of one box of the form.
    pub(super) fn text(&self, box_index: Option<usize>) -> Option<&'r str> {
        match &self.search {
            Search::Text(text) => Some(text),
            Search::Document(document) => Some(document.text()),
            Search::Form(boxes) => boxes.get(box_index?).map(|(_, text)| *text),
            Search::Queryset(_) => None,
        }
    }

    fn set(&mut self, key: &str, value: &'r Data, querybox: &Querybox) -> Decoded {
        match key {
            "field" | "cursor" | "range" | "facet" if self.text(None).is_none() => {
                return Err(Problem::new("this applies only to a `query`"));
            }
            "field" => self.field = field(value, querybox)?,
            "join" => {
                self.join = value.choice(&[
                    ("and", Join::And),
                    ("or", Join::Or),
                    ("AND", Join::And),
                    ("OR", Join::Or),
                ])?
            }
            "style" => self.style = value.choice(Style::NAMED)?,
            "strict" => self.strict = value.flag()?,
            "cursor" => self.cursor = Some(self.offset(value)?),
            "range" => value.fields(&["start", "end"], &mut |key, value| {
                let offset = self.offset(value)?;
                *if key == "start" { &mut self.range.start } else { &mut self.range.end } = offset;
                Ok(())
            })?,
            "facet" => self.facet = Some(facet(value, querybox)?),
            "parts" => {
                self.parts = 0;
                value.items(&mut |part| {
                    part.choice(PARTS).map(|part| self.parts |= 1 << part as u32)
                })?;
            }
            _ => {}
        }
        Ok(())
    }

    fn offset(&self, value: &Data) -> Decoded<usize> {
        let (offset, text) =
            (value.count(0..=u32::MAX as usize)?, self.text(None).unwrap_or_default());
        let byte = if self.utf16 { Utf16::new(text).to_byte(offset) } else { Some(offset) };
        byte.filter(|&it| text.is_char_boundary(it)).ok_or_else(|| {
            Problem::new("this lies past the end of the query, or inside a character")
        })
    }
}

fn field(name: &Data, querybox: &Querybox) -> Decoded<FieldId> {
    querybox.field(name.text()?).map_err(|error| Problem::new(error.to_string()))
}

fn boxes<'r>(data: &'r Data, querybox: &Querybox) -> Decoded<Vec<(FieldId, &'r str)>> {
    let mut boxes = Vec::new();
    data.items(&mut |item| {
        let (mut id, mut text) = (FieldId::DEFAULT, "");
        item.fields(&["field", "query"], &mut |key, value| match key {
            "field" => field(value, querybox).map(|it| id = it),
            _ => value.text().map(|it| text = it),
        })?;
        boxes.push((id, text));
        Ok(())
    })?;
    Ok(boxes)
}

fn facet<'r>(
    data: &'r Data,
    querybox: &Querybox,
) -> Decoded<(&'r str, Option<String>, FacetAction)> {
    const ACTIONS: &[(&str, FacetAction)] = &[
        ("add", |it| Facet::Add(it)),
        ("replace", |it| Facet::Replace(it)),
        ("remove", |it| Facet::Remove(it)),
    ];
    let (mut key, mut value, mut action) = (None, None, None);
    data.fields(&["action", "field", "value"], &mut |name, data| match name {
        "action" => data.choice(ACTIONS).map(|it| action = Some(it)),
        "field" => {
            querybox.config().known_key(data.text()?).and(data.text()).map(|it| key = Some(it))
        }
        _ => data.scalar().map(|it| value = Some(it)),
    })?;
    match (key, action) {
        (Some(key), Some(action)) if value.is_some() || action("") == Facet::Remove("") => {
            Ok((key, value, action))
        }
        _ => Err(Problem::new(
            "give an `action`, a `field` and a `value`; only `remove` can do without the value",
        )),
    }
}
