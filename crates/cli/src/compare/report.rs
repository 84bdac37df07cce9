//! The result of a replay, as text, as JSON or as a page.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::fmt::Write;

use anyhow::Result;
use html_escape::encode_text;
use querybox::printable;
use serde::Serialize;

use super::change::{Change, Compared, Side};
use crate::output::shortened;

#[derive(Serialize)]
pub(super) struct Report {
    /// How many different queries were compared.
    queries: usize,
    counts: BTreeMap<Change, usize>,
    /// Every query that is not identical, the worst first.
    changes: Vec<Compared>,
    #[serde(skip)]
    examples: usize,
}

impl Report {
    pub(super) fn new(mut compared: Vec<Compared>, examples: usize) -> Self {
        let counts = Change::ALL
            .map(|change| (change, compared.iter().filter(|it| it.change == change).count()))
            .into();
        let queries = compared.len();
        compared.retain(|it| it.change != Change::Identical);
        compared.sort_by_cached_key(|it| (it.change, Reverse(it.harm())));
        Report { queries, counts, changes: compared, examples }
    }

    pub(super) fn text(&self) -> Result<String> {
        let mut out = format!("\x1b[1m{} different queries\x1b[0m\n", self.queries);
        for change in Change::ALL {
            let (name, meaning) = change.words();
            writeln!(
                out,
                "{:>7} {:>5.1}%  {name}: {meaning}",
                self.counts[&change],
                self.share(change)
            )?;
        }
        for (name, examples) in self.worst() {
            writeln!(out, "\n\x1b[1m{name}\x1b[0m")?;
            for it in examples {
                writeln!(out, "  \x1b[36m{}\x1b[0m", printable(&shortened(&it.query, 200)))?;
                writeln!(
                    out,
                    "    {} before, {} after. {}",
                    hits(&it.before),
                    hits(&it.after),
                    printable(&shortened(&it.cause, 300))
                )?;
            }
        }
        Ok(out)
    }

    pub(super) fn html(&self) -> Result<String> {
        let mut out = include_str!("head.html").to_owned();
        writeln!(
            out,
            "<p>Each of {} different queries was searched as it is today, and again with querybox.</p>\n<table>",
            self.queries
        )?;
        for change in Change::ALL {
            let ((name, meaning), count, share) =
                (change.words(), self.counts[&change], self.share(change));
            writeln!(
                out,
                "<tr><th scope=row>{name}<td class=number>{count}<td class=number>{share:.1}%<td><meter max=100 value={share:.1} aria-label=\"{name}\"></meter><td>{meaning}"
            )?;
        }
        out += "</table>\n";
        for (name, examples) in self.worst() {
            writeln!(
                out,
                "<h2>{name}</h2>\n<table>\n<tr><th>Query<th class=number>Times typed<th class=number>Hits today<th class=number>With querybox<th>Why"
            )?;
            for it in examples {
                let [query, cause] = [&it.query, &it.cause]
                    .map(|text| encode_text(&printable(&shortened(text, 400))).into_owned());
                let (times, before, after) = (it.times, hits(&it.before), hits(&it.after));
                writeln!(
                    out,
                    "<tr><td><code dir=auto>{query}</code><td class=number>{times}<td class=number>{before}<td class=number>{after}<td>{cause}"
                )?;
            }
            out += "</table>\n";
        }
        Ok(out)
    }

    fn share(&self, change: Change) -> f64 {
        100.0 * self.counts[&change] as f64 / self.queries as f64
    }

    fn worst(&self) -> impl Iterator<Item = (&'static str, &[Compared])> {
        let kinds =
            self.changes.chunk_by(|a, b| a.change == b.change).filter(|_| self.examples > 0);
        kinds.map(|kind| (kind[0].change.words().0, &kind[..kind.len().min(self.examples)]))
    }
}

fn hits(side: &Side) -> String {
    side.count().map_or("an error".to_owned(), |it| it.to_string())
}
