//! Reads the queries that a configuration holds: its filters and its aliases.

use querybox_data::{Data, Decoded, Problem, unknown};
use querybox_messages::{Catalogue, Code, Diagnostics, Severity};

use super::keywords::reservable;
use super::{Alias, Config, FieldId, Filter};
use crate::Reading;
use crate::expr::Expr;

/// How many aliases may lie between a query and the terms that it stands for.
const LONGEST_CHAIN: usize = 8;

/// Adds the `[filters]` and `[aliases]` tables to a configuration that has its fields.
pub(super) fn add(config: &mut Config, data: &Data) -> Decoded {
    data.table("aliases", |aliases| {
        aliases.entries(&mut |name, _| {
            reservable(name, &config.dialect)?;
            config.dialect = config.dialect.clone().with_aliases(&[name]);
            config.aliases.push(Alias {
                name: name.to_owned(),
                label: name.to_owned(),
                ..Alias::default()
            });
            Ok(())
        })
    })?;
    data.table("filters", |filters| {
        filters.entries(&mut |name, query| {
            let expr = read(config, query.text()?)?;
            config.filters.push(Filter { name: name.to_owned(), expr });
            Ok(())
        })
    })?;
    let mut indexes = 0..;
    data.table("aliases", |aliases| {
        aliases.entries(&mut |_, alias| define(config, indexes.next().unwrap_or(0), alias))
    })?;
    config.aliases.iter().enumerate().try_for_each(|(index, alias)| {
        let checked = follow(config, &Expr::Alias(index), &mut Vec::new());
        checked.map_err(|problem| problem.within("query").within(&alias.name).within("aliases"))
    })
}

fn define(config: &mut Config, index: usize, data: &Data) -> Decoded {
    let mut alias = config.aliases[index].clone();
    let filters: Vec<&str> = config.filters.iter().map(|filter| filter.name.as_str()).collect();
    data.fields(&["label", "query", "lifts"], &mut |key, value| {
        match key {
            "label" => alias.label = value.text()?.to_owned(),
            "query" => alias.expr = Some(read(config, value.text()?)?),
            _ => value.items(&mut |name| {
                let name = name.text()?;
                let filter = filters.iter().position(|it| *it == name);
                alias.lifts.push(filter.ok_or_else(|| unknown("filter", name, &filters))?);
                Ok(())
            })?,
        }
        Ok(())
    })?;
    if alias.expr.is_none() && alias.lifts.is_empty() {
        return Err(Problem::new("an alias needs `query` or `lifts`"));
    }
    config.aliases[index] = alias;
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
        .find(|it| it.severity == Severity::Error)
    {
        Some(error) if error.code == Code::UnknownKey => {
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
