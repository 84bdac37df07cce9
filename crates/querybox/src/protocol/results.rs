//! The parts of an answer that a results page needs: counts, the summary and the form.

use querybox_data::{Data, Decoded, Problem};

use super::request::{Counted, Part, Request};
use super::wire::{Answer, Sent};
use crate::{Counting, Engine, Link, Querybox, Reading, ValueLabel};

pub(super) fn add(
    answer: &mut Answer<'_>,
    request: &Request<'_>,
    reading: &Reading<'_>,
) -> Decoded {
    add_counts(answer, request, reading).map_err(|problem| problem.within("reply"))?;
    let link = request
        .link
        .map(str::parse::<Link>)
        .transpose()
        .map_err(|error| Problem::new(error.0).within("link"))?;
    if request.wants(Part::Summary) || request.wants(Part::SummaryHtml) {
        add_summary(answer, request, reading, link)?;
    }
    if request.wants(Part::Form) {
        let listed = request
            .form
            .as_ref()
            .ok_or_else(|| Problem::new("list the keys of the form's boxes").within("form"))?;
        let keys: Vec<&str> = listed.iter().map(|key| key.unwrap_or_default()).collect();
        answer.form = Some(reading.form(&keys).map_err(|error| error.0.within("form"))?);
    }
    Ok(())
}

#[inline(never)]
pub(super) fn labels(querybox: &Querybox, data: &Data) -> Decoded<Vec<ValueLabel>> {
    let mut labels = Vec::new();
    data.entries(&mut |key, values| {
        querybox.config().known_key(key)?;
        values.entries(&mut |value, label| {
            label.text().map(|label| labels.push(ValueLabel::new(key, value, label)))
        })
    })?;
    Ok(labels)
}

#[inline(never)]
fn add_summary(
    answer: &mut Answer<'_>,
    request: &Request<'_>,
    reading: &Reading<'_>,
    link: Option<Link>,
) -> Decoded {
    let alternatives = match (request.hits, &request.alternatives, &request.reply) {
        (Some(1..), ..) | (None, None, None) => None,
        (_, None, Some(reply)) => Some(
            reading
                .alternatives()
                .results_in(reply)
                .map_err(|error| Problem::new(error.0).within("reply"))?,
        ),
        (_, given, _) => Some(given.clone().unwrap_or_default()),
    };
    let given_up = match reading.engine {
        _ if request.fell_back != Some(true) => None,
        Engine::Solr => reading.solr_fallback().map(|fallback| fallback.diagnostics),
        #[cfg(feature = "opensearch")]
        Engine::OpenSearch => reading.opensearch_fallback().map(|fallback| fallback.diagnostics),
    };
    let summary = reading.summary_after(&given_up.unwrap_or_default(), alternatives.as_deref());
    if request.wants(Part::SummaryHtml) {
        let missing = || {
            Problem::new("the part `summary_html` needs a template such as `/catalog?q={query}`")
                .within("link")
        };
        answer.summary_html = Some(summary.html(&link.ok_or_else(missing)?));
    }
    answer.summary = request.wants(Part::Summary).then_some(summary);
    Ok(())
}

#[inline(never)]
fn add_counts(answer: &mut Answer<'_>, request: &Request<'_>, reading: &Reading<'_>) -> Decoded {
    if request.wants(Part::Counting) {
        let counting = if request.count == Some(Counted::Conditions) {
            reading.conditions()
        } else {
            reading.alternatives()
        };
        let (first, fallback) = match reading.engine {
            Engine::Solr => {
                (counting.solr().map(Sent::Solr), counting.solr_fallback().map(Sent::Solr))
            }
            #[cfg(feature = "opensearch")]
            Engine::OpenSearch => (
                counting.opensearch().map(Sent::OpenSearch),
                counting.opensearch_fallback().map(Sent::OpenSearch),
            ),
        };
        (answer.counting, answer.counting_fallback) = (Some(first), fallback);
    }
    let results = |counting: Counting<'_>| {
        let reply = request
            .reply
            .as_ref()
            .ok_or_else(|| Problem::new("give the engine's reply to the part `counting`"))?;
        counting.results_in(reply).map_err(|error| Problem::new(error.0))
    };
    answer.alternatives =
        request.wants(Part::Alternatives).then(|| results(reading.alternatives())).transpose()?;
    answer.conditions =
        request.wants(Part::Conditions).then(|| results(reading.conditions())).transpose()?;
    Ok(())
}
