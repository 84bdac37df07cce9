//! How one search's hits change with querybox.

use serde::Serialize;

/// What one of the two searches gave.
#[derive(Clone, PartialEq, Serialize)]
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
    Unelevated,
    Gained,
    FailingBefore,
    Identical,
}

/// Whether querybox reads a request.
#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Route {
    Reached,
    /// The plugin gives it to the parser in `otherwise`.
    PassedOn,
    /// It names another parser, so the plugin never sees it.
    Bypassed,
}

#[derive(Clone, Serialize)]
pub(super) struct Compared {
    /// Whether querybox read it on the first side too.
    #[serde(skip)]
    pub(super) was_switched: bool,
    pub(super) route: Route,
    pub(super) query: String,
    pub(super) times: usize,
    pub(super) change: Change,
    pub(super) before: Side,
    pub(super) after: Side,
    pub(super) cause: String,
}

impl Change {
    pub(super) const ALL: [Change; 7] = [
        Change::Identical,
        Change::Reordered,
        Change::Gained,
        Change::Lost,
        Change::Unelevated,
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
            Change::Unelevated => (
                "Not elevated",
                "the same hits but for elevated records, which a search with syntax does not get",
            ),
            Change::FailingBefore => ("Failing before", "an error today, and none with querybox"),
            Change::FailingAfter => ("Failing after", "an error with querybox"),
        }
    }

    /// Whether a searcher or the application gets less than before.
    pub(super) fn is_damage(self) -> bool {
        matches!(self, Change::Lost | Change::FailingAfter)
    }

    pub(super) fn between(before: &Side, after: &Side) -> Change {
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

    pub(super) fn has_the_hits_of(&self, other: &Side) -> bool {
        self.count() == other.count() && self.ids().iter().all(|id| other.ids().contains(id))
    }

    fn ids(&self) -> &[String] {
        if let Side::Found { ids, .. } = self { ids } else { &[] }
    }
}

impl Compared {
    /// More is worse: an empty page, then a new first hit, then how much of the page is gone, then how often it is typed.
    fn harm(&self) -> impl Ord + use<> {
        let (before, after) = (self.before.ids(), self.after.ids());
        let gone = before.iter().filter(|id| !after.contains(id)).count();
        (after.is_empty(), !before.is_empty() && before.first() != after.first(), gone, self.times)
    }
}

/// Sorts the worst first, and keeps `most`.
pub(super) fn keep_worst(compared: &mut Vec<Compared>, most: usize) {
    compared.sort_by_cached_key(|search| (search.change, std::cmp::Reverse(search.harm())));
    compared.truncate(most);
}
