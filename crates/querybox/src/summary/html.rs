//! A summary as a fragment of HTML that needs no script and no stylesheet.

use querybox_editor::render::{escape, printable, reorders};

use super::data::{Note, Summary};
use super::link::Link;

struct Fragment<'l> {
    out: String,
    link: &'l Link,
}

impl Summary {
    /// An optional stylesheet for the fragment. It takes its colours from the text round it.
    pub const STYLESHEET: &'static str = include_str!("summary.css");

    /// The fragment. A plain search with hits and nothing to say gives an empty one.
    pub fn html(&self, link: &Link) -> String {
        if self.plain && self.notes.is_empty() && self.empty.is_none() {
            return String::new();
        }
        let mut html = Fragment { out: String::with_capacity(1000), link };
        html.put(
            r#"<section class="qb-summary" lang="%" aria-label="%">"#,
            &[&self.words.language, &self.words.title],
        );
        if !self.plain {
            html.conditions(self);
        }
        self.notes.iter().for_each(|note| html.note(note));
        if let Some(why) = &self.empty {
            html.put(r#"<p class="qb-empty"><bdi>%</bdi></p>"#, &[why]);
        }
        if !self.alternatives.is_empty() {
            html.alternatives(self);
        }
        html.out + "</section>"
    }
}

impl Fragment<'_> {
    fn conditions(&mut self, summary: &Summary) {
        self.put(r#"<ul class="qb-conditions">"#, &[]);
        for (condition, removal) in summary.conditions.iter().zip(&summary.words.removals) {
            self.put("<li><bdi>%</bdi> ", &[&condition.label]);
            self.open_link(&condition.without);
            self.put(r#" class="qb-remove" aria-label="%">×</a></li>"#, &[removal]);
        }
        summary
            .more
            .iter()
            .for_each(|more| self.put(r#"<li class="qb-more"><bdi>%</bdi></li>"#, &[more]));
        self.put("</ul>", &[]);
    }

    fn note(&mut self, note: &Note) {
        self.put(r#"<p class="qb-note qb-note-%"><bdi>"#, &[note.severity.name()]);
        note.typed.iter().for_each(|typed| self.put("<b><bdi>%</bdi></b> – ", &[typed]));
        for (index, piece) in note.message.split('`').enumerate() {
            self.put(if index % 2 == 0 { "%" } else { "<b><bdi>%</bdi></b>" }, &[piece]);
        }
        for (index, reading) in note.readings.iter().enumerate() {
            self.put(if index == 0 { " " } else { " · " }, &[]);
            self.open_link(&reading.query);
            self.put(">%</a>", &[&reading.label]);
        }
        self.put("</bdi></p>", &[]);
    }

    fn alternatives(&mut self, summary: &Summary) {
        self.put(
            r#"<p><bdi>%</bdi></p><ul class="qb-alternatives">"#,
            &[&summary.words.try_instead],
        );
        for offer in &summary.alternatives {
            self.put("<li>", &[]);
            self.open_link(&offer.query);
            self.put(
                r#"><bdi>%</bdi></a> <bdi class="qb-count">(%)</bdi></li>"#,
                &[&offer.label, &offer.results],
            );
        }
        self.put("</ul>", &[]);
    }

    /// Leaves the tag open for further attributes.
    fn open_link(&mut self, query: &str) {
        self.out.push_str(r#"<a href=""#);
        self.link.write(query, &mut self.out, escape);
        self.out.push_str(r#"" rel="nofollow""#);
    }

    /// Writes `markup` with one of `texts`, escaped, in the place of each `%`. No text gets in otherwise.
    fn put(&mut self, markup: &'static str, texts: &[&str]) {
        let mut rest = markup;
        for text in texts {
            let at = rest.bytes().position(|byte| byte == b'%').unwrap_or_default();
            self.out.push_str(&rest[..at]);
            rest = &rest[at + 1..];
            match !text.is_ascii() && text.contains(reorders) {
                true => escape(&printable(text), &mut self.out),
                false => escape(text, &mut self.out),
            }
        }
        self.out.push_str(rest);
    }
}
