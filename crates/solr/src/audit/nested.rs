//! Holds the nested fields against the paths at which the core has child documents.

use querybox_data::nearest;
use querybox_messages::Severity;

use super::{Audit, Error};

impl Audit<'_> {
    pub(super) fn nested(&mut self) -> Result<(), Error> {
        let config = self.config;
        let paths = if config.has_nested() { self.schema.nest_paths()? } else { return Ok(()) };
        for (id, _) in config.keyed_fields().filter(|(_, field)| field.nested.is_some()) {
            let (place, path) =
                (config.table_of(id) + ".nested", format!("/{}", config.path(id, "/")));
            if self.existing(Severity::Error, &place, "_nest_path_").is_none()
                || paths.contains(&path)
            {
                continue;
            }
            let fault = format!("no record has children at `{path}`, so this key finds nothing");
            match nearest(&path, paths.iter().map(String::as_str), 2) {
                Some(meant) => self.error(&place, format!("{fault}; did you mean `{meant}`?")),
                None => self.warn(&place, fault),
            }
        }
        Ok(())
    }
}
