//! Reads the queries that a configuration holds: its filters and its aliases.

use querybox_data::{Decoded, Problem, unknown};
use querybox_messages::{Catalogue, Code, Diagnostics, Severity};

use super::file::AliasTable;
use super::keywords::reservable;
use super::{Alias, Config, Filter};
use crate::expr::Expr;
use crate::{FieldId, Reading};

/// How many aliases may lie between a query and the terms that it stands for.
const LONGEST_CHAIN: usize = 8;

/// Reserves the words of the `[aliases]` table.
pub(super) fn name_aliases(config: &mut Config, aliases: &[(String, AliasTable)]) -> Decoded {
    for (name, table) in aliases {
        reservable(name, &config.dialect).map_err(|problem| of_alias(name, problem))?;
        config.dialect = config.dialect.clone().with_aliases(&[name]);
        let label = table.label.clone().unwrap_or_else(|| name.clone());
        config.aliases.push(Alias { name: name.clone(), label, ..Alias::default() });
    }
    Ok(())
}

/// Reads the queries of `[filters]` and `[aliases]`, once the fields and the aliases have their names.
pub(super) fn read_all(
    config: &mut Config,
    filters: &[(String, String)],
    aliases: &[(String, AliasTable)],
) -> Decoded {
    for (name, query) in filters {
        let expr = read(config, query).map_err(|problem| problem.within(name).within("filters"))?;
        config.filters.push(Filter { name: name.clone(), expr });
    }
    for (index, (name, table)) in aliases.iter().enumerate() {
        define(config, index, table).map_err(|problem| of_alias(name, problem))?;
    }
    aliases.iter().enumerate().try_for_each(|(index, (name, _))| {
        follow(config, &Expr::Alias(index), &mut Vec::new())
            .map_err(|problem| of_alias(name, problem.within("query")))
    })
}

fn of_alias(name: &str, problem: Problem) -> Problem {
    problem.within(name).within("aliases")
}

fn define(config: &mut Config, index: usize, table: &AliasTable) -> Decoded {
    if table.query.is_none() && table.lifts.is_empty() {
        return Err(Problem::new("an alias needs `query` or `lifts`"));
    }
    let filters: Vec<&str> = config.filters.iter().map(|filter| filter.name.as_str()).collect();
    let lifted = |name: &String| {
        filters
            .iter()
            .position(|filter| filter == name)
            .ok_or_else(|| unknown("filter", name, &filters).within("lifts"))
    };
    let lifts = table.lifts.iter().map(lifted).collect::<Decoded<_>>()?;
    let expr = table.query.as_ref().map(|query| read(config, query)).transpose();
    config.aliases[index].expr = expr.map_err(|problem| problem.within("query"))?;
    config.aliases[index].lifts = lifts;
    Ok(())
}

/// Reads a stored query. An unknown key is an error here: as text, it would filter wrongly.
fn read(config: &Config, text: &str) -> Decoded<Expr<'static>> {
    let mut strict = config.clone();
    strict.syntax.unknown_keys_are_errors = true;
    let mut diagnostics = Diagnostics::new(config.limits.diagnostics.max(2));
    let reading = Reading::of_query(
        text,
        &config.dialect.parse(text),
        FieldId::DEFAULT,
        &strict,
        &mut diagnostics,
    );
    match diagnostics
        .finish(Catalogue::english())
        .into_iter()
        .find(|diagnostic| diagnostic.severity == Severity::Error)
    {
        Some(error) if matches!(error.code, Code::UnknownKey | Code::KeyOutsideGroup) => {
            Err(unknown("field", &text[error.range], &config.all_keys().collect::<Vec<_>>()))
        }
        Some(error) => Err(Problem::new(error.message)),
        None => Ok(reading.expr.to_static()),
    }
}

/// Follows the aliases in `expr`, which `chain` has led to.
fn follow(config: &Config, expr: &Expr<'_>, chain: &mut Vec<usize>) -> Decoded {
    let Expr::Alias(index) = *expr else {
        return expr.children().iter().try_for_each(|child| follow(config, child, chain));
    };
    let circular = chain.contains(&index);
    chain.push(index);
    if circular || chain.len() > LONGEST_CHAIN {
        let names: Vec<&str> =
            chain.iter().map(|&index| config.aliases[index].name.as_str()).collect();
        let fault = if circular { "in a circle" } else { "in too long a chain" };
        return Err(Problem::new(format!(
            "aliases refer to each other {fault}: {}",
            names.join(" → ")
        )));
    }
    config.aliases[index].expr.iter().try_for_each(|expr| follow(config, expr, chain))?;
    chain.pop();
    Ok(())
}
