//! The lines of a log, one at a time: gzipped or not, in UTF-8 or UTF-16, with any line ends.

use std::collections::VecDeque;
use std::io::{BufRead, BufReader, Cursor, Read};
use std::path::Path;

use anyhow::{Context, Result, ensure};
use encoding_rs_io::DecodeReaderBytesBuilder;
use flate2::read::MultiGzDecoder;

use crate::files::looks_like_utf16;

const GZIP: [u8; 2] = [0x1F, 0x8B];

/// A line that is longer than this is not kept in memory.
const LONGEST_LINE: usize = 8 << 20;

/// The format is told from at most this many lines, and about this many bytes.
const HEAD_LINES: usize = 1000;
const HEAD_BYTES: usize = 1 << 20;

/// The text of a line, or what is wrong with it as the end of a sentence.
type Text = Result<String, &'static str>;

pub(super) struct Lines {
    input: Box<dyn BufRead>,
    ahead: VecDeque<Text>,
    /// A file that has a line feed at its start ends no line with a lone carriage return.
    end: u8,
    /// The number of the last line that [`Lines::next`] gave.
    pub(super) number: usize,
}

impl Lines {
    pub(super) fn open(path: &Path) -> Result<Lines> {
        let input: Box<dyn Read> = match path.to_str() {
            Some("-") => Box::new(std::io::stdin()),
            _ => Box::new(std::fs::File::open(path).context("cannot read it")?),
        };
        let (start, input) = peek(input)?;
        let unzipped =
            if start.starts_with(&GZIP) { Box::new(MultiGzDecoder::new(input)) } else { input };
        let (start, input) = peek(unzipped)?;
        let has_mark = start.starts_with(&[0xFF, 0xFE]) || start.starts_with(&[0xFE, 0xFF]);
        ensure!(
            has_mark || !looks_like_utf16(&start),
            "this looks like UTF-16 with no byte order mark; save it as UTF-8"
        );
        let decoder =
            DecodeReaderBytesBuilder::new().utf8_passthru(true).strip_bom(true).build(input);
        let (start, input) = peek(Box::new(decoder))?;
        // A crash can leave a few zeros in a log, but no text has many.
        let zeros = start.iter().filter(|&&byte| byte == 0).count();
        ensure!(
            zeros * 1000 <= start.len(),
            "this is not a text file; export the log as CSV, or unpack it"
        );
        let end = if start.contains(&b'\r') && !start.contains(&b'\n') { b'\r' } else { b'\n' };
        Ok(Lines { input: Box::new(BufReader::new(input)), ahead: VecDeque::new(), end, number: 0 })
    }

    /// The first lines, which [`Lines::next`] will give again. One that is no text is blank here.
    pub(super) fn head(&mut self) -> Result<Vec<String>> {
        let mut bytes = 0;
        while self.ahead.len() < HEAD_LINES
            && bytes < HEAD_BYTES
            && let Some(line) = self.read()?
        {
            bytes += line.as_ref().map_or(0, String::len);
            self.ahead.push_back(line);
        }
        Ok(self.ahead.iter().map(|line| line.clone().unwrap_or_default()).collect())
    }

    pub(super) fn next(&mut self) -> Result<Option<Text>> {
        self.number += 1;
        self.ahead.pop_front().map_or_else(|| self.read(), |line| Ok(Some(line)))
    }

    fn read(&mut self) -> Result<Option<Text>> {
        let mut line = Vec::new();
        let read = self.input.by_ref().take(LONGEST_LINE as u64).read_until(self.end, &mut line);
        match read.context("cannot read it")? {
            0 => return Ok(None),
            LONGEST_LINE if line.last() != Some(&self.end) => {
                self.input.skip_until(self.end).context("cannot read it")?;
                return Ok(Some(Err("is longer than 8 MiB")));
            }
            _ => {}
        }
        while line.pop_if(|byte| matches!(byte, b'\n' | b'\r')).is_some() {}
        let legacy = "is not valid UTF-8; if it is in a legacy code page, save it as UTF-8";
        Ok(Some(String::from_utf8(line).map_err(|_| legacy)))
    }
}

/// The first bytes of `input`, and all of it again.
fn peek(mut input: Box<dyn Read>) -> Result<(Vec<u8>, Box<dyn Read>)> {
    let mut start = Vec::new();
    input.by_ref().take(64 << 10).read_to_end(&mut start).context("cannot read it")?;
    Ok((start.clone(), Box::new(Cursor::new(start).chain(input))))
}
