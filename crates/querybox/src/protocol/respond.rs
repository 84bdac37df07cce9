//! Checks a request against its search, and works out the parts of its answer.
//!
//! The steps are kept from being inlined, because in the Solr plugin each function becomes a Java
//! method, and the JVM never compiles one of more than 8,000 bytes.

use querybox_data::{Data, Decoded, Problem};
use querybox_editor::Facet;
use querybox_messages::{Diagnostics, SerializedEdit};
use querybox_query::FieldId;
use querybox_syntax::{Document, Edit};

use super::answer::Bounded;
use super::request::{FacetAction, FacetChange, Join, Part, Request};
use super::results;
use super::units::Units;
use super::wire::{Answer, Faceted, Notation, Sent, Streamed};
use crate::reading::Source;
use crate::{Engine, Highlight, Querybox, Reading, TreeElement};

const SEARCHES: &str = "`query`, `boxes`, `queryset` and `meaning`";

/// Writes the answer, and says whether there was room for all of it.
#[inline(never)]
pub(super) fn write(
    querybox: &Querybox,
    request: &Request<'_>,
    document: Option<&Document>,
    out: &mut Bounded,
) -> Decoded<bool> {
    let text = request.query.or(document.map(Document::text));
    check_keys(request, document.is_some(), text.is_some())?;
    let handler = request
        .handler
        .as_ref()
        .map(handler_params)
        .transpose()
        .map_err(|problem| problem.within("handler"))?
        .unwrap_or_default();
    let labels = request.labels.as_ref().map(|labels| results::labels(querybox, labels));
    let labels =
        labels.transpose().map_err(|problem| problem.within("labels"))?.unwrap_or_default();
    let reading = read(querybox, request, document)?
        .style(request.style.unwrap_or(querybox.style()))
        .strict(request.strict == Some(true))
        .engine(engine(querybox, request)?)
        .handler_params(&handler)
        .labels(&labels);
    let reading = Reading { collation: request.collation, ..reading };
    let reading = if let Some(locale) = request.locale { reading.locale(locale) } else { reading };
    let units = Units::of(request.offsets, text);
    let cursor = request
        .cursor
        .map(|offset| units.byte(offset).map_err(|problem| problem.within("cursor")))
        .transpose()?;
    let window = units.window(request.range.as_ref()).map_err(|problem| problem.within("range"))?;

    let mut answer = Answer::default();
    add_editor_parts(&mut answer, request, &reading, &units, cursor);
    let needs_meaning = request.wants(Part::Meaning)
        || request.wants(Part::OpenSearch)
        || reading.engine != Engine::Solr;
    if needs_meaning && out.room < usize::MAX && meaning_bytes(&reading) > out.room {
        return Ok(false);
    }
    answer.facet = request
        .facet
        .as_ref()
        .map(|change| facet(change, &reading, &units))
        .transpose()
        .map_err(|problem| problem.within("facet"))?;
    add_requests(&mut answer, request, &reading);
    results::add(&mut answer, request, &reading)?;
    // These come last, so that what lowering needed is free again by now.
    add_texts(&mut answer, request, &reading);
    let long_texts =
        [&answer.explanation, &answer.html, &answer.ansi].into_iter().flatten().flatten();
    out.room = out.room.saturating_sub(long_texts.map(String::len).sum());

    let reading = reading.into_colours();
    let elements = |emit: &mut dyn FnMut(TreeElement)| {
        reading.each_element(&mut |element| {
            emit(TreeElement { range: units.range(&element.range), ..element })
        })
    };
    let highlights =
        |emit: &mut dyn FnMut(Highlight)| units.each_highlight(&reading, &window, emit);
    answer.tree = request.wants(Part::Tree).then(|| reading.tree().map(Notation));
    answer.nodes = request.wants(Part::Nodes).then_some(Streamed(&elements));
    answer.highlights = request.wants(Part::Highlights).then_some(Streamed(&highlights));
    Ok(serde_json::to_writer(&mut *out, &answer).is_ok() && !out.has_overflowed)
}

/// About how much memory the public meaning takes while it is made and written.
fn meaning_bytes(reading: &Reading<'_>) -> usize {
    /// A node with its strings, and then the same as JSON or as a query of OpenSearch's.
    const BYTES_A_TERM: usize = 500;
    let mut terms = 0;
    reading.expr().into_iter().for_each(|expr| expr.each_term(&mut |_| terms += 1));
    terms * BYTES_A_TERM
}

/// Refuses a request that does not say exactly one thing.
#[inline(never)]
fn check_keys(request: &Request<'_>, has_document: bool, has_text: bool) -> Decoded {
    let searches = [
        ("query", request.query.is_some()),
        ("boxes", request.boxes.is_some()),
        ("queryset", request.queryset.is_some()),
        ("meaning", request.meaning.is_some()),
    ];
    let mut given = has_document
        .then_some("")
        .into_iter()
        .chain(searches.into_iter().filter(|search| search.1).map(|search| search.0));
    given.next().ok_or_else(|| Problem::new(format!("give one of {SEARCHES}")))?;
    if let Some(second) = given.next() {
        return Err(Problem::new(format!("give only one of {SEARCHES}")).within(second));
    }
    let for_text = [
        ("field", request.field.is_some()),
        ("cursor", request.cursor.is_some()),
        ("range", request.range.is_some()),
        ("facet", request.facet.is_some()),
    ];
    match for_text.into_iter().find(|key| key.1 && !has_text) {
        Some((key, _)) => Err(Problem::new("this applies only to a `query`").within(key)),
        None => Ok(()),
    }
}

#[inline(never)]
fn read<'r>(
    querybox: &'r Querybox,
    request: &'r Request<'_>,
    document: Option<&'r Document>,
) -> Decoded<Reading<'r>> {
    let field = |key: Option<&str>| -> Decoded<FieldId> {
        querybox.field(key.unwrap_or_default()).map_err(|error| error.0.within("field"))
    };
    let source = if let Some(meaning) = &request.meaning {
        return querybox.read_meaning(meaning).map_err(|error| error.0.within("meaning"));
    } else if let Some(queryset) = &request.queryset {
        Source::Queryset(queryset)
    } else if let Some(boxes) = &request.boxes {
        let place =
            |index: usize, problem: Problem| problem.within(&index.to_string()).within("boxes");
        let boxes = boxes.iter().enumerate().map(|(index, candidate)| {
            Ok((
                field(candidate.field).map_err(|problem| place(index, problem))?,
                candidate.query.unwrap_or_default(),
            ))
        });
        let is_or = matches!(request.join, Some(Join::Or | Join::CapitalOr));
        Source::Form(
            boxes.collect::<Decoded<_>>()?,
            if is_or { crate::Join::Or } else { crate::Join::And },
        )
    } else if let Some(document) = document {
        querybox.edited(document, field(request.field)?)
    } else {
        querybox.text(request.query.unwrap_or_default(), field(request.field)?)
    };
    let keeps_diagnostics = [Part::Diagnostics, Part::Summary, Part::SummaryHtml]
        .into_iter()
        .any(|part| request.wants(part));
    Ok(Reading::new(querybox, source, keeps_diagnostics))
}

fn handler_params(data: &Data) -> Decoded<Vec<(String, String)>> {
    let mut params = Vec::new();
    data.entries(&mut |name, value| {
        value.scalars().map(|values| params.push((name.to_owned(), values.join(" "))))
    })?;
    Ok(params)
}

#[cfg(feature = "opensearch")]
fn engine(querybox: &Querybox, request: &Request<'_>) -> Decoded<Engine> {
    let is_implied = request.wants(Part::OpenSearch) && !request.wants(Part::Solr);
    let engine =
        request.engine.unwrap_or(if is_implied { Engine::OpenSearch } else { Engine::Solr });
    match &querybox.parts.opensearch {
        Err(problem) if engine == Engine::OpenSearch || request.wants(Part::OpenSearch) => {
            Err(Problem::new(format!("the configuration does not suit OpenSearch: {problem}")))
        }
        _ => Ok(engine),
    }
}

#[cfg(not(feature = "opensearch"))]
fn engine(_: &Querybox, request: &Request<'_>) -> Decoded<Engine> {
    match request.wants(Part::OpenSearch) {
        true => Err(Problem::new("this build has no back end for OpenSearch").within("parts")),
        false => Ok(request.engine.unwrap_or_default()),
    }
}

#[inline(never)]
fn add_texts(answer: &mut Answer<'_>, request: &Request<'_>, reading: &Reading<'_>) {
    answer.reading = request.wants(Part::Reading).then(|| reading.canonical());
    answer.explicit = request.wants(Part::Explicit).then(|| reading.explicit());
    answer.explanation = request.wants(Part::Explanation).then(|| reading.explanation());
    answer.fixed = request.wants(Part::Fixed).then(|| reading.fixed());
    answer.html = request.wants(Part::Html).then(|| reading.html());
    answer.ansi = request.wants(Part::Ansi).then(|| reading.ansi());
    answer.meaning = request.wants(Part::Meaning).then(|| reading.meaning());
}

#[inline(never)]
fn add_editor_parts<'a>(
    answer: &mut Answer<'a>,
    request: &Request<'_>,
    reading: &Reading<'a>,
    units: &Units<'_>,
    cursor: Option<usize>,
) {
    answer.diagnostics = request.wants(Part::Diagnostics).then(|| reading.diagnostics());
    for same_box in answer
        .diagnostics
        .iter_mut()
        .flat_map(|all| all.chunk_by_mut(|a, b| a.box_index == b.box_index))
    {
        let in_box = same_box[0]
            .box_index
            .zip(request.boxes.as_ref())
            .map(|(index, boxes)| Units::of(request.offsets, boxes[index].query));
        same_box
            .iter_mut()
            .for_each(|diagnostic| in_box.as_ref().unwrap_or(units).convert(diagnostic));
    }
    answer.guide = request
        .wants(Part::Guide)
        .then(|| querybox_editor::guide(reading.querybox.config(), reading.catalogue));
    answer.keys = request.wants(Part::Keys).then(|| units.keys(reading));
    answer.brackets = request.wants(Part::Brackets).then(|| units.brackets(reading, cursor));
    answer.completions =
        units.completions(reading, cursor.filter(|_| request.wants(Part::Completions)));
}

#[inline(never)]
fn facet(change: &FacetChange<'_>, reading: &Reading<'_>, units: &Units<'_>) -> Decoded<Faceted> {
    let value = change
        .value
        .as_ref()
        .map(Data::scalar)
        .transpose()
        .map_err(|problem| problem.within("value"))?;
    let facet = match (change.action, value.as_deref()) {
        (FacetAction::Add, Some(value)) => Facet::Add(value),
        (FacetAction::Replace, Some(value)) => Facet::Replace(value),
        (FacetAction::Exclude, Some(value)) => Facet::Exclude(value),
        (FacetAction::Alternative, Some(value)) => Facet::Alternative(value),
        (FacetAction::Remove, value) => value.map_or(Facet::Clear, Facet::Remove),
        _ => {
            return Err(Problem::new(
                "give an `action`, a `field` and a `value`; only `remove` can do without the value",
            ));
        }
    };
    let edits = reading.facet(change.field, facet).map_err(|error| error.0.within("field"))?;
    let converted =
        |edit: &Edit| SerializedEdit::from(&Edit::new(units.range(&edit.range), &*edit.text));
    Ok(Faceted {
        query: Edit::apply(units.text, &edits).ok(),
        edits: edits.iter().map(converted).collect(),
    })
}

#[inline(never)]
fn add_requests(answer: &mut Answer<'_>, request: &Request<'_>, reading: &Reading<'_>) {
    let solr = request.wants(Part::Solr).then(|| reading.lower(&mut Diagnostics::new(0)));
    let needs_none = matches!(&solr, Some(Some(lowered)) if !lowered.has_fallback);
    answer.solr = solr.map(|sent| sent.map(|lowered| Sent::Solr(lowered.request)));
    #[cfg(feature = "opensearch")]
    if request.wants(Part::OpenSearch) {
        answer.opensearch = Some(
            reading
                .lower_to_opensearch(&mut Diagnostics::new(0))
                .map(|lowered| Sent::OpenSearch(crate::OpenSearchRequest(lowered.body))),
        );
    }
    if !request.wants(Part::Fallback) {
        return;
    }
    let fallback = match reading.engine {
        Engine::Solr if needs_none => None,
        Engine::Solr => reading
            .solr_fallback()
            .map(|fallback| (Sent::Solr(fallback.request), fallback.diagnostics)),
        #[cfg(feature = "opensearch")]
        Engine::OpenSearch => reading
            .opensearch_fallback()
            .map(|fallback| (Sent::OpenSearch(fallback.request), fallback.diagnostics)),
    };
    let (fallback, given_up) = fallback.unzip();
    answer.fallback = (fallback.is_some() || request.parts.is_some()).then_some(fallback);
    answer.fallback_diagnostics = given_up;
}
