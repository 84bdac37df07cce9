//! Reads a queryset's relationships as the fields that hold them.

use querybox_data::{Data, Decoded, Problem, is_plain_name, quoted};
use querybox_query::expr::Expr;

use super::{Reader, exact};
use crate::is_index;

impl Reader<'_> {
    /// What has `uri` in one of `fields`, or with none in that of any configured relationship.
    pub(super) fn related(&mut self, uri: &str, mut fields: Vec<String>) -> Decoded<Expr<'static>> {
        if fields.is_empty() {
            for name in &self.settings.relationships {
                self.relationships(&name.as_str().into(), "", 0, &mut fields)?;
            }
        }
        if fields.is_empty() {
            return Err(Problem::new("name one, for none is configured"));
        }
        self.spend(fields.len().saturating_mul(uri.len()))?;
        let alternatives = fields.into_iter().map(|field| exact(field, uri.to_owned()));
        Ok(Expr::join(Expr::Or, alternatives.collect()))
    }

    /// Adds the field of each relationship: a name, or a namespace with a list of them.
    pub(super) fn relationships(
        &mut self,
        data: &Data,
        alias: &str,
        depth: usize,
        fields: &mut Vec<String>,
    ) -> Decoded {
        match data {
            _ if depth > 4 => Err(Problem::new("relationships nest too deep")),
            Data::List(_) => {
                data.items(&mut |item| self.relationships(item, alias, depth + 1, fields))
            }
            Data::Table(entries) if entries.iter().all(|(key, _)| is_index(key)) => {
                data.entries(&mut |_, item| self.relationships(item, alias, depth + 1, fields))
            }
            Data::Table(_) => {
                let alias = data
                    .get("alias")
                    .map_or(Ok(alias), Data::text)
                    .map_err(|problem| problem.within("alias"))?;
                let before = fields.len();
                data.fields(&["alias", "url", "relationships"], &mut |key, value| match key {
                    "relationships" => self.relationships(value, alias, depth + 1, fields),
                    _ => value.text().map(drop),
                })?;
                if fields.len() == before {
                    Err(Problem::new("this namespace names no relationship"))
                } else {
                    Ok(())
                }
            }
            name => {
                let name = name.text()?;
                let (alias, name) = name.split_once(':').unwrap_or((alias, name));
                let pattern = &self.settings.relationship_field;
                let field = self.settings.field_of(alias, name);
                self.spend(field.len())?;
                if pattern.contains("{alias}") && !is_plain_name(alias) {
                    return Err(Problem::new(
                        "this relationship needs a plain `alias` for its namespace",
                    ));
                }
                if !is_plain_name(name) || !is_plain_name(&field) {
                    return Err(Problem::new(format!(
                        "{} is not a relationship's name",
                        quoted(name)
                    )));
                }
                fields.push(field);
                Ok(())
            }
        }
    }
}
