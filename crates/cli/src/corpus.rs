//! `querybox corpus`: runs corpus files, or brings them up to date.

use std::fmt::Write;
use std::path::PathBuf;

use anyhow::{Context, Result};
use querybox::Querybox;
use querybox::corpus::Corpus;
use querybox::printable;

use crate::files::TextFile;
use crate::output::{self, Outcome};

pub fn run(querybox: &Querybox, paths: &[PathBuf], update: bool) -> Result<Outcome> {
    // Every file is read before any is rewritten, so that a bad one stops the whole update.
    let files = paths.iter().map(|path| TextFile::read(path)).collect::<Result<Vec<_>>>()?;
    let corpora = files
        .iter()
        .zip(paths)
        .map(|(file, path)| Corpus::parse(&file.text).with_context(|| path.display().to_string()));
    let corpora = corpora.collect::<Result<Vec<_>>>()?;

    let (mut out, mut cases, mut failed) = (String::new(), 0, 0);
    for ((corpus, file), path) in corpora.iter().zip(&files).zip(paths) {
        let failures = corpus.run(querybox.dialect());
        (cases, failed) = (cases + corpus.cases().len(), failed + failures.len());
        for failure in &failures {
            let case = failure.case;
            let heading = printable(&format!("{}:{}: {}", path.display(), case.line, case.name));
            writeln!(out, "\x1b[1m{} {heading}\x1b[0m", if update { "UPDATED" } else { "FAILED" })?;
            writeln!(out, "query: {}\n- expected, + actual", printable(case.query))?;
            for line in failure.diff.lines() {
                let colour =
                    [('-', 31), ('+', 32)].into_iter().find(|(mark, _)| line.starts_with(*mark));
                writeln!(out, "\x1b[{}m{line}\x1b[0m", colour.map_or(0, |(_, colour)| colour))?;
            }
            out.push('\n');
        }
        if update {
            file.replace(path, &corpus.updated(querybox.dialect()))?;
        }
    }
    writeln!(
        out,
        "{} passed, {failed} {}",
        cases - failed,
        if update { "updated" } else { "failed" }
    )?;
    output::styled(&out)?;
    Ok(Outcome::faulty_if(failed > 0 && !update))
}
