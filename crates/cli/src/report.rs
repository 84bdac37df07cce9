//! Draws diagnostics under the text that they are about.

use crate::output::shortened;
use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use querybox::printable;
use querybox::{Diagnostic, Edit, Severity};

use crate::input::Input;

/// How many bytes are shown before a diagnostic, of it, and after it.
const CONTEXT: usize = 48;

pub fn has_errors(diagnostics: &[Diagnostic]) -> bool {
    diagnostics.iter().any(|diagnostic| diagnostic.severity == Severity::Error)
}

pub fn all(diagnostics: &[Diagnostic], input: &Input<'_>) -> String {
    let draw = |diagnostic: &Diagnostic| {
        let place = diagnostic.box_index.map(|index| format!("box {}", index + 1));
        one(diagnostic, input.text(diagnostic.box_index), place.as_deref().map(|place| (place, 1)))
    };
    diagnostics.iter().map(draw).collect()
}

/// One diagnostic in colour. `place` is the name of the text's file or box, and its line.
pub fn one(diagnostic: &Diagnostic, text: Option<&str>, place: Option<(&str, usize)>) -> String {
    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        _ => Level::NOTE.with_name("hint"),
    };
    let mut group = Group::with_title(
        level.primary_title(printable(&diagnostic.message)).id(diagnostic.code.name()),
    );
    if let Some(text) = text {
        let range = &diagnostic.range;
        let end = text.floor_char_boundary(range.end.min(range.start + CONTEXT));
        let (from, to) = (
            text.floor_char_boundary(range.start.saturating_sub(CONTEXT)),
            text.floor_char_boundary(end + CONTEXT),
        );
        let before =
            format!("{}{}", if from > 0 { "…" } else { "" }, printable(&text[from..range.start]));
        let marked = printable(&text[range.start..end]);
        let after =
            format!("{}{}", printable(&text[end..to]), if to < text.len() { "…" } else { "" });
        let mark = AnnotationKind::Primary
            .span(before.len()..before.len() + marked.len())
            .label(diagnostic.unfinished.then_some("unfinished"));
        let snippet = Snippet::source([before, marked, after].concat()).annotation(mark);
        group = group.element(match place {
            Some((name, line)) => snippet.path(printable(name)).line_start(line),
            None => snippet,
        });
        for fix in &diagnostic.fixes {
            let fixed =
                Edit::apply(text, &fix.edits).ok().filter(|fixed| fixed.len() <= 2 * CONTEXT);
            let result = fixed.map(|fixed| format!(": {fixed}")).unwrap_or_default();
            group = group.element(
                Level::HELP
                    .with_name("fix")
                    .message(printable(&format!("{}{result}", shortened(&fix.label, CONTEXT)))),
            );
        }
    }
    Renderer::styled().term_width(200).render(&[group]) + "\n\n"
}
