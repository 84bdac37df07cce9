//! Fields by script. Each of a field's `scripts` is a variant of it with no key, which the plan
//! chooses by the letters of a text.

use querybox_data::{Data, Decoded, Named, Problem};
use querybox_meaning::FieldType;

use super::file::FieldTable;
use super::{Config, Mapping, Searched, fields};
use crate::FieldId;

const CJK: [&str; 4] = ["Han", "Hiragana", "Katakana", "Hangul"];

impl Config {
    /// Whether any field has `scripts`.
    #[inline]
    pub fn has_scripts(&self) -> bool {
        self.first_variant < self.fields.len()
    }

    /// The variant of `field` for the first of its scripts that has a letter in `text`, or else `field`.
    #[inline]
    pub fn for_script(&self, field: FieldId, text: &str) -> FieldId {
        if self.has_scripts() { self.variant(field, text).unwrap_or(field) } else { field }
    }

    /// `field` and its variants.
    pub fn variants(&self, field: FieldId) -> impl Iterator<Item = FieldId> {
        self.searched[field.index()].scripts.iter().map(|(_, variant)| *variant).chain([field])
    }

    fn variant(&self, field: FieldId, text: &str) -> Option<FieldId> {
        let scripts = &self.searched[field.index()].scripts;
        let letters: String =
            scripts.first().and(Some(text))?.chars().filter(|c| c.is_alphabetic()).collect();
        let is_used = |name: &String| (self.platform.has_script)(&letters, name) == Some(true);
        scripts.iter().find(|(names, _)| names.iter().any(is_used)).map(|(_, variant)| *variant)
    }

    pub(super) fn add_scripts(
        &mut self,
        id: FieldId,
        has_own_mm: bool,
        tables: Named<FieldTable>,
    ) -> Decoded {
        for (name, table) in tables.0 {
            self.add_script(id, has_own_mm, &name, table)
                .map_err(|problem| problem.within(&name).within("scripts"))?;
        }
        Ok(())
    }

    /// With no `mm` of its own or of its field's, a variant has that of `[default]` for its script.
    fn add_script(
        &mut self,
        id: FieldId,
        has_own_mm: bool,
        name: &str,
        table: FieldTable,
    ) -> Decoded {
        let (names, base) = (self.unicode_names(name)?, &self.searched[id.index()]);
        if self.field(id).field_type != FieldType::Text {
            return Err(Problem::new("this applies only to a text field"));
        }
        if fields::check_default(&table).is_err()
            || table.label.is_some()
            || !table.scripts.0.is_empty()
        {
            return Err(Problem::new(
                "a script takes only qf, pf, mm, phrase-qf, near-qf, assumed-fields and params",
            ));
        }
        let of_default =
            self.searched[0].scripts.iter().find(|(own, _)| !has_own_mm && *own == names);
        let inherited = self.min_match(of_default.map_or(id, |(_, variant)| *variant));
        let min_match = fields::min_match(&table)?.unwrap_or_else(|| inherited.clone());
        let mut field = self.field(id).clone();
        field.mm = min_match.text().map(str::to_owned);
        let mapping = laid_over(fields::mapping(table), base.mapping.clone());
        let place = [&base.place[..], &["scripts", name].map(str::to_owned)].concat();
        let variant =
            Searched { min_match, mapping, place, parent: base.parent, scripts: Vec::new() };
        self.searched[id.index()].scripts.push((names, FieldId(self.fields.len() as u32)));
        self.fields.push(field);
        self.searched.push(variant);
        Ok(())
    }

    /// `old-italic` is Unicode's `Old_Italic`.
    fn unicode_names(&self, name: &str) -> Decoded<Vec<String>> {
        if name == "cjk" {
            return Ok(CJK.map(str::to_owned).into());
        }
        let mut unicode = String::new();
        for c in name.chars() {
            let starts_word = unicode.is_empty() || unicode.ends_with('_');
            unicode.push(if c == '-' {
                '_'
            } else if starts_word {
                c.to_ascii_uppercase()
            } else {
                c
            });
        }
        let is_name = unicode.bytes().all(|byte| byte.is_ascii_alphabetic() || byte == b'_');
        match is_name.then(|| (self.platform.has_script)("", &unicode)).flatten() {
            Some(_) => Ok(vec![unicode]),
            None => Err(Problem::new(
                "unknown script; expected `cjk`, or a name of Unicode's such as `cyrillic`",
            )),
        }
    }
}

/// A `qf` of the script's also takes the place of the lists that stand in for the field's `qf`.
fn laid_over(own: Mapping, mut base: Mapping) -> Mapping {
    if own.qf.is_some() {
        (base.field, base.phrase_qf, base.near_qf) = (None, None, None);
    }
    let params = match (base.params, own.params) {
        (Some(mut params), Some(Data::Table(entries))) => {
            entries.into_iter().for_each(|(name, value)| params.set(&[&name], value));
            Some(params)
        }
        (inherited, params) => params.or(inherited),
    };
    Mapping {
        field: base.field,
        qf: own.qf.or(base.qf),
        pf: own.pf.or(base.pf),
        phrase_qf: own.phrase_qf.or(base.phrase_qf),
        near_qf: own.near_qf.or(base.near_qf),
        assumed_fields: own.assumed_fields.or(base.assumed_fields),
        params,
    }
}
