//! Applies the fixes that need no one to choose.

use querybox_query::expr::Expr;
use querybox_query::{Code, Config, Diagnostic, Diagnostics, FieldId, Reading, Severity, print};
use querybox_syntax::Edit;

/// Each round reads the whole text again, so there are at most this many, and fewer of a huge one.
const ROUNDS: usize = 32;
const BYTES_READ: usize = 4 << 20;

/// `text` with its errors, misspelt keys and reversed ranges mended, as far as they have fixes.
///
/// Other warnings and hints offer two sound readings, and are left to a person.
pub fn mend(text: &str, field: FieldId, config: &Config) -> String {
    let mut mended = text.to_owned();
    // The last reading that was not everything, in words that have no error.
    let mut narrower = None;
    for _ in 0..(BYTES_READ / text.len().max(1)).clamp(2, ROUNDS) {
        let mut diagnostics = Diagnostics::new(config.limits.diagnostics);
        let reading = Reading::of_query(
            &mended,
            &config.dialect.parse(&mended),
            field,
            config,
            &mut diagnostics,
        );
        // To remove all that is broken may leave a blank query or a `*`, which match everything.
        if matches!(reading.expr, Expr::All) {
            return narrower.unwrap_or(mended);
        }
        let canonical = narrower.insert(print::canonical(&reading.expr, config));
        let next = if reading.is_literal {
            Some(canonical.clone())
        } else {
            Edit::apply(&mended, &next_edits(&diagnostics.finish())).ok()
        };
        match next {
            Some(next) if next != mended => mended = next,
            _ => break,
        }
    }
    mended
}

/// The first fixes that do not touch each other. Closing waits until all else is mended.
fn next_edits(diagnostics: &[Diagnostic]) -> Vec<Edit> {
    let is_safe = |it: &&Diagnostic| {
        it.severity == Severity::Error || matches!(it.code, Code::MisspeltKey | Code::ReversedRange)
    };
    let mendable = diagnostics.iter().filter(is_safe).filter(|it| !it.fixes.is_empty());
    let closes = |it: &&Diagnostic| matches!(it.code, Code::UnclosedQuote | Code::UnclosedGroup);
    // A quote comes first, for what follows it may be no mistake once it is closed.
    if let Some(quote) = mendable.clone().find(|it| it.code == Code::UnclosedQuote) {
        return quote.fixes[0].edits.clone();
    }
    let mut edits: Vec<Edit> = Vec::new();
    for fix in mendable.clone().filter(|it| !closes(it)).map(|it| &it.fixes[0]) {
        if edits
            .last()
            .zip(fix.edits.first())
            .is_none_or(|(last, next)| last.range.end < next.range.start)
        {
            edits.extend(fix.edits.iter().cloned());
        }
    }
    match mendable.clone().find(closes) {
        Some(group) if edits.is_empty() => group.fixes[0].edits.clone(),
        _ => edits,
    }
}
