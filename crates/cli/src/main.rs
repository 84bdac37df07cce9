//! The `querybox` command.

mod args;
mod batch;
mod check;
mod client;
mod corpus;
mod files;
mod input;
mod output;
mod report;
mod schema;
mod search;
mod serve;
mod show;

use std::io::{ErrorKind, IsTerminal, Write};
use std::process::ExitCode;

use anyhow::{Context, Result, ensure};
use clap::{CommandFactory, Parser};
use querybox::Querybox;
use querybox_editor::render::printable;

use args::{Cli, Command, ConfigCommand};

/// How a command that ran to its end went.
#[derive(Clone, Copy, PartialEq)]
enum Outcome {
    Done,
    /// The query, corpus or configuration has errors.
    Faulty,
}

impl Outcome {
    fn faulty_if(faulty: bool) -> Outcome {
        if faulty { Outcome::Faulty } else { Outcome::Done }
    }
}

fn main() -> ExitCode {
    match run(Cli::parse()) {
        Ok(outcome) => ExitCode::from(u8::from(outcome == Outcome::Faulty)),
        Err(error)
            if error
                .downcast_ref::<std::io::Error>()
                .is_some_and(|it| it.kind() == ErrorKind::BrokenPipe) =>
        {
            ExitCode::SUCCESS
        }
        Err(error) => {
            let _ = writeln!(std::io::stderr(), "querybox: {}", printable(&format!("{error:#}")));
            ExitCode::from(2)
        }
    }
}

fn run(cli: Cli) -> Result<Outcome> {
    ensure!(cli.config.is_none() || cli.preset.is_none(), "give either --config or --preset");
    let preset = cli.preset.as_deref().unwrap_or("catalog");
    let querybox = &match &cli.config {
        Some(path) => Querybox::from_toml(&files::TextFile::read(path)?.text)
            .with_context(|| path.display().to_string())?,
        None => Querybox::preset(preset)?,
    };
    let Some(command) = cli.command else {
        if !cli.search.is_given() && std::io::stdin().is_terminal() {
            Cli::command().print_help()?;
            return Ok(Outcome::Done);
        }
        return show::overview(querybox, &cli.search);
    };
    let options = &cli.search;
    let is_misplaced = options.is_given()
        || options.strict
        || options.style.is_some()
        || options.query.field.is_some();
    ensure!(
        !is_misplaced,
        "a query and its options go after the subcommand; quote a query of several words"
    );
    match command {
        Command::Parse { query, format } => show::tree(querybox, &query, format),
        Command::Check(check) => check::run(querybox, &check),
        Command::Solr(search) => show::request(querybox, &search),
        Command::Fmt { query, explicit } => {
            show::text(querybox, &query, |it| if explicit { it.explicit() } else { it.canonical() })
        }
        Command::Explain(query) => show::text(querybox, &query, |it| it.explanation()),
        Command::Highlight { query, format } => show::highlights(querybox, &query, format),
        Command::Complete { query, cursor } => show::completions(querybox, &query, cursor),
        Command::Facet { action, condition, query } => {
            show::facet(querybox, &query, &action, &condition)
        }
        Command::Corpus { files, update } => corpus::run(querybox, &files, update),
        Command::Search(page) => search::run(querybox, &page),
        Command::Config(ConfigCommand::Check { core }) => {
            schema::check(querybox.config(), core.as_ref())
        }
        Command::Config(ConfigCommand::Init { core }) => {
            schema::init(querybox.config(), preset, core.as_ref())
        }
        Command::Batch => batch::run(querybox),
        Command::Serve(serve) => serve::run(querybox, serve),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "querybox", &mut script);
            output::bytes(&script)
        }
        Command::Man => {
            let mut page = Vec::new();
            clap_mangen::Man::new(Cli::command()).render(&mut page)?;
            output::bytes(&page)
        }
    }
}
