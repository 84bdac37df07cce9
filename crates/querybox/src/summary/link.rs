//! A site's template for the address of a search.

use std::str::FromStr;

use crate::LinkError;

const PLACEHOLDER: &str = "{query}";
const LONGEST: usize = 8 << 10;

/// A template such as `/catalog?q={query}`. Make one with `parse`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Link {
    /// The template's text before, between and after its placeholders.
    pieces: Vec<String>,
}

impl FromStr for Link {
    type Err = LinkError;

    fn from_str(template: &str) -> Result<Link, LinkError> {
        let first_mark = template.bytes().position(|byte| b":/?#".contains(&byte));
        let scheme =
            first_mark.filter(|&at| template.as_bytes()[at] == b':').map(|at| &template[..at]);
        let is_web = |scheme: &str| {
            scheme.eq_ignore_ascii_case("http") || scheme.eq_ignore_ascii_case("https")
        };
        let pieces: Vec<String> = template.split(PLACEHOLDER).map(String::from).collect();
        Err(LinkError(match pieces.len() - 1 {
            0 => "the link must have `{query}` where the query goes, as in `/catalog?q={query}`",
            count if count > 2 || template.len() > LONGEST => {
                "the link may have 8 KB, and `{query}` twice at most"
            }
            _ if scheme.is_some_and(|scheme| !is_web(scheme)) => {
                "the link must be relative, or have the scheme http or https"
            }
            _ if template.contains(char::is_control) => "the link has a control character",
            _ => return Ok(Link { pieces }),
        }))
    }
}

impl Link {
    /// The address of the search for `query`.
    pub fn to(&self, query: &str) -> String {
        let mut address = String::new();
        self.write(query, &mut address, |piece, out| out.push_str(piece));
        address
    }

    /// Only the template goes through `put_piece`, since an encoded query has nothing to escape.
    pub(super) fn write(&self, query: &str, out: &mut String, put_piece: fn(&str, &mut String)) {
        for (index, piece) in self.pieces.iter().enumerate() {
            if index > 0 {
                percent_encode(query, out);
            }
            put_piece(piece, out);
        }
    }
}

fn percent_encode(text: &str, out: &mut String) {
    let is_reserved =
        |byte: u8| !byte.is_ascii_alphanumeric() && !matches!(byte, b'-' | b'.' | b'_' | b'~');
    let digit = |value: u8| char::from(b"0123456789ABCDEF"[usize::from(value)]);
    for byte in text.bytes() {
        if is_reserved(byte) {
            out.push('%');
            out.push(digit(byte >> 4));
            out.push(digit(byte & 15));
        } else {
            out.push(char::from(byte));
        }
    }
}
