//! What a results page says of a search: its conditions, its repairs, and help where it found nothing.

mod data;
mod html;
mod link;

use querybox_editor::Removable;
use querybox_messages::{Code, Diagnostic, Message, Severity, say};

use data::Words;
pub use data::{Note, Offer, OtherReading, Summary};
pub use link::Link;

use crate::counting::MOST_OFFERED;
use crate::{Alternative, Reading};

/// Servers refuse an address of more than about 8 KB, and a byte may take three there. So a longer
/// query gets no links, which also bounds the size of a summary.
const LONGEST_LINKED: usize = 2 << 10;
const MOST_NOTES: usize = 5;
const MOST_READINGS: usize = 3;

impl Reading<'_> {
    /// The summary of this search, if it has hits.
    ///
    /// ```
    /// let querybox = querybox::Querybox::default();
    /// let summary = querybox.read("dune (year:1965").summary();
    /// assert_eq!((&*summary.conditions[1].label, &*summary.conditions[1].without), ("Year is 1965", "dune"));
    /// assert!(summary.html(&"/catalog?q={query}".parse()?).contains("We closed a parenthesis"));
    /// # Ok::<(), querybox::LinkError>(())
    /// ```
    pub fn summary(&self) -> Summary {
        self.summary_after(&[], None)
    }

    /// The summary of this search if it finds nothing, with the [alternatives](Reading::alternatives) that have been counted.
    pub fn empty_summary(&self, alternatives: &[Alternative]) -> Summary {
        self.summary_after(&[], Some(alternatives))
    }

    /// Either of those, where `given_up` has the diagnostics of a fallback that was sent.
    pub fn summary_after(&self, given_up: &[Diagnostic], empty: Option<&[Alternative]>) -> Summary {
        let (word, diagnostics) = (|message| self.catalogue.word(&message), self.diagnostics());
        let linked = self.typeable().filter(|expr| self.is_short(expr));
        let Removable { conditions, more, is_plain } = match linked {
            Some(expr) => querybox_editor::removable(expr, self.wording()),
            None => Removable { is_plain: true, ..Removable::default() },
        };
        let is_refused = diagnostics.iter().any(|found| {
            found.severity == Severity::Error && (self.strict || found.range.is_empty())
        });
        let why = match conditions.len() {
            _ if is_refused => say::empty_refused,
            0 => say::empty_search,
            _ if is_plain => say::empty_words,
            1 => say::empty_condition,
            _ => say::empty_conditions,
        };
        let removals =
            conditions.iter().map(|condition| word(say::remove_condition(condition.label.clone())));
        let words = Words {
            language: self.querybox.config().locales.tag(self.catalogue).to_owned(),
            title: word(say::summary()),
            removals: removals.collect(),
            try_instead: empty.map(|_| word(say::try_instead())).unwrap_or_default(),
        };
        let notes = self.notes(&[given_up, &diagnostics].concat(), linked.is_some());
        let alternatives = self.offers(empty.unwrap_or_default());
        let more = (more > 0).then(|| word(say::more_conditions(more)));
        Summary {
            plain: is_plain,
            conditions,
            more,
            notes,
            empty: empty.map(|_| word(why())),
            alternatives,
            words,
        }
    }

    fn is_short(&self, expr: &querybox_query::expr::Expr<'_>) -> bool {
        let length = self.typed().map(|(text, ..)| text.len());
        length
            .unwrap_or_else(|| querybox_query::print::canonical(expr, self.querybox.config()).len())
            <= LONGEST_LINKED
    }

    /// The gravest come first. A sentence that would be said twice is said once.
    fn notes(&self, diagnostics: &[Diagnostic], has_links: bool) -> Vec<Note> {
        let (mut notes, mut own): (Vec<Note>, _) = (Vec::new(), None);
        for severity in [Severity::Error, Severity::Warning, Severity::Hint] {
            for diagnostic in diagnostics.iter().filter(|found| found.severity == severity) {
                let message = self.repair(diagnostic).map_or_else(
                    || diagnostic.message.clone(),
                    |repair| self.catalogue.word(&repair),
                );
                let is_said = notes.iter().any(|note| note.message == message);
                // That hint is about what may happen, and by now it has or has not.
                if is_said
                    || notes.len() == MOST_NOTES
                    || (diagnostic.code, severity) == (Code::Fallback, Severity::Hint)
                {
                    continue;
                }
                let mut readings = Vec::new();
                for fix in diagnostic.fixes.iter().take(if has_links { MOST_READINGS } else { 0 }) {
                    let query = self.with_fix(fix, diagnostic.box_index);
                    let differs = |query: &String| {
                        self.querybox.read(query).canonical()
                            != *own.get_or_insert_with(|| self.canonical())
                    };
                    readings.extend(
                        query
                            .filter(differs)
                            .map(|query| OtherReading { label: fix.label.clone(), query }),
                    );
                }
                let typed = self.typed_at(diagnostic).filter(|typed| {
                    !message.contains('`') && typed.contains(char::is_alphanumeric)
                });
                let typed = typed.map(|typed| querybox_data::shortened(typed, 40).into_owned());
                notes.push(Note { code: diagnostic.code, severity, message, typed, readings });
            }
        }
        notes
    }

    /// What was done about a mistake. Its own message points at a place that a results page does not show.
    fn repair(&self, diagnostic: &Diagnostic) -> Option<Message> {
        let typed = self.typed_at(diagnostic).filter(|_| !self.strict)?;
        Some(match diagnostic.code {
            _ if diagnostic.severity == Severity::Error && self.read().0?.is_literal => {
                say::searched_as_words(self.text()?.trim())
            }
            Code::UnclosedGroup => say::closed_group(),
            Code::UnopenedGroup => say::ignored_parenthesis(),
            Code::UnclosedQuote => say::ignored_quote(),
            Code::MissingOperand => say::ignored_operator(typed),
            Code::MissingValue => say::ignored_key(typed),
            _ => return None,
        })
    }

    fn typed_at(&self, diagnostic: &Diagnostic) -> Option<&str> {
        let text = match (&self.source, diagnostic.box_index) {
            (crate::reading::Source::Form(boxes, _), Some(index)) => boxes.get(index)?.1,
            _ => self.text()?,
        };
        text.get(diagnostic.range.clone()).filter(|typed| !typed.is_empty())
    }

    fn offers(&self, alternatives: &[Alternative]) -> Vec<Offer> {
        let offer = |Alternative { label, query, count }: &Alternative| {
            let results =
                if *count == 1 { say::one_result() } else { say::results(count.to_string()) };
            let label = querybox_data::shortened(label, 200).into_owned();
            Offer {
                label,
                query: query.clone(),
                count: *count,
                results: self.catalogue.word(&results),
            }
        };
        alternatives
            .iter()
            .filter(|offered| offered.query.len() <= LONGEST_LINKED)
            .take(MOST_OFFERED)
            .map(offer)
            .collect()
    }
}
