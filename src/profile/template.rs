//! A value built from other fields, such as `/objects/{filename|stem}_sm.jpg`.

use crate::base::text;
use serde::{Deserialize, Serialize};
use std::borrow::Cow;

/// The one name in a template that is not a field.
pub const BASEURL: &str = "baseurl";

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Template {
    pub source: String,
    parts: Vec<Part>,
}

#[derive(Clone, Debug, PartialEq)]
enum Part {
    Text(String),
    Field(String, Vec<Filter>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Filter {
    First,
    Stem,
    Lower,
    Slug,
    Underscores,
    Words(usize),
    DcmiType,
}

impl Filter {
    fn named(name: &str) -> Result<Self, String> {
        Ok(match name {
            "first" => Self::First,
            "stem" => Self::Stem,
            "lower" => Self::Lower,
            "slug" => Self::Slug,
            "underscores" => Self::Underscores,
            "dcmi-type" => Self::DcmiType,
            _ => match name.strip_prefix("words ").and_then(|count| count.parse().ok()) {
                Some(count) => Self::Words(count),
                None => {
                    return Err(format!(
                        "“{name}” is not a filter. Use first, stem, lower, slug, underscores, dcmi-type or words 5."
                    ));
                }
            },
        })
    }

    fn apply(self, text: &str) -> Cow<'_, str> {
        match self {
            Self::First => text.split([';', ',', ':']).next().unwrap_or(text).trim().into(),
            Self::Stem => {
                let name = text.rsplit('/').next().unwrap_or(text);
                name.rsplit_once('.').map_or(name, |(stem, _)| stem).into()
            }
            Self::Lower => text::lowered(text),
            Self::Slug => text::slug(text, "_").into(),
            Self::Underscores => deunicode::deunicode(text)
                .replace(['\'', '.'], "")
                .split_whitespace()
                .collect::<Vec<_>>()
                .join("_")
                .into(),
            Self::Words(count) => text.split_whitespace().take(count).collect::<Vec<_>>().join(" ").into(),
            Self::DcmiType => dcmi_types(text).join(";").into(),
        }
    }
}

/// The DCMI types that a media type implies, the broader first.
pub fn dcmi_types(media_type: &str) -> &'static [&'static str] {
    match media_type.split_once('/') {
        Some(("image", _)) => &["Image", "StillImage"],
        Some(("video", _)) => &["Image", "MovingImage"],
        Some(("audio", _)) => &["Sound"],
        Some(("text", "csv")) => &["Dataset"],
        Some(("text", _) | ("application", "pdf")) => &["Text"],
        _ => &[],
    }
}

impl Template {
    pub fn inputs(&self) -> impl Iterator<Item = &str> {
        self.parts.iter().filter_map(|part| match part {
            Part::Field(name, _) if name != BASEURL => Some(name.as_str()),
            _ => None,
        })
    }

    /// Nothing until every field that it names has a value.
    pub fn fill<'a>(&self, value_of: impl Fn(&str) -> &'a str) -> Option<String> {
        let mut filled = String::with_capacity(96);
        for part in &self.parts {
            match part {
                Part::Text(text) => filled.push_str(text),
                Part::Field(name, filters) => {
                    let mut value = Cow::from(text::trimmed(value_of(name)));
                    if value.is_empty() && name != BASEURL {
                        return None;
                    }
                    for filter in filters {
                        value = match value {
                            Cow::Borrowed(text) => filter.apply(text),
                            Cow::Owned(text) => filter.apply(&text).into_owned().into(),
                        };
                    }
                    filled.push_str(&value);
                }
            }
        }
        Some(filled)
    }

    /// Whether a value in the inputs' own case is as good as the one this gives.
    pub fn lowers_case(&self) -> bool {
        self.parts.iter().any(|part| matches!(part, Part::Field(_, filters) if filters.contains(&Filter::Lower)))
    }
}

impl TryFrom<String> for Template {
    type Error = String;

    fn try_from(source: String) -> Result<Self, String> {
        let (mut parts, mut rest) = (Vec::new(), source.as_str());
        while let Some((text, after)) = rest.split_once('{') {
            let (inside, after) = after.split_once('}').ok_or("A { in this template is never closed by a }.")?;
            let mut words = inside.split('|').map(str::trim);
            let name = words.next().unwrap_or("").to_owned();
            parts.extend([
                Part::Text(text.to_owned()),
                Part::Field(name, words.map(Filter::named).collect::<Result<_, _>>()?),
            ]);
            rest = after;
        }
        parts.push(Part::Text(rest.to_owned()));
        Ok(Self { parts, source })
    }
}

impl From<Template> for String {
    fn from(template: Template) -> Self {
        template.source
    }
}
