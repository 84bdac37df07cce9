//! The `querybox` command.

mod args;
mod batch;
mod check;
mod client;
mod compare;
mod config;
mod corpus;
mod engine;
mod files;
mod input;
mod output;
mod report;
mod search;
mod serve;
mod show;

use std::io::{ErrorKind, IsTerminal, Write};
use std::process::ExitCode;

use anyhow::{Result, ensure};
use clap::{CommandFactory, Parser};
use querybox::printable;

use args::{Cli, Command, ConfigCommand};
use config::Site;
use output::Outcome;

fn main() -> ExitCode {
    match run(Cli::parse()) {
        Ok(outcome) => ExitCode::from(u8::from(outcome == Outcome::Faulty)),
        Err(error)
            if error
                .downcast_ref::<std::io::Error>()
                .is_some_and(|element| element.kind() == ErrorKind::BrokenPipe) =>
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
    let site = &Site::load(&cli)?;
    let options = &cli.search;
    let Some(command) = cli.command else {
        if !options.is_given() && std::io::stdin().is_terminal() {
            Cli::command().print_help()?;
            return Ok(Outcome::Done);
        }
        return show::overview(site, options);
    };
    let is_misplaced = options.is_given()
        || options.strict
        || options.style.is_some()
        || options.query.field.is_some();
    ensure!(
        !is_misplaced,
        "a query and its options go after the subcommand; quote a query of several words"
    );
    run_command(site, command, cli.preset.as_deref())
}

fn run_command(site: &Site, command: Command, preset: Option<&str>) -> Result<Outcome> {
    match command {
        Command::Parse { query, format } => show::tree(site, &query, format),
        Command::Check(check) => check::run(site, &check),
        Command::Solr(search) => show::solr(site, &search),
        Command::Opensearch(search) => show::opensearch(site, &search),
        Command::Meaning(search) => show::meaning(site, &search),
        Command::Fmt { query, explicit } => show::text(site, &query, |reading| {
            if explicit { reading.explicit() } else { reading.canonical() }
        }),
        Command::Explain(query) => show::text(site, &query, |reading| reading.explanation()),
        Command::Highlight { query, format } => show::highlights(site, &query, format),
        Command::Complete { query, cursor } => show::completions(site, &query, cursor),
        Command::Facet { action, condition, query } => {
            show::facet(site, &query, &action, &condition)
        }
        Command::Corpus { files, update } => corpus::run(&site.querybox, &files, update),
        Command::Search(page) => search::run(site, &page),
        Command::Compare(options) => compare::run(site, &options),
        Command::Config(ConfigCommand::Check(audit)) => config::check(site, &audit),
        Command::Config(ConfigCommand::Init(audit)) => config::init(site, preset, &audit),
        Command::Batch => batch::run(&site.querybox),
        Command::Serve(serve) => serve::run(&site.querybox, serve),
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
