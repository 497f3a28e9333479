//! The template language, on its own.

mod faults;
mod golden;
mod habits;
mod json;

use placard::liquid::{Error, Host, Include, Limits, Map, Template, Value, render};
use std::sync::Arc;

/// Variables, and the files that can be included.
#[derive(Default)]
pub struct Site {
    pub variables: Map,
    pub files: Vec<(&'static str, &'static str)>,
    pub limits: Limits,
}

impl Site {
    pub fn with_files(files: &[(&'static str, &'static str)]) -> Self {
        Self { files: files.into(), ..Self::default() }
    }

    pub fn render(&self, source: &str) -> Result<String, Error> {
        render(&Template::parse("page", source, &["shout"])?, self, self.limits)
    }
}

impl Host for Site {
    fn variable(&self, name: &str) -> Option<Value> {
        self.variables.get(name).cloned()
    }

    fn include(&self, name: &str, is_relative: bool) -> Include {
        let name = if is_relative { format!("./{name}") } else { name.to_owned() };
        match self.files.iter().find(|(other, _)| *other == name) {
            Some((_, source)) => {
                Template::parse(&name, source, &[]).map(Arc::new).map_or_else(Include::Faulty, Include::Found)
            }
            None => Include::Refused(format!("There is no {name}.")),
        }
    }

    fn filter(&self, name: &str, input: &Value, _: &[Value]) -> Option<Result<Value, String>> {
        (name == "shout").then(|| Ok(input.text().to_uppercase().into()))
    }

    fn tag(&self, _: &str, markup: &str) -> Result<String, String> {
        Ok(markup.to_uppercase())
    }
}
