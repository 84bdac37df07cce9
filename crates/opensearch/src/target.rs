//! Makes the body of a search, within the engine's limits on clauses and depth.

use querybox_data::{Data, Decoded};
use querybox_messages::{Code, Diagnostics, Severity, say};
use querybox_plan::budget::{self, COUNTING_BUDGETS};
use querybox_plan::{Rules, arena};
use querybox_query::Config;
use querybox_query::expr::Expr;

use crate::query::{Query, number, object};
use crate::settings::Settings;
use crate::writer::{Tally, Writer};

/// The default of `search.query.max_query_string_length`.
const LONGEST_TEXT: usize = 32_000;

/// This engine's part of a configuration, ready to lower readings with.
#[derive(Clone, Debug)]
pub struct Target {
    pub(crate) settings: Settings,
}

/// The body of a search, and whether the engine may refuse it for what the index holds.
#[derive(Clone, Debug)]
pub struct Lowered {
    /// `{"query": …}`
    pub body: Data,
    /// Whether [`Target::fallback`] has one to send in its place.
    pub has_fallback: bool,
}

/// A search that fits.
struct Written {
    query: Query,
    filters: Vec<Query>,
    tally: Tally,
}

impl Target {
    /// Decodes this engine's part of `data`. The outer error is a mistake in `[opensearch]`. The
    /// inner one is a setting that has no counterpart here, which matters only to this engine.
    pub fn new(data: &Data, config: &Config) -> Decoded<Decoded<Target>> {
        Ok(Settings::new(data, config)?.map(|settings| Target { settings }))
    }

    /// The body for `expr`, or `None` with an error in `diagnostics`.
    pub fn lower(
        &self,
        expr: &Expr<'_>,
        config: &Config,
        diagnostics: &mut Diagnostics,
    ) -> Option<Lowered> {
        let Written { query, filters, tally } = self.write(expr, config, false, diagnostics)?;
        Some(Lowered {
            body: Data::of_fixed([("query", filtered(query, filters))]),
            has_fallback: tally.is_risky,
        })
    }

    /// The body to send if the engine refuses the first. `diagnostics` gets what it gives up.
    pub fn fallback(
        &self,
        expr: &Expr<'_>,
        config: &Config,
        diagnostics: &mut Diagnostics,
    ) -> Option<Data> {
        let quiet = &mut Diagnostics::new(0);
        self.write(expr, config, false, quiet).filter(|written| written.tally.is_risky)?;
        if let Some(warning) = diagnostics.add(Code::Fallback, Severity::Warning, 0..0) {
            warning.said = say::fallback_positions();
        }
        let Written { query, filters, .. } = self.write(expr, config, true, quiet)?;
        Some(Data::of_fixed([("query", filtered(query, filters))]))
    }

    /// The body that counts `searches` by their names, under the filters of `origin`.
    ///
    /// A search that is refused or past the budget is left out. So is one that the engine may
    /// refuse, unless `includes_risky`.
    pub fn counting(
        &self,
        origin: &Expr<'_>,
        searches: &[(&str, &Expr<'_>)],
        config: &Config,
        includes_risky: bool,
    ) -> Data {
        let (mut counted, mut room) = (Vec::new(), COUNTING_BUDGETS * config.limits.clauses);
        for (name, expr) in searches {
            if let Some(Written { query, tally, .. }) =
                self.write(expr, config, false, &mut Diagnostics::new(0))
                && (includes_risky || !tally.is_risky)
                && let Some(left) = room.checked_sub(tally.cost)
            {
                // An aggregation for each, because the clauses of one are counted together.
                counted.push((*name, Data::of([("filter", query.into_data())])));
                room = left;
            }
        }
        let query = filtered(Query::everything(), self.writer(origin, config, false).1);
        Data::of([("size", number(0)), ("query", query), ("aggs", Data::of(counted))])
    }

    /// The count named `name` in the reply to [`Target::counting`], if it was counted.
    pub fn count_in(reply: &Data, name: &str) -> Option<u64> {
        let Data::Number(count) = reply.get("aggregations")?.get(name)?.get("doc_count")? else {
            return None;
        };
        u64::try_from(*count).ok()
    }

    fn write(
        &self,
        expr: &Expr<'_>,
        config: &Config,
        is_fallback: bool,
        diagnostics: &mut Diagnostics,
    ) -> Option<Written> {
        let ((mut writer, filters), limit) =
            (self.writer(expr, config, is_fallback), config.limits.clauses);
        let arena = &arena();
        let plan = writer.rules.plan(expr, arena, diagnostics);
        let Some(fitted) = plan.and_then(|plan| budget::fit(&plan, limit, &mut writer)) else {
            budget::refuse(limit, diagnostics);
            return None;
        };
        let (code, message) = if writer.tally.longest_text > LONGEST_TEXT {
            (Code::TooLong, say::too_long(LONGEST_TEXT))
        } else if fitted.output.depth() + usize::from(!filters.is_empty()) > self.settings.depth {
            (Code::TooDeep, say::too_deep_for_engine(self.settings.depth))
        } else {
            fitted.warn(diagnostics);
            return Some(Written { query: fitted.output, filters, tally: writer.tally });
        };
        diagnostics.refuse(code, 0..0)?.said = message;
        None
    }

    /// A writer that has written the filters in force for `expr`, and those filters.
    fn writer<'w>(
        &'w self,
        expr: &Expr<'_>,
        config: &'w Config,
        is_fallback: bool,
    ) -> (Writer<'w>, Vec<Query>) {
        let rules = Rules { config, stop_words: &self.settings.stop_words, unset_mm_is_all: true };
        let mut writer = Writer {
            settings: &self.settings,
            rules,
            is_fallback,
            base_cost: 0,
            tally: Tally::default(),
        };
        let filter = |index: usize| {
            let arena = &arena();
            let plan = rules.plan(&config.filters[index].expr, arena, &mut Diagnostics::new(0));
            plan.map_or_else(|| Query::any([]), |plan| writer.query(&plan))
        };
        let filters = config.filters_in_force(expr).into_iter().map(filter).collect();
        (Writer { base_cost: writer.tally.cost, ..writer }, filters)
    }
}

fn filtered(query: Query, filters: Vec<Query>) -> Data {
    if filters.is_empty() {
        return query.into_data();
    }
    let filters = Data::List(filters.into_iter().map(Query::into_data).collect());
    object("bool", [("must", query.into_data()), ("filter", filters)])
}

#[cfg(test)]
mod tests {
    use querybox_query::config::Platform;
    use querybox_query::{FieldId, Reading};

    use super::*;

    fn body(mm: &str, text: &str) -> serde_json::Value {
        let json = format!(
            r#"{{"default": {{"qf": "t", "mm": "{mm}"}}, "fields": {{"n": {{"type": "integer"}}}}}}"#
        );
        let (data, quiet) = (Data::from_json(&json).unwrap(), &mut Diagnostics::new(0));
        let platform = Platform::BARE;
        let config = Config::from_data(&data, platform).unwrap();
        let reading =
            Reading::of_query(text, &config.dialect.parse(text), FieldId::DEFAULT, &config, quiet);
        let lowered =
            Target::new(&data, &config).unwrap().unwrap().lower(&reading.expr, &config, quiet);
        serde_json::to_value(lowered.unwrap().body).unwrap()["query"].take()
    }

    #[test]
    fn a_list_never_needs_more_words_than_it_has() {
        let least = |text| body("3", text)["query_string"]["minimum_should_match"].take();
        assert_eq!([least("a b"), least("a b c d")], ["100%", "3"]);
    }

    #[test]
    fn values_of_one_field_share_a_query_and_text_is_escaped() {
        assert_eq!(body("100%", "n:(1 OR 2)"), serde_json::json!({"terms": {"n": ["1", "2"]}}));
        assert_eq!(body("100%", "a/b \\OR")["query_string"]["query"], r"+(a\/b) +(\OR)");
    }
}
