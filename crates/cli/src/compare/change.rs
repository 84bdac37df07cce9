//! How one query's hits change with querybox, and the likely cause.

use querybox::meaning::{Node, Value};
use querybox::{Reading, Severity};
use serde::Serialize;

use super::log::Logged;

/// What one of the two searches gave.
#[derive(PartialEq, Serialize)]
#[serde(untagged)]
pub(super) enum Side {
    Found { count: u64, ids: Vec<String> },
    Failed { error: String },
}

/// The kinds of change, the worst first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Change {
    FailingAfter,
    Lost,
    Reordered,
    Gained,
    FailingBefore,
    Identical,
}

#[derive(Serialize)]
pub(super) struct Compared {
    pub(super) query: String,
    pub(super) times: usize,
    pub(super) change: Change,
    pub(super) before: Side,
    pub(super) after: Side,
    pub(super) cause: String,
}

impl Change {
    pub(super) const ALL: [Change; 6] = [
        Change::Identical,
        Change::Reordered,
        Change::Gained,
        Change::Lost,
        Change::FailingBefore,
        Change::FailingAfter,
    ];

    /// Its name, and what that means.
    pub(super) fn words(self) -> (&'static str, &'static str) {
        match self {
            Change::Identical => ("Identical", "the same number of hits, and the same first page"),
            Change::Reordered => ("Reordered", "the same number of hits, and another first page"),
            Change::Gained => ("Gained", "more hits with querybox"),
            Change::Lost => ("Lost", "fewer hits with querybox"),
            Change::FailingBefore => ("Failing before", "an error today, and none with querybox"),
            Change::FailingAfter => ("Failing after", "an error with querybox"),
        }
    }

    fn between(before: &Side, after: &Side) -> Change {
        match (before.count(), after.count()) {
            (_, None) => Change::FailingAfter,
            (None, _) => Change::FailingBefore,
            (old, new) if new < old => Change::Lost,
            (old, new) if new > old => Change::Gained,
            _ if before == after => Change::Identical,
            _ => Change::Reordered,
        }
    }
}

impl Side {
    pub(super) fn count(&self) -> Option<u64> {
        if let Side::Found { count, .. } = self { Some(*count) } else { None }
    }

    fn ids(&self) -> &[String] {
        if let Side::Found { ids, .. } = self { ids } else { &[] }
    }
}

impl Compared {
    pub(super) fn new(query: &Logged, before: Side, after: Side, reading: &Reading<'_>) -> Self {
        let change = Change::between(&before, &after);
        let cause = match (&before, &after) {
            _ if change == Change::Identical => String::new(),
            (_, Side::Failed { error }) => {
                reading.solr().err().map_or(error.clone(), |it| it.to_string())
            }
            (Side::Failed { error }, _) => error.clone(),
            _ => cause(&query.text, reading),
        };
        Compared { query: query.text.clone(), times: query.times, change, before, after, cause }
    }

    /// More is worse: an empty page, then a new first hit, then how much of the page is gone, then how often it is typed.
    pub(super) fn harm(&self) -> impl Ord + use<> {
        let (before, after) = (self.before.ids(), self.after.ids());
        let gone = before.iter().filter(|it| !after.contains(it)).count();
        (after.is_empty(), !before.is_empty() && before.first() != after.first(), gone, self.times)
    }
}

fn cause(text: &str, reading: &Reading<'_>) -> String {
    if let Some(mistake) = reading.diagnostics().iter().find(|it| it.severity != Severity::Hint) {
        return format!("{} ({})", mistake.message, mistake.code.name());
    }
    if reading.meaning().is_some_and(|it| has_syntax(&it.root)) {
        return format!("It has syntax. {}", reading.explanation().unwrap_or_default());
    }
    let is_words = text.chars().all(|c| c.is_alphanumeric() || c.is_whitespace() || c == '"');
    let sent = reading.solr().ok().and_then(|it| Some(it.param("q")?.to_owned()));
    match sent.filter(|it| !it.contains("{!")) {
        Some(sent) if !is_words && sent != text => format!("Its punctuation is searched as text: {sent}"),
        Some(_) => "The configuration sets parameters that differ from the handler's own.".to_owned(),
        None => "The style writes a request of its own. With style = \"handler\", plain searches stay as they are.".to_owned(),
    }
}

fn has_syntax(node: &Node) -> bool {
    match node {
        Node::Term(term) => {
            !term.field.is_empty() || !matches!(term.value, Value::Word(_) | Value::Phrase { .. })
        }
        Node::List(_) | Node::Group(_) => node.children().iter().any(has_syntax),
        _ => true,
    }
}
