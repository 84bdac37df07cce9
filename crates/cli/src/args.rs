//! The command's arguments, which are also its help, man page and shell completions.

use std::net::SocketAddr;
use std::path::PathBuf;
use std::time::Duration;

use clap::builder::PossibleValuesParser;
use clap::{Args, Parser, Subcommand, ValueEnum};
use querybox_query::config::PRESETS;

const EXAMPLES: &str = "\
Examples:
  querybox 'title:dune AND (herbert OR'
  querybox solr --style json 'year>=1965 -author:herbert'
  querybox solr --box title=dune --box author=herbert --join and
  querybox check --file saved-searches.txt --fix
  querybox --config catalog.toml search --url http://localhost:8983/solr/catalog dune
  echo '{\"query\": \"dune\", \"parts\": [\"solr\"]}' | querybox batch

Exit status: 0 done; 1 the query, corpus or configuration has errors; 2 a wrong call, a bad
file or an unreachable Solr.";

/// Reads a search query, says what is wrong with it, and lowers it to a Solr request.
#[derive(Parser)]
#[command(name = "querybox", version, after_help = EXAMPLES, disable_help_subcommand = true)]
pub struct Cli {
    /// A configuration file in TOML.
    #[arg(
        long,
        global = true,
        value_name = "FILE",
        conflicts_with = "preset",
        help_heading = "Configuration"
    )]
    pub config: Option<PathBuf>,
    /// A built-in configuration. The default is `catalog`.
    #[arg(long, global = true, value_name = "NAME", value_parser = presets(), help_heading = "Configuration")]
    pub preset: Option<String>,
    #[command(flatten)]
    pub search: Search,
    #[command(subcommand)]
    pub command: Option<Command>,
}

#[derive(Subcommand)]
pub enum Command {
    /// Print the syntax tree.
    Parse {
        #[command(flatten)]
        query: Query,
        #[arg(long, value_enum, default_value_t = TreeFormat::Corpus)]
        format: TreeFormat,
    },
    /// Report what is wrong with a query, or with a file of saved searches.
    Check(Check),
    /// Print the Solr request as JSON.
    Solr(Search),
    /// Print canonical text with the same reading.
    Fmt {
        #[command(flatten)]
        query: Query,
        /// Add every parenthesis.
        #[arg(long)]
        explicit: bool,
    },
    /// Print the query in colour.
    Highlight {
        #[command(flatten)]
        query: Query,
        /// With none, it is coloured only on a terminal.
        #[arg(long, value_enum)]
        format: Option<HighlightFormat>,
    },
    /// Say in words what a query means.
    Explain(Query),
    /// Print, as JSON, what may be typed at a place in a query.
    Complete {
        #[command(flatten)]
        query: Query,
        /// The place, in bytes. The default is the end.
        #[arg(long)]
        cursor: Option<usize>,
    },
    /// Add, replace or remove a key with its value, and keep the rest as typed.
    Facet {
        #[arg(value_parser = ["add", "replace", "remove"])]
        action: String,
        /// With `remove`, a key alone drops all its values.
        #[arg(value_name = "KEY=VALUE")]
        condition: String,
        #[command(flatten)]
        query: Query,
    },
    /// Run corpus files, and show a diff for each case that fails.
    Corpus {
        #[arg(required = true, value_name = "FILE")]
        files: Vec<PathBuf>,
        /// Rewrite the expected trees of the cases that fail.
        #[arg(long)]
        update: bool,
    },
    /// Send a query to Solr, and print the count and a page of hits.
    Search(Page),
    /// Work with a configuration.
    #[command(subcommand)]
    Config(ConfigCommand),
    /// Answer protocol requests from standard input, one line of JSON each.
    Batch,
    /// Answer protocol requests over HTTP, at POST /v1/query.
    Serve(Serve),
    /// Print a completion script for a shell.
    Completions { shell: clap_complete::Shell },
    /// Print the man page.
    Man,
}

#[derive(Subcommand)]
pub enum ConfigCommand {
    /// Check the configuration, and with --url hold it against a live schema.
    #[command(mut_arg("url", |url| url.required(false)))]
    Check {
        #[command(flatten)]
        core: Option<Core>,
    },
    /// Print a configuration drafted from a live schema, or without --url the preset's.
    #[command(mut_arg("url", |url| url.required(false)))]
    Init {
        #[command(flatten)]
        core: Option<Core>,
    },
}

#[derive(Args)]
pub struct Query {
    /// The query. It may start with `-`. With none, it is read from standard input.
    #[arg(allow_hyphen_values = true)]
    pub query: Option<String>,
    /// The field of the terms that name none.
    #[arg(long, value_name = "KEY")]
    pub field: Option<String>,
}

#[derive(Args)]
pub struct Search {
    #[command(flatten)]
    pub query: Query,
    /// One box of a form, in place of a query. Give it once for each box.
    #[arg(long = "box", value_name = "KEY=TEXT", conflicts_with_all = ["query", "field"])]
    pub boxes: Vec<String>,
    /// How the boxes are combined.
    #[arg(long, value_parser = ["and", "or"], requires = "boxes")]
    pub join: Option<String>,
    /// A JSON file with a queryset, in place of a query; `-` is standard input.
    #[arg(long, value_name = "FILE", conflicts_with_all = ["query", "field", "boxes"])]
    pub queryset: Option<PathBuf>,
    /// The shape of the request, in place of the configured one.
    #[arg(long, value_parser = ["nested", "inline", "json"])]
    pub style: Option<String>,
    /// Refuse a query with errors, rather than search its valid parts.
    #[arg(long)]
    pub strict: bool,
}

#[derive(Args)]
pub struct Check {
    #[command(flatten)]
    pub query: Query,
    /// A file of saved searches, one a line.
    #[arg(long, value_name = "FILE", conflicts_with = "query")]
    pub file: Option<PathBuf>,
    /// Print the searches mended, and report only what is left.
    #[arg(long)]
    pub fix: bool,
    /// With --fix, replace the file rather than print.
    #[arg(long, requires_all = ["fix", "file"])]
    pub write: bool,
}

#[derive(Args)]
pub struct Page {
    #[command(flatten)]
    pub core: Core,
    #[command(flatten)]
    pub search: Search,
    /// How many hits to print.
    #[arg(long, default_value_t = 10)]
    pub rows: u32,
    /// How many hits to skip.
    #[arg(long, default_value_t = 0)]
    pub start: u32,
    /// The stored fields to print, as Solr's `fl`.
    #[arg(long, value_name = "FIELDS")]
    pub show: Option<String>,
}

#[derive(Args)]
pub struct Core {
    /// The Solr core or collection. QUERYBOX_SOLR_USER and QUERYBOX_SOLR_PASSWORD give basic
    /// authentication.
    #[arg(long, value_name = "CORE")]
    pub url: String,
    /// The request handler. The default is the configured `qt`, or else `select`.
    #[arg(long)]
    pub handler: Option<String>,
    /// How long to wait for Solr.
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds)]
    pub timeout: Duration,
}

#[derive(Args)]
pub struct Serve {
    /// An address with a port, or a port on loopback. Port 0 is any free one.
    #[arg(long, value_name = "ADDR", default_value = "127.0.0.1:7878", value_parser = address)]
    pub listen: SocketAddr,
    /// An origin whose pages may call the service, or `*`. Give it once for each.
    #[arg(long = "allow-origin", value_name = "ORIGIN")]
    pub origins: Vec<String>,
    /// The largest request body. The default has room for a query at the length limit.
    #[arg(long, value_name = "BYTES")]
    pub max_body: Option<usize>,
    /// How long a client may take to send a request or to read an answer.
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds)]
    pub timeout: Duration,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum TreeFormat {
    /// Corpus notation, on one line.
    Corpus,
    /// One element a line, with ranges.
    Tree,
    /// The protocol's `tree` and `nodes`.
    Json,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum HighlightFormat {
    Ansi,
    Html,
    Json,
}

fn presets() -> PossibleValuesParser {
    PossibleValuesParser::new(PRESETS.iter().map(|(name, _)| name))
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|it| (0.001..=86_400.0).contains(it));
    seconds.map(Duration::from_secs_f64).ok_or("expected seconds, from 0.001 to 86400")
}

fn address(text: &str) -> Result<SocketAddr, &'static str> {
    let port = text.strip_prefix("localhost").unwrap_or(text).trim_start_matches(':');
    let on_loopback = port.parse::<u16>().map(|port| SocketAddr::from(([127, 0, 0, 1], port)));
    on_loopback
        .or_else(|_| text.parse())
        .map_err(|_| "expected an address like 127.0.0.1:7878, or a port")
}
