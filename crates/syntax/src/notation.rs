//! Prints trees: in corpus notation, and as an outline with ranges.

use std::fmt::{self, Write};

use crate::{Element, Tree};

impl Tree {
    /// The tree on one line, in corpus notation: `Query(String AndOperator ⚠)`.
    pub fn notation(&self) -> String {
        self.lazy_notation().to_string()
    }

    /// The same, made as it is written. Not public.
    #[doc(hidden)]
    pub fn lazy_notation(&self) -> impl fmt::Display {
        let root = self.root();
        fmt::from_fn(move |out| write_line(root, out))
    }

    /// The tree with one element a line, each with its range, and tokens with their text.
    pub fn outline(&self) -> String {
        let mut out = String::new();
        write_outline(self.root(), 0, &mut out);
        out
    }
}

/// The children that corpus notation shows.
pub(crate) fn shown(element: Element<'_>) -> impl Iterator<Item = Element<'_>> {
    element.children().filter(|child| child.kind().name().is_some())
}

fn write_line(element: Element<'_>, out: &mut fmt::Formatter<'_>) -> fmt::Result {
    out.write_str(element.kind().name().unwrap_or_default())?;
    let mut separator = "(";
    for child in shown(element) {
        out.write_str(separator)?;
        write_line(child, out)?;
        separator = " ";
    }
    if separator == " " { out.write_str(")") } else { Ok(()) }
}

fn write_outline(element: Element<'_>, indent: usize, out: &mut String) {
    let mark = if element.kind().is_error() { "⚠ " } else { "" };
    let _ = write!(out, "{:indent$}{mark}{element:?}", "");
    if let Some(text) = element.token_text() {
        let _ = write!(out, " {text:?}");
    }
    out.push('\n');
    for child in element.children() {
        write_outline(child, indent + 2, out);
    }
}
