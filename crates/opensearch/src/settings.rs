//! This engine's part of the configuration file: `[opensearch]`, and where each field is.

use querybox_data::{Data, Decoded, Problem, is_plain_name, quoted};
use querybox_meaning::{Field, FieldType, words};

#[derive(Clone, Debug)]
pub(crate) struct Settings {
    pub(crate) stop_words: Vec<String>,
    pub(crate) clauses: usize,
    /// How deep `bool` queries may nest.
    pub(crate) depth: usize,
    /// How many words a wildcard beside another word may fit. Only OpenSearch takes this.
    pub(crate) expansions: Option<usize>,
    pub(crate) mappings: Vec<Mapping>,
}

/// Where a search field is in the index.
#[derive(Clone, Debug)]
pub(crate) struct Mapping {
    pub(crate) field: Field,
    /// The fields of the index, each perhaps with a weight. A field that is not text has one.
    pub(crate) qf: Vec<String>,
    pub(crate) pf: Vec<String>,
    pub(crate) phrase_qf: Vec<String>,
    pub(crate) near_qf: Vec<String>,
    pub(crate) tie: Option<String>,
    pub(crate) phrase_slop: Option<String>,
}

impl Settings {
    /// Checks the `[opensearch]` table alone, which is a mistake whichever engine is asked for.
    pub(crate) fn check_table(config: &Data) -> Decoded {
        Settings::from_data(config, &[]).map(drop)
    }

    pub(crate) fn from_data(config: &Data, fields: &[Field]) -> Decoded<Settings> {
        let mapping = |field: &Field| match &*field.key {
            "" => config.table("default", |it| Mapping::from_data(it, field)),
            key => config.table("fields", |it| it.table(key, |it| Mapping::from_data(it, field))),
        };
        let mappings = fields.iter().map(mapping).collect::<Decoded<_>>()?;
        let clauses =
            config.table("limits", |it| it.optional("clauses", |it| it.count(1..=1 << 30)))?;
        let shared_words = config.table("solr", |it| it.optional("stop-words", Data::scalars))?;
        config.table("opensearch", |own| {
            own.fields(&["stop-words", "depth", "expansions"], &mut |_, _| Ok(()))?;
            let stop_words = own.optional("stop-words", Data::scalars)?.or(shared_words);
            Ok(Settings {
                stop_words: words::stop_list(&stop_words.unwrap_or_default()),
                clauses: clauses.unwrap_or(1024),
                depth: own.optional("depth", |it| it.count(2..=300))?.unwrap_or(20),
                expansions: own.optional("expansions", |it| it.count(1..=1024))?,
                mappings,
            })
        })
    }

    /// The mapping of the search field `key`. A checked meaning names no other.
    pub(crate) fn mapping(&self, key: &str) -> &Mapping {
        self.mappings.iter().find(|it| it.field.key == key).unwrap_or(&self.mappings[0])
    }
}

impl Mapping {
    fn from_data(data: &Data, field: &Field) -> Decoded<Mapping> {
        let list = |key| data.optional(key, field_list).map(Option::unwrap_or_default);
        let name = data.optional("field", Data::text)?.unwrap_or(&field.key);
        let qf = Some(list("qf")?)
            .filter(|it| !it.is_empty())
            .or_else(|| is_plain_name(name).then(|| vec![name.to_owned()]));
        let unset = || {
            Problem::new("OpenSearch has no request handler to take this from, so list the fields")
                .within("qf")
        };
        if field.field_type == FieldType::Text {
            field.mm.iter().try_for_each(|mm| no_reference(mm).map_err(|it| it.within("mm")))?;
        }
        let (mut tie, mut phrase_slop) = (None, None);
        data.table("params", |params| {
            params.entries(&mut |name, value| {
                let slot = match name {
                    "tie" if value.scalar()?.parse::<f32>().is_ok_and(|it| (0.0..=1.0).contains(&it)) => &mut tie,
                    "ps" if value.scalar()?.parse::<u16>().is_ok() => &mut phrase_slop,
                    _ => return Err(Problem::new("OpenSearch has no counterpart of this; it takes only a number for `tie` and `ps`")),
                };
                value.scalar().map(|it| *slot = Some(it))
            })
        })?;
        let (pf, phrase_qf, near_qf) = (list("pf")?, list("phrase-qf")?, list("near-qf")?);
        Ok(Mapping {
            field: field.clone(),
            qf: qf.ok_or_else(unset)?,
            pf,
            phrase_qf,
            near_qf,
            tie,
            phrase_slop,
        })
    }

    /// How many words of a list must match, unless that is all of them.
    pub(crate) fn loose_mm(&self) -> Option<&str> {
        self.field.mm.as_deref().filter(|mm| *mm != "100%")
    }

    /// The fields of its words, or of its phrases.
    pub(crate) fn fields(&self, is_phrase: bool) -> &[String] {
        if is_phrase && !self.phrase_qf.is_empty() { &self.phrase_qf } else { &self.qf }
    }
}

/// An entry of a `qf` or `pf` without its weight and slop.
pub(crate) fn bare_name(entry: &str) -> &str {
    entry.split(['^', '~']).next().unwrap_or(entry)
}

fn field_list(data: &Data) -> Decoded<Vec<String>> {
    let text = data.scalars()?.join(" ");
    no_reference(&text).map(|()| text.split_whitespace().map(str::to_owned).collect())
}

fn no_reference(text: &str) -> Decoded {
    match text.trim().starts_with('$') {
        true => Err(Problem::new(format!(
            "{} is a parameter of a Solr handler, which OpenSearch lacks; write its value here",
            quoted(text)
        ))),
        false => Ok(()),
    }
}
