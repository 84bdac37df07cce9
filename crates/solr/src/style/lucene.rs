//! Boolean logic in Lucene syntax, with each leaf in its own `_query_`.

use super::Rendering;
use crate::clause::{Clause, Leaf};
use crate::escape;

/// The main query, which alone may be purely negative.
pub(crate) fn query(clause: &Clause, rendering: Rendering<'_>) -> String {
    let mut writer = Writer {
        rendering,
        out: String::with_capacity(if matches!(clause, Clause::Leaf(_)) { 256 } else { 1000 }),
    };
    writer.bare(clause, true);
    writer.out
}

/// A filter, or a part of a larger request.
pub(crate) fn filter(clause: &Clause, rendering: Rendering<'_>) -> String {
    let mut writer = Writer { rendering, out: String::new() };
    writer.bare(clause, false);
    writer.out
}

struct Writer<'t> {
    rendering: Rendering<'t>,
    out: String,
}

impl Writer<'_> {
    fn bare(&mut self, clause: &Clause, is_top: bool) {
        match clause {
            Clause::All => self.out.push_str("*:*"),
            Clause::Leaf(leaf) => self.leaf(leaf),
            Clause::Lucene(text) => self.out.push_str(text),
            Clause::And(parts) => self.conjunction(parts, is_top),
            Clause::Not(_) => self.conjunction(std::slice::from_ref(clause), is_top),
            Clause::Or(parts) => {
                for (index, part) in parts.iter().enumerate() {
                    if index > 0 {
                        self.out.push_str(" OR ");
                    }
                    self.operand(part);
                }
            }
            Clause::Boost(inner, weight) => {
                self.parenthesised(inner);
                self.out.extend(["^", weight]);
            }
            Clause::Child(inner, path) => self.block_join(inner, path),
        }
    }

    /// Solr's `which` must match every document but those below the parents, whatever its kind.
    fn block_join(&mut self, inner: &Clause, path: &str) {
        let mut parents = "*:* -_nest_path_:".to_owned();
        escape::word(&path[..=path.rfind('/').unwrap_or(0)], &mut parents);
        let (which, inner) =
            (escape::single_quoted(&(parents + "*")), filter(inner, self.rendering));
        let join =
            format!("{{!parent which={which} score=max}}_nest_path_:\"{path}\" AND ({inner})");
        self.out.push_str(&escape::nested(&join));
    }

    fn conjunction(&mut self, parts: &[Clause], is_top: bool) {
        // A group with nothing positive in it matches nothing.
        if !is_top && parts.iter().all(Clause::is_negative) {
            self.out.push_str("*:* AND ");
        }
        for (index, part) in parts.iter().enumerate() {
            if index > 0 {
                self.out.push_str(" AND ");
            }
            match part {
                Clause::Not(inner) => {
                    self.out.push_str("NOT ");
                    self.operand(inner);
                }
                part => self.operand(part),
            }
        }
    }

    fn operand(&mut self, clause: &Clause) {
        match clause {
            Clause::And(_) | Clause::Or(_) | Clause::Not(_) => self.parenthesised(clause),
            _ => self.bare(clause, false),
        }
    }

    fn parenthesised(&mut self, clause: &Clause) {
        self.out.push('(');
        self.bare(clause, false);
        self.out.push(')');
    }

    fn leaf(&mut self, leaf: &Leaf) {
        let (fields, shape) = self.rendering.of(leaf);
        self.out.push_str(fields.opening(shape));
        if self.rendering.is_lean || leaf.has_exact_slop {
            self.rendering
                .unusual_params(leaf)
                .iter()
                .for_each(|(name, value)| escape::local_param(name, value, &mut self.out));
        }
        self.out.push('}');
        if leaf.is_bare {
            self.out.push_str(self.rendering.text_of(leaf))
        } else {
            escape::within_quotes(self.rendering.text_of(leaf), &mut self.out)
        }
        self.out.push('"');
    }
}
