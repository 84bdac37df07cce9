//! The command's arguments, which are also its help, man page and shell completions.

use std::net::SocketAddr;
use std::path::PathBuf;
use std::time::Duration;

use clap::builder::PossibleValuesParser;
use clap::{Args, Parser, Subcommand, ValueEnum};
use querybox::{PRESETS, Style};

const EXAMPLES: &str = "\
Try a query:
  querybox 'title:dune AND (herbert OR'

Switch a site in three steps:
  querybox config init --url http://localhost:8983/solr/catalog > site.toml
  querybox --config site.toml config check --url http://localhost:8983/solr/catalog
  querybox --config site.toml compare --url http://localhost:8983/solr/catalog --file queries.txt

The exit status is 0 when all went well. It is 1 when a query, a corpus or a configuration has
errors. It is 2 for a wrong call, a bad file or an engine that cannot be reached.";

/// Reads what a searcher typed, says what is wrong with it, and turns it into a request for Solr or OpenSearch.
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
    /// The language of messages: en, sv, de, fr, es, or one that you have added.
    #[arg(long, global = true, value_name = "TAG", help_heading = "Configuration")]
    pub locale: Option<String>,
    /// A TOML file that rewords messages or adds a language. It is for --locale, or else for the
    /// language that the file is named after, as in `fi.toml`.
    #[arg(long, global = true, value_name = "FILE", help_heading = "Configuration")]
    pub messages: Option<PathBuf>,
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
    /// Print the body of a search on OpenSearch or Elasticsearch.
    Opensearch(Search),
    /// Print what a query means as a tree in JSON.
    Meaning(Search),
    /// Print a query in its standard spelling, with the same meaning.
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
    /// Add, replace, remove or exclude a key with its value, and keep the rest as typed.
    Facet {
        #[arg(value_parser = ["add", "replace", "remove", "exclude", "alternative"])]
        action: String,
        /// With `remove`, a key alone drops all its values.
        #[arg(value_name = "KEY=VALUE")]
        condition: String,
        #[command(flatten)]
        query: Query,
    },
    /// Check files of queries against their expected trees, and show each difference.
    Corpus {
        #[arg(required = true, value_name = "FILE")]
        files: Vec<PathBuf>,
        /// Rewrite the expected trees of the cases that fail.
        #[arg(long)]
        update: bool,
    },
    /// Send a query to your engine and print the hits. With no hits, print searches that have some.
    Search(Page),
    /// Replay a query log on Solr with and without querybox, and report what would change.
    Compare(Compare),
    /// Draft a configuration from your engine, or check one against it.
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
    /// Check the configuration. With --url, also check that it fits your core or index.
    #[command(mut_arg("url", |url| url.required(false)))]
    Check(Audit),
    /// Print a configuration for the core or index at --url. Without --url, print the preset.
    #[command(mut_arg("url", |url| url.required(false)))]
    Init(Audit),
}

#[derive(Args)]
pub struct Audit {
    #[command(flatten)]
    pub core: Option<Core>,
    /// A Solr parameter that your application sends itself, such as its qf. Give it once for each.
    #[arg(long = "param", value_name = "NAME=VALUE", requires = "url", value_parser = param)]
    pub params: Vec<(String, String)>,
}

#[derive(Args)]
pub struct Query {
    /// The query. It may start with `-`. With none, it is read from standard input.
    #[arg(allow_hyphen_values = true)]
    pub query: Option<String>,
    /// Where to look for words that have no key. With `--field title`, `dune` means `title:dune`.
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
    /// How to write the Solr request, in place of the style in the configuration.
    #[arg(long, value_parser = PossibleValuesParser::new(Style::NAMED.iter().map(|(name, _)| name)))]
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
    /// With --fix, replace the file, and list the lines that changed.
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
    /// The stored fields to print, separated by commas.
    #[arg(long, value_name = "FIELDS")]
    pub show: Option<String>,
    /// Also print how many hits each condition of the query has alone.
    #[arg(long)]
    pub conditions: bool,
    /// How to print the hits.
    #[arg(long, value_enum, default_value_t = PageFormat::Text)]
    pub format: PageFormat,
}

#[derive(Args)]
pub struct Compare {
    #[command(flatten)]
    pub core: Core,
    /// Solr's request log, an access log, JSON Lines, a table, or one query a line. It may be
    /// gzipped. `-` is standard input.
    #[arg(long, value_name = "QUERIES")]
    pub file: PathBuf,
    /// The format of the log. Without this, its content decides.
    #[arg(long, value_enum, value_name = "FORMAT")]
    pub log_format: Option<LogFormat>,
    /// Where the queries are: a table's column by heading or number, a JSON key, or the parameter
    /// in an access log.
    #[arg(long, value_name = "NAME", visible_alias = "parameter", alias = "param")]
    pub column: Option<String>,
    /// Replay whole requests through the installed plugin, as a switched handler would take them.
    #[arg(long)]
    pub plugin: bool,
    /// With --plugin, also send querybox the requests that name this parser in their defType.
    #[arg(long, value_name = "PARSER", requires = "plugin")]
    pub replace_parser: Option<String>,
    /// Replay only this many of the different searches, picked at random.
    #[arg(long, value_name = "N")]
    pub sample: Option<usize>,
    /// What the sample is drawn from. The same seed gives the same sample.
    #[arg(long, default_value_t = 0, requires = "sample")]
    pub seed: u64,
    /// How many hits of each search to compare.
    #[arg(long, default_value_t = 10, value_parser = clap::value_parser!(u32).range(1..=1000))]
    pub rows: u32,
    /// The most requests to send in a second. 0 is no limit.
    #[arg(long, value_name = "REQUESTS", default_value_t = 50)]
    pub rate: u32,
    /// How many of the worst examples of each kind to show.
    #[arg(long, default_value_t = 10)]
    pub examples: usize,
    /// How to write the report.
    #[arg(long, value_enum, default_value_t = ReportFormat::Text)]
    pub format: ReportFormat,
}

#[derive(Args)]
pub struct Core {
    /// The address of a Solr core or collection, or of an OpenSearch index. For basic
    /// authentication, set QUERYBOX_SOLR_USER and QUERYBOX_SOLR_PASSWORD.
    #[arg(long, value_name = "CORE")]
    pub url: String,
    /// Which engine is at that address. Without this, querybox finds out.
    #[arg(long, value_parser = ["solr", "opensearch", "elasticsearch"])]
    pub engine: Option<String>,
    /// The Solr request handler. The default is the configured `qt`, or else `select`.
    #[arg(long)]
    pub handler: Option<String>,
    /// How long to wait for each answer.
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

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum PageFormat {
    Text,
    Json,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum ReportFormat {
    Text,
    Json,
    /// One page that needs no other file.
    Html,
}

#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub enum LogFormat {
    /// Solr's request log.
    Solr,
    /// An access log of Apache or nginx.
    Access,
    /// One JSON object a line.
    JsonLines,
    /// The output of `uniq -c`.
    Counted,
    /// CSV or TSV with a header.
    Table,
    /// One query a line.
    Lines,
}

fn presets() -> PossibleValuesParser {
    PossibleValuesParser::new(PRESETS.iter().map(|(name, _)| name))
}

fn param(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) = text.split_once('=').ok_or("expected NAME=VALUE, like qf=title")?;
    Ok((name.to_owned(), value.to_owned()))
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|seconds| (0.001..=86_400.0).contains(seconds));
    seconds.map(Duration::from_secs_f64).ok_or("expected seconds, from 0.001 to 86400")
}

fn address(text: &str) -> Result<SocketAddr, &'static str> {
    let port = text.strip_prefix("localhost").unwrap_or(text).trim_start_matches(':');
    let on_loopback = port.parse::<u16>().map(|port| SocketAddr::from(([127, 0, 0, 1], port)));
    on_loopback
        .or_else(|_| text.parse())
        .map_err(|_| "expected an address like 127.0.0.1:7878, or a port")
}
