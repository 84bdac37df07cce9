//! What a request handler adds to every search.

use std::collections::BTreeMap;

use serde_json::Value;

use super::core::Core;
use crate::settings::listed_fields;
use querybox_audit::Error;

type Params = BTreeMap<String, Vec<String>>;

/// What is sent to learn which parameters a request can set. None of them changes a search for all.
const PROBE: [(&str, &str); 5] =
    [("defType", "lucene"), ("fq", "*:*"), ("q.alt", "(*:*)"), ("mm", "7<7"), ("qf", " ")];

pub(super) struct Handler {
    /// The parameters of a search that sets none.
    params: Params,
    /// Those of a search that sets the [`PROBE`].
    probed: Params,
    /// The cores that it spreads a search over.
    pub(super) shards: Vec<String>,
}

impl Handler {
    pub(super) fn fetch(core: &dyn Core) -> Result<Handler, Error> {
        let usual = [
            ("q", "*:*"),
            ("rows", "0"),
            ("echoParams", "all"),
            ("omitHeader", "false"),
            ("shards.info", "true"),
            ("json.nl", "flat"),
            ("facet", "false"),
        ];
        let answer = core.search(&with_sent(&usual, core))?;
        let shards =
            answer["shards.info"].as_object().into_iter().flat_map(|shards| shards.values());
        let shards = shards
            .filter_map(|shard| {
                Some(
                    shard["shardAddress"]
                        .as_str()?
                        .trim_end_matches('/')
                        .rsplit('/')
                        .next()?
                        .to_owned(),
                )
            })
            .collect();
        let params = params_in(&answer["responseHeader"]["params"]);
        if params.get("echoParams").is_none_or(|values| values != &["all"]) {
            return Handler::from_config(core, shards);
        }
        let probed = params_in(
            &core.search(&with_sent(&[&usual[..], &PROBE, &[("df", "*")]].concat(), core))?["responseHeader"]
                ["params"],
        );
        Ok(Handler { params, probed, shards })
    }

    /// For a handler whose invariants keep it from echoing its parameters.
    fn from_config(core: &dyn Core, shards: Vec<String>) -> Result<Handler, Error> {
        let answer = core.get(None, "config/requestHandler", &[("expandParams", "true")])?;
        let handlers = &answer["config"]["requestHandler"];
        let found = handlers.get(format!("/{}", core.handler())).or(handlers.get(core.handler()));
        let found = found.ok_or("Solr will not say what parameters the handler has")?;
        let applied = |request: &[(&str, &str)]| {
            let mut params = params_in(&found["defaults"]);
            params.extend(
                with_sent(request, core)
                    .into_iter()
                    .map(|(name, value)| (name.to_owned(), vec![value.to_owned()])),
            );
            params_in(&found["appends"])
                .into_iter()
                .for_each(|(name, values)| params.entry(name).or_default().extend(values));
            params.extend(params_in(&found["invariants"]));
            params
        };
        Ok(Handler { params: applied(&[]), probed: applied(&PROBE), shards })
    }

    /// A parameter's values, joined by spaces.
    pub(super) fn get(&self, name: &str) -> Option<String> {
        self.params.get(name).map(|values| values.join(" "))
    }

    pub(super) fn values(&self, name: &str) -> &[String] {
        self.params.get(name).map_or(&[], Vec::as_slice)
    }

    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        self.params.keys().map(String::as_str)
    }

    /// Whether a request cannot change `name`, which is one of the [`PROBE`].
    pub(super) fn is_invariant(&self, name: &str) -> bool {
        let was_taken = PROBE.iter().any(|(probed, value)| {
            *probed == name
                && self.probed.get(name).is_some_and(|values| values.iter().any(|own| own == value))
        });
        self.params.contains_key(name) && !was_taken
    }

    /// The filters that a request loses when it has one of its own.
    pub(super) fn default_filters(&self) -> Vec<&String> {
        self.values("fq")
            .iter()
            .filter(|filter| self.probed.get("fq").is_none_or(|kept| !kept.contains(filter)))
            .collect()
    }

    /// The `bq` values that read the text of `q`.
    pub(super) fn boosts_that_read_q(&self) -> impl Iterator<Item = &String> {
        let reads = |bq: &&String| {
            bq.contains("${q}")
                || bq.split("$q").skip(1).any(|rest| {
                    !rest.starts_with(|c: char| c.is_alphanumeric() || "_.".contains(c))
                })
        };
        self.values("bq").iter().filter(reads)
    }

    /// The Solr fields of a `qf` or `pf`, with each alias such as `f.who.qf` and each macro followed.
    pub(super) fn fields_of(&self, list: &str) -> Vec<String> {
        self.follow(list, 8)
    }

    fn follow(&self, list: &str, depth: usize) -> Vec<String> {
        let entry = |entry: &str| {
            let name = listed_fields(entry).next().unwrap_or_default();
            let target = querybox_data::reference(entry)
                .map_or_else(|| format!("f.{name}.qf"), |reference| reference[1..].to_owned());
            match (self.get(&target), depth.checked_sub(1)) {
                (Some(list), Some(depth)) => self.follow(&list, depth),
                _ => Vec::from_iter((!name.is_empty()).then(|| name.to_owned())),
            }
        };
        list.split_whitespace().flat_map(entry).collect()
    }

    /// How many Solr fields the parameter `name` lists.
    pub(super) fn width(&self, name: &str) -> usize {
        self.fields_of(&self.get(name).unwrap_or_default()).len()
    }

    /// The clauses that its `pf2`, `pf3` and `bq` add for each word.
    pub(super) fn clauses_per_word(&self) -> usize {
        let own_fields = |bq: &String| {
            let rest = bq.split_once("qf=").map(|(_, rest)| rest);
            let list = rest.and_then(|rest| {
                rest.strip_prefix(['\'', '"']).map_or_else(
                    || rest.split([' ', '}']).next(),
                    |quoted| quoted.split(['\'', '"']).next(),
                )
            });
            list.map_or_else(|| self.width("qf"), |list| self.fields_of(list).len())
        };
        self.width("pf2")
            + self.width("pf3")
            + self.boosts_that_read_q().map(own_fields).sum::<usize>()
    }

    /// The clauses that its `pf`, `bq` and `bf` add to a search.
    pub(super) fn clauses(&self) -> usize {
        let terms = |name| {
            self.values(name).iter().map(|value| value.split_whitespace().count()).sum::<usize>()
        };
        self.width("pf") + terms("bq") + terms("bf")
    }
}

/// `params`, and those of the application's that they do not set.
fn with_sent<'p>(params: &[(&'p str, &'p str)], core: &'p dyn Core) -> Vec<(&'p str, &'p str)> {
    let sent = core.sent_params().iter().map(|(name, value)| (name.as_str(), value.as_str()));
    let is_unset = |(name, _): &(&str, &str)| params.iter().all(|(own, _)| own != name);
    params.iter().copied().chain(sent.filter(is_unset)).collect()
}

fn params_in(object: &Value) -> Params {
    let text = |value: &Value| value.as_str().map_or_else(|| value.to_string(), str::to_owned);
    let values = |value: &Value| {
        value.as_array().map_or_else(|| vec![text(value)], |list| list.iter().map(text).collect())
    };
    object
        .as_object()
        .into_iter()
        .flatten()
        .map(|(name, value)| (name.clone(), values(value)))
        .collect()
}
