//! Writes to standard output so that no user's text can command a terminal.

use std::borrow::Cow;
use std::io::{IsTerminal, Write};

use anyhow::Result;
use querybox::printable;

/// Writes bytes as they are.
pub fn bytes(bytes: &[u8]) -> Result<Outcome> {
    let mut stdout = std::io::stdout().lock();
    let written = stdout.write_all(bytes).and_then(|()| stdout.flush());
    finished(written)
}

/// Writes text that has colours of our own, if the terminal and `NO_COLOR` allow them.
pub fn styled(text: &str) -> Result<Outcome> {
    finished(anstream::stdout().write_all(text.as_bytes()))
}

/// The same, to standard error.
pub fn styled_aside(text: &str) {
    let _ = anstream::stderr().write_all(text.as_bytes());
}

/// Writes a user's text on a line: exactly to a pipe, and made harmless to a terminal.
pub fn line(text: &str) -> Result<Outcome> {
    let text = if std::io::stdout().is_terminal() { printable(text) } else { text.to_owned() };
    bytes((text + "\n").as_bytes())
}

pub fn json(json: &str) -> Result<Outcome> {
    bytes(format!("{}\n", harmless_json(json)).as_bytes())
}

/// Escapes the control characters that JSON allows in a string and a terminal may obey.
pub fn harmless_json(json: &str) -> Cow<'_, str> {
    let is_control = |c: char| ('\x7f'..='\u{9f}').contains(&c);
    if !json.contains(is_control) {
        return json.into();
    }
    let mut out = String::with_capacity(json.len());
    json.chars().for_each(|c| {
        if is_control(c) { out += &format!("\\u{:04x}", u32::from(c)) } else { out.push(c) }
    });
    out.into()
}

/// A closed pipe is no error, and does not change what the command found.
fn finished(written: std::io::Result<()>) -> Result<Outcome> {
    match written {
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => {
            Err(anyhow::Error::new(error).context("cannot write the output"))
        }
        _ => Ok(Outcome::Done),
    }
}

/// At most `most` characters of `text`, with an ellipsis for the rest.
pub fn shortened(text: &str, most: usize) -> Cow<'_, str> {
    match text.char_indices().nth(most) {
        Some((end, _)) => format!("{}…", &text[..end]).into(),
        None => text.into(),
    }
}

/// Writes `value` as JSON on one line.
pub fn serialized(value: &impl serde::Serialize) -> Result<Outcome> {
    json(&serde_json::to_string(value)?)
}

/// How a command that ran to its end went.
#[derive(Clone, Copy, PartialEq)]
pub enum Outcome {
    Done,
    /// The query, corpus or configuration has errors.
    Faulty,
}

impl Outcome {
    pub fn faulty_if(faulty: bool) -> Outcome {
        if faulty { Outcome::Faulty } else { Outcome::Done }
    }
}
