//! Text files as people save them: read in any Unicode encoding, and written back in the same.

use std::fs::{File, Metadata};
use std::io::{Read, Write};
use std::path::Path;

use anyhow::{Context, Result, anyhow, bail, ensure};

/// No file that querybox reads whole is this large.
const MAX_BYTES: u64 = 256 << 20;

/// A file's text, and what it takes to save it as it was.
pub struct TextFile {
    /// With no byte order mark, and with `\n` for a lone `\r` where that ends the lines.
    pub text: String,
    encoding: Encoding,
    ends_lines_in_cr: bool,
}

#[derive(Clone, Copy)]
enum Encoding {
    Utf8 { marked: bool },
    Utf16 { big_endian: bool },
}

impl TextFile {
    /// Reads the file at `path`, or standard input if that is `-`.
    pub fn read(path: &Path) -> Result<TextFile> {
        let mut bytes = Vec::new();
        let (name, read) = match path.to_str() {
            Some("-") => (
                "standard input".to_owned(),
                std::io::stdin().take(MAX_BYTES).read_to_end(&mut bytes),
            ),
            _ => (
                path.display().to_string(),
                File::open(path).and_then(|file| file.take(MAX_BYTES).read_to_end(&mut bytes)),
            ),
        };
        let length = read.with_context(|| format!("cannot read {name}"))?;
        ensure!((length as u64) < MAX_BYTES, "{name} is larger than 256 MiB");
        TextFile::decode(bytes).context(name)
    }

    pub fn decode(bytes: Vec<u8>) -> Result<TextFile> {
        let (text, encoding) = match bytes.as_slice() {
            [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => {
                bail!("this is UTF-32; save it as UTF-8")
            }
            [0xFF, 0xFE, rest @ ..] => {
                (from_utf16(rest, u16::from_le_bytes)?, Encoding::Utf16 { big_endian: false })
            }
            [0xFE, 0xFF, rest @ ..] => {
                (from_utf16(rest, u16::from_be_bytes)?, Encoding::Utf16 { big_endian: true })
            }
            _ if looks_like_utf16(&bytes) => {
                bail!("this looks like UTF-16 with no byte order mark; save it as UTF-8")
            }
            [0xEF, 0xBB, 0xBF, rest @ ..] => {
                (from_utf8(rest.to_vec())?, Encoding::Utf8 { marked: true })
            }
            _ => (from_utf8(bytes)?, Encoding::Utf8 { marked: false }),
        };
        let ends_lines_in_cr = text.contains('\r') && !text.contains('\n');
        Ok(TextFile {
            text: if ends_lines_in_cr { text.replace('\r', "\n") } else { text },
            encoding,
            ends_lines_in_cr,
        })
    }

    /// `text` as this file would hold it.
    pub fn encode(&self, text: &str) -> Vec<u8> {
        let mark =
            if matches!(self.encoding, Encoding::Utf8 { marked: false }) { "" } else { "\u{FEFF}" };
        let text =
            [mark, &if self.ends_lines_in_cr { text.replace('\n', "\r") } else { text.to_owned() }]
                .concat();
        match self.encoding {
            Encoding::Utf8 { .. } => text.into_bytes(),
            Encoding::Utf16 { big_endian: true } => {
                text.encode_utf16().flat_map(u16::to_be_bytes).collect()
            }
            Encoding::Utf16 { big_endian: false } => {
                text.encode_utf16().flat_map(u16::to_le_bytes).collect()
            }
        }
    }

    /// Replaces the file in one step, so that it is never half written. A link stays a link.
    pub fn replace(&self, path: &Path, text: &str) -> Result<()> {
        let write = || -> Result<()> {
            let path = path.canonicalize()?;
            let metadata = path.metadata()?;
            ensure!(!metadata.permissions().readonly(), "it is read-only");
            let mut new =
                tempfile::NamedTempFile::new_in(path.parent().context("it is not a file")?)?;
            new.write_all(&self.encode(text))?;
            keep_owner(new.as_file(), &metadata)
                .context("its owner and group cannot be kept; run this as its owner")?;
            new.as_file().set_permissions(metadata.permissions())?;
            new.as_file().sync_all()?;
            Ok(new.persist(path).map(drop)?)
        };
        if text == self.text {
            Ok(())
        } else {
            write().with_context(|| format!("cannot write {}", path.display()))
        }
    }
}

#[cfg(unix)]
fn keep_owner(file: &File, original: &Metadata) -> std::io::Result<()> {
    use std::os::unix::fs::{MetadataExt, fchown};
    fchown(file, Some(original.uid()), Some(original.gid()))
}

#[cfg(not(unix))]
fn keep_owner(_: &File, _: &Metadata) -> std::io::Result<()> {
    Ok(())
}

/// Whether `bytes` start as UTF-16 does: with its mark, or with a zero beside each ASCII letter.
pub fn looks_like_utf16(bytes: &[u8]) -> bool {
    matches!(
        bytes,
        [0xFF, 0xFE, ..]
            | [0xFE, 0xFF, ..]
            | [1..=255, 0, 1..=255, 0, ..]
            | [0, 1..=255, 0, 1..=255, ..]
    )
}

fn from_utf8(bytes: Vec<u8>) -> Result<String> {
    String::from_utf8(bytes).map_err(|error| {
        let line = 1 + error.as_bytes()[..error.utf8_error().valid_up_to()]
            .iter()
            .filter(|&&b| b == b'\n')
            .count();
        anyhow!("line {line} is not valid UTF-8; if it is in a legacy code page, save it as UTF-8")
    })
}

fn from_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String> {
    let (pairs, odd) = bytes.as_chunks();
    let text = char::decode_utf16(pairs.iter().copied().map(unit)).collect::<Result<String, _>>();
    text.ok().filter(|_| odd.is_empty()).context("this UTF-16 is damaged or cut short")
}
