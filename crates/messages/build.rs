//! Turns each `locales/*.toml` into a table, and each English message into a function.

use std::collections::BTreeSet;
use std::error::Error;
use std::fmt::Write;
use std::{env, fs, path::Path};

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=locales");
    let english: toml::Table = fs::read_to_string("locales/en.toml")?.parse()?;
    let (mut functions, mut tables) = (String::new(), String::new());
    for (index, (id, text)) in english.iter().enumerate() {
        let text = text.as_str().ok_or("a message must be a string")?;
        let names = Vec::from_iter(arguments(text));
        let params =
            names.iter().map(|name| format!("{name}: impl Into<Argument>")).collect::<Vec<_>>();
        let values = names.iter().map(|name| format!("{name}.into()")).collect::<Vec<_>>();
        let (name, params, values) = (id.replace('-', "_"), params.join(", "), values.join(", "));
        writeln!(functions, "#[doc = {:?}]", format!("```text\n{text}\n```"))?;
        writeln!(
            functions,
            "pub fn {name}({params}) -> Message {{ Message::new({index}, vec![{values}]) }}"
        )?;
    }
    let ids = english.keys().map(String::as_str).collect::<Vec<_>>().join("\n");
    writeln!(
        tables,
        "pub(crate) const IDS: &str = {ids:?};\npub(crate) const ENGLISH: &str = {:?};",
        lines(&english, &english)
    )?;
    writeln!(
        tables,
        "/// The built-in languages but English, each with its messages, one a line."
    )?;
    writeln!(tables, "pub const TRANSLATIONS: &[(&str, &str)] = &[")?;
    let files: BTreeSet<_> =
        fs::read_dir("locales")?.map(|entry| Ok(entry?.path())).collect::<std::io::Result<_>>()?;
    for file in files.iter().filter(|file| !file.ends_with("en.toml")) {
        let tag = file.file_stem().and_then(|stem| stem.to_str()).ok_or("a bad file name")?;
        writeln!(tables, "({tag:?}, {:?}),", lines(&english, &fs::read_to_string(file)?.parse()?))?;
    }
    let out = env::var("OUT_DIR")?;
    fs::write(Path::new(&out).join("say.rs"), functions)?;
    Ok(fs::write(Path::new(&out).join("tables.rs"), tables + "];\n")?)
}

/// The names between braces, in alphabetical order, so that to reword a message moves none.
fn arguments(text: &str) -> BTreeSet<&str> {
    text.split('{').skip(1).filter_map(|rest| Some(rest.split_once('}')?.0)).collect()
}

/// A language's messages in the order of the English ones. A missing one is an empty line.
fn lines(english: &toml::Table, language: &toml::Table) -> String {
    let text = |id| language.get(id).and_then(toml::Value::as_str).unwrap_or_default();
    english.keys().map(text).collect::<Vec<_>>().join("\n")
}
