//! Gathers a search from the arguments, a file or standard input.

use std::io::Read;

use anyhow::{Context, Result, ensure};
use querybox::{Join, Queryset, Reading, Style};

use crate::args::{Query, Search};
use crate::config::Site;
use crate::files::TextFile;

/// What is searched for.
pub enum Input<'a> {
    Text(String),
    Form(Vec<(&'a str, &'a str)>),
    Queryset(Queryset),
}

impl Query {
    /// The argument, or standard input without its last line end.
    pub fn text(&self, site: &Site) -> Result<String> {
        if let Some(text) = &self.query {
            return Ok(text.clone());
        }
        let (limit, mut bytes) = (site.querybox.max_query_bytes(), Vec::new());
        let most = site.querybox.max_request_bytes();
        let length = std::io::stdin()
            .take(most as u64)
            .read_to_end(&mut bytes)
            .context("cannot read standard input")?;
        ensure!(
            length < most,
            "standard input is too long: the limit for a query is {limit} bytes"
        );
        let text = TextFile::decode(bytes).context("standard input")?.text;
        Ok(without_line_end(&text).to_owned())
    }

    pub fn read<'a>(&self, site: &'a Site, text: &'a str) -> Result<Reading<'a>> {
        site.querybox
            .read_in(self.field.as_deref().unwrap_or_default(), text)
            .map(|reading| reading.locale(&site.locale))
            .context("--field")
    }
}

impl Search {
    pub fn is_given(&self) -> bool {
        self.query.query.is_some() || !self.boxes.is_empty() || self.queryset.is_some()
    }

    pub fn input(&self, site: &Site) -> Result<Input<'_>> {
        if let Some(path) = &self.queryset {
            let json = TextFile::read(path)?.text;
            return serde_json::from_str(&json)
                .map(Input::Queryset)
                .with_context(|| format!("{} is not valid JSON", path.display()));
        }
        if self.boxes.is_empty() {
            return self.query.text(site).map(Input::Text);
        }
        let boxes = self.boxes.iter().map(|pair| {
            pair.split_once('=').with_context(|| format!("--box takes KEY=TEXT, not `{pair}`"))
        });
        boxes.collect::<Result<_>>().map(Input::Form)
    }

    pub fn read<'a>(&self, site: &'a Site, input: &'a Input<'a>) -> Result<Reading<'a>> {
        let join = if self.join.as_deref() == Some("or") { Join::Or } else { Join::And };
        let reading = match input {
            Input::Text(text) => self.query.read(site, text)?,
            Input::Form(boxes) => site.querybox.read_form(boxes, join).context("--box")?,
            Input::Queryset(queryset) => site.querybox.read_queryset(queryset),
        };
        let style = Style::NAMED.iter().find(|(name, _)| Some(*name) == self.style.as_deref());
        Ok(reading
            .style(style.map_or(site.querybox.style(), |(_, style)| *style))
            .locale(&site.locale)
            .strict(self.strict))
    }
}

impl Input<'_> {
    /// The text that a diagnostic's range refers to.
    pub fn text(&self, box_index: Option<usize>) -> Option<&str> {
        match self {
            Input::Text(text) => Some(text),
            Input::Form(boxes) => boxes.get(box_index?).map(|(_, text)| *text),
            Input::Queryset(_) => None,
        }
    }
}

pub fn without_line_end(line: &str) -> &str {
    line.strip_suffix('\n').map_or(line, |line| line.strip_suffix('\r').unwrap_or(line))
}
