//! `querybox check`: reports on a query or on saved searches, and mends them.

use std::io::IsTerminal;

use anyhow::Result;

use crate::args::Check;
use crate::config::Site;
use crate::files::TextFile;
use crate::input::without_line_end;
use crate::output::{self, Outcome};
use crate::report;

pub fn run(site: &Site, check: &Check) -> Result<Outcome> {
    let mut faulty = false;
    // With `--fix` the mended text is the output, so what is left of the report goes aside.
    let mut examine = |text: &str, place: Option<(&str, usize)>| -> Result<String> {
        let fixed = if check.fix { check.query.read(site, text)?.fixed() } else { None };
        let text = fixed.unwrap_or_else(|| text.to_owned());
        let diagnostics = check.query.read(site, &text)?.diagnostics();
        faulty |= report::has_errors(&diagnostics);
        let drawn: String = diagnostics
            .iter()
            .map(|diagnostic| report::one(diagnostic, Some(&text), place))
            .collect();
        if check.fix {
            output::styled_aside(&drawn)
        } else {
            output::styled(&drawn).map(drop)?
        }
        Ok(text)
    };
    match &check.file {
        None => {
            let text = examine(&check.query.text(site)?, None)?;
            check.fix.then(|| output::line(&text)).transpose()?;
        }
        Some(path) => {
            let (file, name) = (TextFile::read(path)?, path.display().to_string());
            let (mut mended, mut changes) = (String::new(), Vec::new());
            for (line, number) in file.text.split_inclusive('\n').zip(1..) {
                let search = without_line_end(line);
                let fixed = examine(search, Some((&name, number)))?;
                if fixed != search {
                    changes.push(format!("{name}:{number}: {search}  →  {fixed}"));
                }
                mended += &fixed;
                mended += &line[search.len()..];
            }
            if check.write {
                file.replace(path, &mended)?;
                changes.iter().try_for_each(|change| output::line(change).map(drop))?;
            } else if check.fix && std::io::stdout().is_terminal() {
                mended.lines().try_for_each(|line| output::line(line).map(drop))?;
            } else if check.fix {
                output::bytes(&file.encode(&mended))?;
            }
        }
    }
    Ok(Outcome::faulty_if(faulty))
}
