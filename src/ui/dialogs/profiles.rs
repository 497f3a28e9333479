//! Switching, importing, inferring and publishing profiles.

use super::chooser;
use super::picker::Wanted;
use crate::collection::config;
use crate::disk;
use crate::document::{Document, Options};
use crate::export::publish::{self, Format};
use crate::profile::{self, Draft, builtin};
use crate::ui::profile_editor::ProfileEditor;
use crate::ui::{App, settings};
use crate::vocab::Library;

enum Source {
    Named(Option<String>),
    File,
}

impl App {
    pub(in crate::ui) fn ask_profile(&mut self) {
        let Some(document) = self.document() else { return };
        let has_own =
            document.schema().collection().folder().is_some_and(|root| root.join(profile::FILE_NAME).is_file());
        let in_use =
            |name: Option<&str>| if document.options().profile.as_deref() == name { "in use" } else { "" }.to_owned();
        let named =
            |title: &str, name: Option<&str>| (title.to_owned(), in_use(name), Source::Named(name.map(str::to_owned)));
        let automatic =
            named(if has_own { "The collection's own (placard.toml)" } else { "Whichever fits the columns" }, None);
        let built_in = builtin::outlines().iter().map(|outline| named(&outline.title, Some(outline.name)));
        let rest = [
            named("Structure checks only", Some(builtin::STRUCTURE)),
            ("From a file…".to_owned(), String::new(), Source::File),
        ];
        let items = [automatic].into_iter().chain(built_in).chain(rest).collect();
        self.dialog(
            "Switch profile",
            440.0,
            chooser(items, |app, source| match source {
                Source::Named(name) => app.use_profile(name),
                Source::File => app.pick("Choose a profile", Wanted::File(&["toml"]), |app, path| {
                    app.use_profile(Some(settings::key(&path)))
                }),
            }),
        );
    }

    pub(in crate::ui) fn use_profile(&mut self, name: Option<String>) {
        self.close_profile_editor(move |app| {
            let Some(work) = app.workspace.as_mut() else { return };
            work.commit();
            match work.document.set_profile(name) {
                Ok(()) => app.refresh(),
                Err(failure) => app.alert("The profile could not be used", &failure.0),
            }
        });
    }

    pub(in crate::ui) fn edit_profile(&mut self, from_nothing: bool) {
        let Some(current) = self.document().map(|document| document.schema().profile()) else { return };
        let text = match builtin::source(&current.name) {
            _ if from_nothing || current.name == builtin::STRUCTURE => {
                format!("version = {}\nname = \"my-profile\"\ntitle = \"My profile\"\n", profile::VERSION)
            }
            Some(source) if source == current.source => current.extending(),
            _ => current.source.clone(),
        };
        if from_nothing || self.profile_editor.is_none() {
            self.open_profile_editor(text, Vec::new(), from_nothing);
        }
    }

    fn open_profile_editor(&mut self, text: String, remarks: Vec<String>, is_new: bool) {
        self.close_profile_editor(move |app| {
            let Some(work) = app.workspace.as_mut() else { return };
            match ProfileEditor::new(&text, remarks, is_new, work) {
                Ok(editor) => app.profile_editor = Some(editor),
                Err(failure) => app.alert("The profile could not be edited", &failure.0),
            }
        });
    }

    /// With no sheet open, the draft gets an empty one with its columns to be tried on.
    fn review(&mut self, draft: Draft) {
        if self.workspace.is_none() {
            let sheet = crate::sheet::Sheet::from_rows([draft
                .profile
                .fields
                .iter()
                .map(|field| &field.name)
                .collect::<Vec<_>>()]);
            match Document::unsaved(sheet, Options { journal: true, ..Options::default() }, &self.home) {
                Ok(document) => self.adopt(document, Vec::new()),
                Err(failure) => return self.alert("The profile could not be tried", &failure.0),
            }
        }
        self.open_profile_editor(draft.text(), draft.remarks, true);
    }

    pub(in crate::ui) fn ask_written_profile(&mut self) {
        self.pick(
            "Choose a written profile or a DCTAP file",
            Wanted::File(&["md", "html", "htm", "txt", "csv", "tsv", "xlsx", "ods"]),
            |app, path| {
                app.spawn(
                    "Reading the profile",
                    move |_| profile::import::import(&path),
                    |app, draft| match draft {
                        Ok(draft) => app.review(draft),
                        Err(failure) => app.alert("No profile could be drafted", &failure.0),
                    },
                );
            },
        );
    }

    pub(in crate::ui) fn infer_profile(&mut self) {
        let Some(document) = self.document() else { return };
        let (sheet, name) = (document.sheet().clone(), document.name());
        let settings = config::page_settings(&document.schema().collection().root, "config-metadata.csv");
        let infer = move |_: &_| {
            profile::infer::infer(&sheet, name.rsplit_once('.').map_or(&name, |(stem, _)| stem), settings.as_ref())
        };
        self.spawn("Drafting a profile", infer, Self::review);
    }

    pub(in crate::ui) fn ask_publish(&mut self) {
        let forms = [
            ("A page for the CollectionBuilder site", "metadata-profile.md", Format::Markdown),
            ("A blank entry form, as a workbook", "blank-entry-form.xlsx", Format::Xlsx),
            ("A blank entry form, as CSV", "blank-entry-form.csv", Format::Csv),
            ("The site's field settings", "config-metadata.csv", Format::ConfigMetadata),
            ("DCTAP", "dctap.csv", Format::Dctap),
            ("The profile itself", "profile.toml", Format::Toml),
        ];
        let items = forms.map(|(label, name, format)| (label.to_owned(), name.to_owned(), (name, format))).into();
        self.dialog(
            "Publish the profile as",
            480.0,
            chooser(items, |app, (name, format): (&str, Format)| {
                app.pick("Publish the profile", Wanted::NewFile(name.to_owned()), move |app, path| {
                    let Some(document) = app.document() else { return };
                    let library = Library::new(&app.home, document.schema().collection().folder());
                    let published = crate::export::protect(document, &path)
                        .and_then(|()| publish::publish(document.schema().profile(), format, library));
                    match published.and_then(|(bytes, unsaid)| disk::write(&path, &bytes).map(|()| unsaid)) {
                        Ok(unsaid) if unsaid.is_empty() => app.notice = format!("Wrote {}.", disk::file_name(&path)),
                        Ok(unsaid) => app.alert(&format!("Wrote {}", disk::file_name(&path)), &unsaid.join("\n\n")),
                        Err(failure) => app.alert("The profile was not published", &failure.0),
                    }
                });
            }),
        );
    }
}
