//! Which field a column's header stands for.

use super::Profile;
use crate::base::text::{regex, squash};

/// Headers match whatever their case, spaces and punctuation.
pub fn key(header: &str) -> String {
    Some(squash(header)).filter(|key| !key.is_empty()).unwrap_or_else(|| header.trim().to_owned())
}

impl Profile {
    pub fn field_for(&self, header: &str) -> Option<usize> {
        let named = |name: &str| {
            let wanted = key(name);
            let by_name = self.fields.iter().position(|field| key(&field.name) == wanted);
            by_name
                .or_else(|| self.fields.iter().position(|field| field.aliases.iter().any(|alias| key(alias) == wanted)))
        };
        // A site reads columns by name, so under one a label or a prefixed name is another column.
        named(header).or_else(|| {
            let labelled =
                self.fields.iter().position(|field| !field.label.is_empty() && key(&field.label) == key(header));
            let parts = regex!(r"^(?i:dc|dcterms)[.:](\w+)(?:\.(\w+))?(?:\[.*\])?$").captures(header.trim());
            let prefixed = || {
                let parts = parts?;
                let qualified = parts.get(2).and_then(|qualifier| {
                    named(&format!("{}.{}", &parts[1], qualifier.as_str())).or_else(|| named(qualifier.as_str()))
                });
                qualified.or_else(|| named(&parts[1]))
            };
            labelled.or_else(prefixed).filter(|_| self.site.is_none())
        })
    }
}
