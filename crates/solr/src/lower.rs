//! Turns a reading into clauses, within Solr's limit on their number.

mod absent;
mod exact;
mod inline;
mod leaf;
mod logic;
mod words;

use std::ops::Range;

use querybox_query::expr::Expr;
use querybox_query::{Code, Config, Diagnostics, FieldId, Severity, Style};

use crate::Target;
use crate::clause::Clause;
use absent::Absent;

/// Lowers `expr`, with ever more thrift until it fits. Gives `None` if it never does.
pub(crate) fn within_budget(
    expr: &Expr<'_>,
    target: &Target,
    style: Style,
    diagnostics: &mut Diagnostics,
) -> Option<Clause> {
    let config = target.config();
    let Some(absent) = Absent::within(expr, config) else { return Some(Clause::All) };
    absent.warn(expr, diagnostics);
    let attempt = |thrift| {
        let mut lowering = Lowering {
            target,
            config,
            absent,
            is_inline: style == Style::Inline,
            thrift,
            cost: 0,
            boosts: 0,
            box_index: None,
            left_out: None,
        };
        let clause = lowering.clause(expr, Place { scope: FieldId::DEFAULT, is_top: true });
        (!lowering.is_over()).then_some((clause, lowering.cost, lowering.left_out))
    };
    let fitted = attempt(Thrift::None).or_else(|| attempt(Thrift::Merge)).or_else(|| {
        let (_, least, _) = attempt(Thrift::Cut { room: 0 })?;
        attempt(Thrift::Cut { room: config.limits.clauses - least })
    });
    let Some((clause, _, left_out)) = fitted else {
        if let Some(error) = diagnostics.refuse(Code::TooManyClauses, 0..0) {
            let limit = config.limits.clauses;
            error.message = format!(
                "This search is too large: it needs more than {limit} clauses. Use fewer terms."
            );
        }
        return None;
    };
    if let Some((box_index, range)) = left_out {
        diagnostics.box_index = box_index;
        if let Some(warning) = diagnostics.add(Code::WordsLeftOut, Severity::Warning, range) {
            warning.message =
                "There are too many words, so those from here on are not searched.".to_owned();
        }
    }
    Some(clause)
}

/// What lowering gives up to use fewer clauses.
#[derive(Clone, Copy, PartialEq)]
enum Thrift {
    None,
    /// Repeated words count once, and alternatives on one field become one `{!terms}`.
    Merge,
    /// Also, plain lists keep their first word, and as many more as fit in `room` clauses.
    Cut {
        room: usize,
    },
}

struct Lowering<'t> {
    target: &'t Target,
    config: &'t Config,
    absent: Absent<'t>,
    is_inline: bool,
    thrift: Thrift,
    /// The clauses that Solr is likely to make of all that is lowered so far.
    cost: usize,
    /// How many boosts enclose what is being lowered.
    boosts: usize,
    box_index: Option<usize>,
    /// The box and text of the words that did not fit.
    left_out: Option<(Option<usize>, Range<usize>)>,
}

/// Where an expression stands.
#[derive(Clone, Copy)]
struct Place {
    /// The field whose plain terms form a list here.
    scope: FieldId,
    /// Whether every hit must match it, so that to drop one of its words only widens the search.
    is_top: bool,
}

impl Lowering<'_> {
    /// Nested weights multiply, and Solr refuses a product that overflows.
    const MOST_BOOSTS: usize = 4;

    /// Whether this attempt has failed, so that what is still to lower does not matter.
    fn is_over(&self) -> bool {
        self.cost > self.config.limits.clauses
    }

    /// Whether a list in `field` needs all its words.
    fn needs_all(&self, field: FieldId) -> bool {
        self.config.field(field).mm.as_deref().map_or(self.is_inline, |mm| mm == "100%")
    }
}
