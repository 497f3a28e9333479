//! `profile list`, `show`, `import`, `infer` and `export`.

use super::arguments::{Listing, ProfileCommand};
use super::{print, tell};
use crate::base::failure::{Result, fail};
use crate::base::home::Home;
use crate::base::text::{count, excerpt};
use crate::base::{disk, paths};
use crate::collection::{Collection, config, media_type};
use crate::document::read_sheet;
use crate::editor::features::profiles::choosing::import_profile;
use crate::editor::storage::write_profile;
use crate::export::publish;
use crate::media::Decoder;
use crate::profile::{self, Draft, Profile, builtin};
use crate::sheet::{ReadOptions, Sheet, workbook};
use crate::vocab::Library;
use serde_json::json;
use std::path::Path;

pub fn run(command: ProfileCommand, home: &Home) -> Result<()> {
    match command {
        ProfileCommand::List => print(|out| {
            builtin::outlines()
                .iter()
                .try_for_each(|outline| writeln!(out, "{:<24}{}", outline.name, outline.description))
        }),
        ProfileCommand::Show { profile, format } => show(&Profile::find(&profile)?, format),
        ProfileCommand::Import { file, out } => {
            let draft = import_profile(&file, &Decoder::this_program(), &|| false)?;
            deliver(&draft, out.as_deref(), &file)
        }
        ProfileCommand::Infer { target, out } => {
            let (opened, path, _) = target.read()?;
            let settings = config::page_settings(&Collection::around(&path, None).root, "config-metadata.csv");
            let name = path.file_stem().unwrap_or_default().to_string_lossy();
            deliver(&profile::infer::infer(&opened.sheet, &name, settings.as_ref()), out.as_deref(), &path)
        }
        ProfileCommand::Export { profile, to, out } => {
            let folder = Some(Path::new(&profile)).filter(|path| path.is_file()).map(paths::parent);
            let (bytes, unsaid) = publish::publish(&Profile::find(&profile)?, to, Library::new(home, folder))?;
            unsaid.iter().for_each(|remark| tell(remark));
            write(&bytes, out.as_deref(), Path::new(&profile))
        }
    }
}

fn write(bytes: &[u8], out: Option<&Path>, source: &Path) -> Result<()> {
    let Some(path) = out else { return print(|out| out.write_all(bytes)) };
    if disk::same_file(path, source) {
        fail!("{} is the file being read, so it was not overwritten.", path.display());
    }
    if path.is_file() && (media_type::is_media(&paths::file_name(path)) || holds_records(path)) {
        fail!("{} holds records or an object, so it was not overwritten. Choose another name.", path.display());
    }
    disk::clear_leftovers_beside(path);
    if paths::extension(path) != "toml" {
        return disk::write(path, bytes);
    }
    if let Some(copy) = write_profile(path, bytes, None, true)? {
        tell(&format!("The profile that was there is kept as {}.", copy.display()));
    }
    Ok(())
}

fn holds_records(path: &Path) -> bool {
    let is_table = workbook::is_workbook(path) || matches!(&*paths::extension(path), "csv" | "tsv");
    let has_records = |sheet: &Sheet| !profile::dctap::is_dctap(sheet) && sheet.records().next().is_some();
    is_table && read_sheet(path, &ReadOptions::default()).is_ok_and(|opened| has_records(&opened.sheet))
}

fn deliver(draft: &Draft, out: Option<&Path>, source: &Path) -> Result<()> {
    write(draft.text().as_bytes(), out, source)?;
    draft.remarks.iter().for_each(|remark| tell(&excerpt(remark, 400)));
    if let Some(doubt) = &draft.doubt {
        fail!("{doubt} The draft was written, but compare each field with the document before you use it.");
    }
    tell(&format!("Drafted {}. Review the draft before you use it.", count(draft.profile.fields.len(), "field")));
    Ok(())
}

fn show(profile: &Profile, format: Listing) -> Result<()> {
    if format == Listing::Text {
        return print(|out| {
            writeln!(out, "{} ({})", profile.title(), profile.name)?;
            profile.fields.iter().try_for_each(|field| {
                writeln!(
                    out,
                    "{:<28}{:<14}{}",
                    field.name,
                    field.obligation.word(),
                    format!("{:<22}{}", field.count_in_words(), field.vocabulary.join(", ")).trim_end()
                )
            })
        });
    }
    let describe = |field: &profile::Field| {
        json!({
            "name": field.name, "label": field.label(), "obligation": field.obligation, "max": field.max.0,
            "separator": field.repeats().then(|| field.separator()), "syntax": field.syntax, "vocabulary": field.vocabulary,
            "terms": field.terms, "guidance": field.guidance, "examples": field.examples, "default": field.default,
            "template": field.template, "mappings": field.mappings,
        })
    };
    let fields: Vec<_> = profile.fields.iter().map(describe).collect();
    let shown = json!({"version": profile.version, "name": profile.name, "title": profile.title(), "site": profile.site, "fields": fields});
    print(|out| writeln!(out, "{shown:#}"))
}
