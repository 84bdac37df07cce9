//! Decodes the tables of a configuration, and checks them against each other.

use querybox_syntax::{Dialect, Kind};

use super::{
    Config, FieldId, Limits, QuerysetFields, Solr, Style, Syntax, fields, is_solr_field, stored,
};
use crate::data::{Data, Decoded, Problem};
use crate::text::quoted;

const TABLES: &[&str] =
    &["syntax", "solr", "limits", "default", "fields", "filters", "aliases", "queryset"];

impl Config {
    /// Decodes a configuration. `normal_forms` gives a key composed and decomposed.
    pub fn from_data(data: &Data, normal_forms: fn(&str) -> [String; 2]) -> Decoded<Config> {
        data.fields(TABLES, &mut |_, _| Ok(()))?;
        let syntax = table(data, "syntax", syntax)?;
        let limits = table(data, "limits", limits)?;
        let default = table(data, "default", fields::default)?;
        let mut config = Config {
            dialect: Dialect::new(&names(&syntax.and), &names(&syntax.or), &names(&syntax.not))
                .with_max_depth(limits.depth),
            solr: table(data, "solr", solr)?,
            queryset: table(data, "queryset", queryset)?,
            fields: vec![default],
            syntax,
            limits,
            filters: Vec::new(),
            aliases: Vec::new(),
            keys: Vec::new(),
        };
        table(data, "fields", |fields| {
            fields.entries(&mut |key, field| config.add_field(key, field, normal_forms))
        })?;
        stored::add(&mut config, data)?;
        Ok(config)
    }

    fn add_field(
        &mut self,
        key: &str,
        data: &Data,
        normal_forms: fn(&str) -> [String; 2],
    ) -> Decoded {
        let id = FieldId(self.fields.len() as u32);
        self.fields.push(fields::keyed(key, data, &self.fields[0])?);
        for name in self.fields[id.index()].keys() {
            if name.trim().is_empty() {
                return Err(Problem::new("a key cannot be blank"));
            }
            if let Some(other) = self.key(name).filter(|other| *other != id) {
                let other = &self.field(other).key;
                return Err(Problem::new(format!(
                    "{} already names the field `{other}`",
                    quoted(name)
                )));
            }
            self.keys.extend(normal_forms(name).map(|form| (form.to_lowercase(), id)));
            self.keys.dedup();
        }
        Ok(())
    }
}

/// Decodes one table, which may be absent.
pub(super) fn table<T>(
    data: &Data,
    name: &str,
    decode: impl FnOnce(&Data) -> Decoded<T>,
) -> Decoded<T> {
    decode(data.get(name).unwrap_or(&Data::Table(Vec::new())))
        .map_err(|problem| problem.within(name))
}

/// Checks that `word` can be a keyword or alias: one plain word, which `dialect` leaves free.
pub(super) fn reservable(word: &str, dialect: &Dialect) -> Decoded {
    let tree = dialect.parse(word);
    let only = tree.root().children().next().filter(|it| it.range().len() == word.len());
    match only.map(|it| it.kind()) {
        Some(Kind::Word) if !word.contains(querybox_syntax::lexical::is_escapable) => Ok(()),
        Some(Kind::Word)
            if word.chars().all(|c| c.is_alphanumeric() || matches!(c, '-' | '_'))
                && !word.starts_with('-') =>
        {
            Ok(())
        }
        _ if dialect.keyword(word).is_some() => {
            Err(Problem::new(format!("{} is already a keyword", quoted(word))))
        }
        _ => Err(Problem::new(format!(
            "{} must be one word, with no syntax characters",
            quoted(word)
        ))),
    }
}

fn names(words: &[String]) -> Vec<&str> {
    words.iter().map(String::as_str).collect()
}

fn strings(words: &[&str]) -> Vec<String> {
    words.iter().map(|&word| word.to_owned()).collect()
}

fn syntax(data: &Data) -> Decoded<Syntax> {
    let mut syntax = Syntax {
        and_first: false,
        lift_not: false,
        unknown_keys_are_errors: false,
        and: strings(&["AND", "&&"]),
        or: strings(&["OR", "||"]),
        not: strings(&["NOT"]),
    };
    data.fields(
        &["precedence", "lift-not", "and", "or", "not", "unknown-keys"],
        &mut |key, value| {
            match key {
                "precedence" => {
                    syntax.and_first = value.choice(&[("or-first", false), ("and-first", true)])?
                }
                "lift-not" => syntax.lift_not = value.flag()?,
                "and" => syntax.and = value.scalars()?,
                "or" => syntax.or = value.scalars()?,
                "not" => syntax.not = value.scalars()?,
                _ => {
                    syntax.unknown_keys_are_errors =
                        value.choice(&[("text", false), ("error", true)])?
                }
            }
            Ok(())
        },
    )?;
    if syntax.and_first && syntax.lift_not {
        return Err(
            Problem::new("this applies only with `precedence = \"or-first\"`").within("lift-not")
        );
    }
    // `!` and `-` always negate, so to list them says nothing new.
    syntax.not.retain(|word| word != "!" && word != "-");
    let mut taken = Vec::new();
    for (key, words) in [("and", &syntax.and), ("or", &syntax.or), ("not", &syntax.not)] {
        if words.is_empty() {
            return Err(Problem::new("give at least one word").within(key));
        }
        for word in words {
            reservable(word, &Dialect::new(&taken, &[], &[]))
                .map_err(|problem| problem.within(key))?;
            taken.push(word);
        }
    }
    Ok(syntax)
}

fn solr(data: &Data) -> Decoded<Solr> {
    let (stop_words, params) = Default::default();
    let mut solr =
        Solr { style: Style::Nested, dismax: false, stop_words, assumed_fields: 10, params };
    data.fields(
        &["style", "parser", "stop-words", "assumed-fields", "params"],
        &mut |key, value| {
            match key {
                "style" => solr.style = value.choice(Style::NAMED)?,
                "parser" => solr.dismax = value.choice(&[("edismax", false), ("dismax", true)])?,
                "stop-words" => {
                    solr.stop_words.extend(value.scalars()?.iter().map(|it| it.to_lowercase()))
                }
                "assumed-fields" => solr.assumed_fields = value.count(1..=10_000)?,
                _ => {
                    solr.params =
                        fields::params(value, &["q", "defType", "q.op", "json", "expandMacros"])?
                }
            }
            Ok(())
        },
    )?;
    Ok(solr)
}

fn limits(data: &Data) -> Decoded<Limits> {
    let mut limits =
        Limits { length: 1 << 20, depth: Dialect::DEFAULT_DEPTH, diagnostics: 100, clauses: 1024 };
    data.fields(&["length", "depth", "diagnostics", "clauses"], &mut |key, value| {
        match key {
            "length" => limits.length = value.count(1..=1 << 28)?,
            "depth" => limits.depth = value.count(1..=Dialect::MAX_DEPTH)?,
            "diagnostics" => limits.diagnostics = value.count(1..=10_000)?,
            _ => limits.clauses = value.count(1..=1 << 30)?,
        }
        Ok(())
    })?;
    Ok(limits)
}

fn queryset(data: &Data) -> Decoded<QuerysetFields> {
    let mut queryset = QuerysetFields {
        cmodel_field: "RELS_EXT_hasModel_uri_ms".to_owned(),
        relationship_field: "RELS_EXT_{name}_uri_ms".to_owned(),
        uri_prefix: "info:fedora/".to_owned(),
        relationships: strings(&["isMemberOf", "isMemberOfCollection"]),
        raw_fields: Vec::new(),
    };
    let known = ["cmodel-field", "relationship-field", "uri-prefix", "relationships", "raw-fields"];
    data.fields(&known, &mut |key, value| {
        match key {
            "cmodel-field" => queryset.cmodel_field = fields::solr_field(value.text()?)?,
            "relationship-field" => {
                let pattern = value.text()?;
                if !is_solr_field(&pattern.replace("{name}", "x").replace("{alias}", "x")) {
                    return Err(Problem::new(
                        "expected a Solr field's name, with `{name}` and `{alias}` to fill in",
                    ));
                }
                queryset.relationship_field = pattern.to_owned();
            }
            "uri-prefix" => queryset.uri_prefix = value.text()?.to_owned(),
            "relationships" => queryset.relationships = value.scalars()?,
            _ => queryset.raw_fields = value.scalars()?,
        }
        Ok(())
    })?;
    Ok(queryset)
}
