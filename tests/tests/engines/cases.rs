//! Runs cases that are written as data: a request, the records that it finds and misses, and what is said of it.

use querybox::Edit;
use querybox_tests::engine::{Setup, ranked};
use serde_json::{Value, json};

/// What is wrong with each of `cases` that does not hold.
pub fn failures<'c>(setup: &Setup, cases: impl IntoIterator<Item = &'c Value>) -> Vec<String> {
    let failure = |case: &Value| {
        check(setup, case)
            .err()
            .map(|it| format!("{}: {:.200}: {it:.900}", setup.name, case["request"].to_string()))
    };
    cases.into_iter().filter_map(failure).collect()
}

fn check(setup: &Setup, case: &Value) -> Result<(), String> {
    let answer = setup.ask(&case["request"], &["diagnostics", "fixed"]);
    if !says(&answer["diagnostics"], case["says"].as_str()) {
        return Err(format!("does not say {}: {}", case["says"], answer["diagnostics"]));
    }
    if !answer["request"].is_null() || !strings(&case["finds"]).is_empty() {
        let reply = setup.reply(&case["request"])?;
        finds(&reply, case)
            .and_then(|()| ranks(&reply, case))
            .map_err(|it| format!("{it} with {}", answer["request"]))?;
    }
    for (key, query) in [("mended", &answer["fixed"]), ("faceted", &answer["facet"]["query"])] {
        if let Some(expected) = case.get(key) {
            finds(&setup.reply(&json!({"query": query}))?, expected)
                .map_err(|it| format!("{key} as {query}, {it}"))?;
        }
    }
    for (key, steps) in [("a-fix", 1), ("fixes", 4)] {
        if case.get(key).is_some_and(|it| {
            !is_reached(setup, case["request"]["query"].as_str().unwrap(), it, steps)
        }) {
            return Err(format!("no fix helps: {}", answer["diagnostics"]));
        }
    }
    Ok(())
}

fn says(diagnostics: &Value, wanted: Option<&str>) -> bool {
    let all = diagnostics.as_array().unwrap();
    match wanted {
        None => true,
        Some("silence") => all.is_empty(),
        Some("something") => !all.is_empty(),
        Some("nothing") => all.iter().all(|it| it["severity"] == "hint"),
        Some(severity) => all.iter().any(|it| it["severity"] == severity),
    }
}

pub fn finds(reply: &Value, expected: &Value) -> Result<(), String> {
    let hits = ranked(reply);
    let is_hit = |id: &&str| hits.iter().any(|it| it == id);
    let holds = strings(&expected["finds"]).iter().all(is_hit)
        && !strings(&expected["misses"]).iter().any(is_hit);
    holds.then_some(()).ok_or_else(|| format!("found {:?}", &hits[..hits.len().min(12)]))
}

pub fn ranks(reply: &Value, case: &Value) -> Result<(), String> {
    let docs = &reply["response"]["docs"];
    if case.get("first").is_some_and(|id| docs[0]["id"] != *id) {
        return Err(format!("the first hit is {}", docs[0]));
    }
    let score = |id: &Value| docs.as_array()?.iter().find(|it| it["id"] == *id)?["score"].as_f64();
    if let Some(wanted) = case.get("ratio") {
        let ratio = score(&wanted[0]).zip(score(&wanted[1])).map(|(a, b)| a / b);
        ratio
            .filter(|it| (it - wanted[2].as_f64().unwrap()).abs() < 0.05)
            .ok_or(format!("the ratio is {ratio:?}"))?;
    }
    let collations = reply["spellcheck"]["collations"].to_string();
    match case["suggests"].as_str() {
        Some(text) if !collations.contains(text) || collations.contains("{!") => {
            Err(format!("suggests {}", reply["spellcheck"]))
        }
        _ => Ok(()),
    }
}

/// Whether up to `steps` fixes in a row, each among the first eight, give a query with the `expected` hits.
fn is_reached(setup: &Setup, text: &str, expected: &Value, steps: usize) -> bool {
    let fixes = setup.querybox.read(text).diagnostics().into_iter().flat_map(|it| it.fixes).take(8);
    fixes.map(|fix| Edit::apply(text, &fix.edits).unwrap()).any(|fixed| {
        setup.reply(&json!({"query": fixed})).is_ok_and(|it| finds(&it, expected).is_ok())
            || steps > 1 && is_reached(setup, &fixed, expected, steps - 1)
    })
}

fn strings(list: &Value) -> Vec<&str> {
    list.as_array().into_iter().flatten().map(|it| it.as_str().unwrap()).collect()
}
