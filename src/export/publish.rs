//! A profile for other readers: a page for the site, DCTAP, a blank entry form, the site's field settings.

use crate::base::failure::Result;
use crate::base::text;
use crate::collection::Collection;
use crate::profile::{Field, Profile, Site, dctap, describe, dublin_core};
use crate::rules::{Schema, Spec, Surroundings};
use crate::sheet::{Sheet, write_line};
use crate::vocab::Library;
use std::sync::Arc;

/// A longer list is a published standard, and is named rather than written out.
const MOST_TERMS_SHOWN: usize = 400;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    Toml,
    Dctap,
    Markdown,
    /// A blank entry form
    Csv,
    /// A blank entry form as a workbook
    Xlsx,
    /// CollectionBuilder's config-metadata.csv
    ConfigMetadata,
}

/// The file, and what its format could not hold.
pub fn publish(profile: &Profile, format: Format, library: Library) -> Result<(Vec<u8>, Vec<String>)> {
    let library = Arc::new(library);
    let blank = Sheet::from_rows([profile.fields.iter().map(|field| &field.name).collect::<Vec<_>>()]);
    let bytes = match format {
        Format::Toml => profile.source.clone().into_bytes(),
        Format::Dctap => return Ok(dctap::write(profile, |field| written_terms(&Spec::new(field, &library)))),
        Format::Markdown => markdown(profile, &library).into_bytes(),
        Format::Csv => blank.to_bytes().expect("UTF-8 holds every letter"),
        Format::Xlsx => {
            let (profile, collection) = (Arc::new(profile.clone()), Arc::new(Collection::nowhere(None)));
            let around = Surroundings {
                printed: Default::default(),
                profile,
                collection,
                library,
                check_files: false,
                tab_separated: false,
                from_workbook: false,
            };
            super::xlsx::workbook(&blank, &Schema::new(&blank, around), &[])?
        }
        Format::ConfigMetadata => field_settings(profile),
    };
    Ok((bytes, Vec::new()))
}

fn written_terms(spec: &Spec) -> Vec<String> {
    // Addresses have several accepted forms, and a free second value makes a list no picklist.
    let terms: Vec<String> = spec.lists().flat_map(|list| &list.terms).map(|term| term.text.clone()).collect();
    let is_whole = spec.is_closed()
        && spec.rest.is_none()
        && terms.len() <= MOST_TERMS_SHOWN
        && !terms.iter().any(|term| term.starts_with("http"));
    if is_whole { terms.into_iter().chain(spec.field.accept.iter().cloned()).collect() } else { Vec::new() }
}

/// Text that neither Markdown, HTML nor Jekyll's Liquid will act on.
fn inert(text: &str) -> String {
    let is_plain = |letter: char| !"\\`*_[]<>{}&|~$#".contains(letter);
    let words = text.split_whitespace().collect::<Vec<_>>().join(" ");
    let letters = words.chars().filter(|letter| !letter.is_control()).enumerate();
    letters
        .map(|(at, letter)| {
            if is_plain(letter) && (at > 0 || !"-+=".contains(letter)) {
                letter.to_string()
            } else {
                format!("&#{};", letter as u32)
            }
        })
        .collect()
}

fn markdown(profile: &Profile, library: &Arc<Library>) -> String {
    let kind = if profile.title().to_lowercase().contains("profile") { "" } else { ": metadata profile" };
    let title = serde_json::Value::from(format!("{}{kind}", profile.title().replace(['<', '>', '{', '}'], "")));
    let mut page = format!(
        "---\ntitle: {title}\nlayout: page\npermalink: /metadata-profile.html\n---\n\n## {}\n\n",
        inert(profile.title())
    );
    if !profile.description.is_empty() {
        page += &format!("About this profile: {}\n\n", inert(&profile.description));
    }
    page += "Placard wrote this page from the rules that it checks. To change the page, change the profile and publish it again.\n";
    for field in &profile.fields {
        page += &format!("\n### {}\n\n", inert(field.label()));
        let spec = Spec::new(field, library);
        let mut line = |key: &str, value: &str| {
            page.extend((!value.is_empty()).then(|| format!("- **{key}:** {}\n", inert(value))))
        };
        line("Column name", &field.name);
        line("Obligation", field.obligation.label());
        line("Number of values", &text::capitalise(&field.count_in_words()));
        line("Separator", if field.repeats() { field.separator() } else { "" });
        line("Guidance", &field.guidance);
        let rules: Vec<String> = describe::rules(field)
            .into_iter()
            .chain(field.when.iter().map(|case| describe::case(field, case)))
            .collect();
        line("Rules", &rules.join(". "));
        let terms = written_terms(&spec);
        let titles: Vec<String> =
            spec.vocabularies().iter().filter(|_| terms.is_empty()).map(|vocabulary| vocabulary.title()).collect();
        line("Vocabulary", &text::capitalise(&text::listed(&titles, "or")));
        line("Default", &field.default);
        line("MODS mapping", field.mappings.mods.as_deref().unwrap_or(""));
        line("Dublin Core mapping", field.mappings.dc.as_deref().unwrap_or("none"));
        for (key, items) in
            [("Examples", &field.examples), ("Terms", &terms)].into_iter().filter(|(_, items)| !items.is_empty())
        {
            page += &format!("- **{key}:**\n");
            page.extend(items.iter().map(|item| format!("  - {}\n", inert(item))));
        }
    }
    page
}

fn field_settings(profile: &Profile) -> Vec<u8> {
    let width = if profile.site == Some(Site::Gh) { 4 } else { 6 };
    let mut csv = Vec::new();
    write_line(
        &["field", "display_name", "browse_link", "external_link", "dc_map", "schema_map"][..width],
        b',',
        &mut csv,
    );
    let is_shown = |field: &&Field| {
        !matches!(field.name.as_str(), "objectid" | "parentid" | "display_template" | "youtubeid" | "vimeoid")
            && field.file.is_none_or(|kind| kind == crate::profile::FileKind::SitePath)
    };
    for field in profile.fields.iter().filter(is_shown) {
        let flag = |on: bool| if on { "true" } else { "" };
        let is_address = field.syntax == crate::profile::Syntax::Url || field.file.is_some();
        let term = field.mappings.dc.as_deref().and_then(dublin_core::term);
        // The site also writes these names into its oai_dc file, which allows only the fifteen elements.
        let mapping =
            term.and_then(dublin_core::element).map(|element| format!("DCTERMS.{element}")).unwrap_or_default();
        // The site prints a display name without escaping it.
        let label = field.label().replace('<', "&lt;");
        write_line(
            &[&field.name, &label, flag(term == Some("subject")), flag(is_address), &mapping, ""][..width],
            b',',
            &mut csv,
        );
    }
    csv
}
