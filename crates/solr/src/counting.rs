//! One request that counts the hits of several searches, each as a query facet.

use querybox_data::Data;
use querybox_messages::Diagnostics;
use querybox_plan::budget::COUNTING_BUDGETS;

use crate::lower::Logic;
use crate::style::handler::Plain;
use crate::style::{Rendering, lucene};
use crate::target::Form;
use crate::{Search, SolrRequest, Target, escape};

impl Target {
    /// The request that counts `searches` by their names, under the filters of `origin`.
    ///
    /// A search that is refused or past the budget is left out. So is one that Solr may refuse, unless `includes_risky`.
    pub fn counting(
        &self,
        origin: Search<'_>,
        searches: &[(&str, Search<'_>)],
        includes_risky: bool,
    ) -> SolrRequest {
        let (mut facets, mut all_logic, mut room) =
            (Vec::new(), Vec::new(), COUNTING_BUDGETS * self.index.settings.clauses);
        for (name, search) in searches {
            let (query, cost) = match self.form(*search, &mut Diagnostics::new(0)) {
                Some(Form::Plain(plain)) => (plain_query(&plain), plain.cost()),
                Some(Form::Logic(logic)) if includes_risky || !logic.risks.any() => {
                    let rendering =
                        Rendering { is_lean: true, ..self.rendering(&logic, search.style) };
                    let counted = (lucene::filter(&logic.clause, rendering), logic.cost);
                    all_logic.push(logic);
                    counted
                }
                _ => continue,
            };
            if let Some(left) = room.checked_sub(cost) {
                facets
                    .push((*name, Data::of([("type", "query".into()), ("q", Data::Text(query))])));
                room = left;
            }
        }
        let mut request = self.request_for(&Logic::everything(), origin);
        if self.leans_on_operator(&mut all_logic.iter(), origin) {
            request.add("q.op", "OR");
        }
        request.add("rows", "0");
        ["facet", "spellcheck", "hl", "group"]
            .into_iter()
            .for_each(|component| request.add(component, "false"));
        request.add_facets(Data::of(facets));
        self.add_configured(&mut request);
        request
    }

    /// The count named `name` in Solr's reply to [`Target::counting`], if it was counted.
    pub fn count_in(reply: &Data, name: &str) -> Option<u64> {
        let count = |facet: &Data| {
            if let Data::Number(count) = facet.get("count")? {
                u64::try_from(*count).ok()
            } else {
                None
            }
        };
        let facets = reply.get("facets")?;
        // Where the filters leave no record, Solr gives no facet.
        facets.get(name).map_or_else(|| count(facets).filter(|&all| all == 0), count)
    }
}

/// The handler's own search, with none of the parameters that only rank.
fn plain_query(plain: &Plain<'_>) -> String {
    let ranking = ["pf", "pf2", "pf3", "bq", "bf", "boost"];
    let mut params = plain.params();
    params.retain(|(name, _)| !ranking.contains(name));
    params.extend(ranking.map(|name| (name, "")));
    let mut query = escape::opening(plain.extended, &params) + "}";
    escape::within_quotes(&plain.text, &mut query);
    query + "\""
}
