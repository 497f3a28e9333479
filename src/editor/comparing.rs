//! Seeing what has changed, and combining other people's sheets with this one.

use super::command::{Changing, FilePurpose, WindowCommand};
use super::storage::{self, Version, Versions};
use super::tasks::{After, Job, Outcome};
use super::{Editor, Item, Prompt, Question};
use crate::base::failure::{Result, fail};
use crate::base::paths;
use crate::base::text::{self, when};
use crate::collection;
use crate::document::{Edit, Move, read_sheet};
use crate::merge;
use crate::merge::combine::{self, Combination, Method, Source};
use crate::merge::diff::{Diff, Difference};
use crate::sheet::{ReadOptions, Sheet, parse_block};
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// What the open sheet is compared with.
#[derive(Clone, Debug)]
pub enum Baseline {
    Saved,
    Version(Version),
    Commit,
    File(PathBuf),
}

#[derive(Clone)]
pub enum Comparing {
    With(Baseline),
    /// Makes the sheet like the baseline in these respects.
    Take {
        comparison: Comparison,
        chosen: Vec<Difference>,
    },
    CombineFiles(Vec<PathBuf>),
    CombineText(String),
    /// Pastes a block that begins with headers like any other.
    PasteAsItIs(String),
    /// Works out the combination that is being shown again, in another way.
    Replan {
        sources: Arc<[Source]>,
        method: Method,
    },
    Combine(Box<Combining>),
}

/// The baseline is the old sheet, and the open one the new.
#[derive(Clone)]
pub struct Comparison {
    pub baseline: Baseline,
    pub diff: Arc<Diff>,
}

/// A combination that is being shown.
#[derive(Clone)]
pub struct Combining {
    pub sources: Arc<[Source]>,
    pub combination: Combination,
    /// How many files would be copied in.
    pub objects: usize,
}

impl Baseline {
    pub fn title(&self) -> String {
        match self {
            Self::Saved => "Unsaved changes".into(),
            Self::Version(version) => format!("Changes since {}", when(version.replaced)),
            Self::Commit => "Changes since the last commit".into(),
            Self::File(path) => format!("How {} differs", paths::file_name(path)),
        }
    }

    /// Another file's differences are offered to take. Those from the past are this sheet's own, to revert.
    pub fn is_incoming(&self) -> bool {
        matches!(self, Self::File(_))
    }

    fn read(&self, own: Option<&Path>, options: &ReadOptions) -> Result<Sheet> {
        match (self, own) {
            (Self::Version(version), _) => version.read(),
            (Self::File(path), _) => Ok(read_source(path)?.sheet),
            (Self::Saved, Some(path)) => Ok(read_sheet(path, options)?.sheet),
            (Self::Commit, Some(path)) => Sheet::parse(storage::git::last_commit(path)?, options),
            (Self::Saved | Self::Commit, None) => fail!("The sheet has not been saved yet."),
        }
    }
}

/// A sheet, or the one that a collection's folder names.
fn read_source(path: &Path) -> Result<Source> {
    let collection::Located::Sheet(path) = collection::locate(path)? else {
        fail!("{} holds no one sheet. Choose the file itself.", path.display())
    };
    let sheet = read_sheet(&path, &ReadOptions::default())?.sheet;
    Ok(Source { name: paths::file_name(&path), path: Some(path), sheet })
}

impl Editor {
    pub(super) fn compare(&mut self, command: Comparing) {
        match command {
            Comparing::With(baseline) => self.compare_with(baseline),
            Comparing::Take { comparison, chosen } => self.take(comparison, chosen),
            Comparing::CombineFiles(paths) => {
                self.plan_combination(Method::default(), move || paths.iter().map(|path| read_source(path)).collect())
            }
            Comparing::CombineText(text) => self.plan_combination(Method::default(), move || {
                let sheet = Sheet::from_rows(parse_block(&text));
                Ok([Source { name: "The pasted block".into(), path: None, sheet }].into())
            }),
            Comparing::PasteAsItIs(text) => self.change(Changing::Paste(text)),
            Comparing::Replan { sources, method } => self.plan_combination(method, || Ok(sources)),
            Comparing::Combine(combining) => self.combine(*combining),
        }
    }

    pub(super) fn offer_baselines(&mut self) {
        let Some(work) = &self.work else { return };
        let (source, mut items) = (work.document().source(), Vec::new());
        let since = |label: &str, aside: &str, baseline| Item::new(label, aside, Comparing::With(baseline));
        if source.is_some() {
            items.push(since("The file as it was last saved", "unsaved work", Baseline::Saved));
        }
        if work.has_file() && source.is_some_and(storage::git::may_have_commit) {
            items.push(since("The last commit", "git", Baseline::Commit));
        }
        items.push(Item::new("Another file…", "", WindowCommand::AskForFile(FilePurpose::Compare)));
        for version in source.map(|path| Versions::of(&self.home, path).list()).unwrap_or_default() {
            items.push(since(&version.label(), "earlier version", Baseline::Version(version)));
        }
        self.offer("Compare this sheet with", items);
    }

    fn compare_with(&mut self, baseline: Baseline) {
        let Some(document) = self.document() else { return };
        let (sheet, identity) = (document.sheet().clone(), merge::identity(document));
        let (own, options) = (document.source().map(Path::to_owned), document.options().read.clone());
        self.tasks.spawn(Job::Comparing, move |_| {
            Outcome::unless_failed("The sheets could not be compared", || {
                let diff = Diff::new(baseline.read(own.as_deref(), &options)?, sheet, &identity);
                Ok(match diff.differences.is_empty() {
                    true => Outcome::Notice("No record or column differs.".into()),
                    false => Outcome::Ask(Prompt::Changes(Comparison { baseline, diff: diff.into() })),
                })
            })
        });
    }

    fn take(&mut self, Comparison { baseline, diff }: Comparison, chosen: Vec<Difference>) {
        let (label, notice) = match baseline.is_incoming() {
            true => ("taking changes", "The changes are in this sheet. Save to keep them."),
            false => ("reverting changes", "The changes are reverted. Undo brings them back."),
        };
        if !self.is_as_shown(&diff.new) {
            return;
        }
        let making = Move::Apply(Edit::new(label, []));
        self.change_in_background(making, After::Notice(notice), move |fork| {
            diff.revert(&chosen).into_iter().for_each(|change| fork.add(change));
        });
    }

    /// What a dialog showed speaks of rows by their places, so it cannot be carried out on a sheet that has moved on.
    fn is_as_shown(&mut self, shown: &Sheet) -> bool {
        let is_unchanged = self.document().is_some_and(|document| document.sheet().has_same_cells(shown));
        if !is_unchanged {
            self.tell("Nothing was changed", "The sheet has changed since this was shown. Please look again.");
        }
        is_unchanged
    }

    /// Asks whether a block that begins with headers is to be combined. Any other is pasted.
    pub(super) fn paste_or_ask(&mut self, text: String) {
        let Some(document) = self.document() else { return };
        if combine::begins_with_headers(document.sheet(), &parse_block(&text), document.schema().profile()) {
            self.on_sheet(super::Workspace::commit);
            self.ask(Prompt::Question(Question::PastedHeaders(text)));
        } else {
            self.change(Changing::Paste(text));
        }
    }

    fn plan_combination(&mut self, method: Method, read: impl FnOnce() -> Result<Arc<[Source]>> + Send + 'static) {
        let Some(document) = self.document() else { return };
        let (sheet, identity, around) =
            (document.sheet().clone(), merge::identity(document), document.schema().around.clone());
        self.tasks.spawn(Job::Comparing, move |_| {
            Outcome::unless_failed("The sheets could not be combined", || {
                let sources = read()?;
                let combination = match Combination::new(&sheet, &sources, method, &around.profile, &identity) {
                    Err(_) if shares_no_column(&sheet, &sources) => Combination::new(
                        &sheet,
                        &sources,
                        Method::by_likely_key(&sheet, &sources[0].sheet),
                        &around.profile,
                        &identity,
                    )?,
                    other => other?,
                };
                let objects = storage::newcomers(&combination.settle(), &sources, &around.collection).len();
                Ok(Outcome::Planned(Combining { sources, combination, objects }.into()))
            })
        });
    }

    pub(super) fn show_combination(&mut self, combining: Box<Combining>) {
        match self.prompts.last_mut().map(|asked| &mut asked.prompt) {
            Some(Prompt::Combine(shown)) => *shown = combining,
            _ => self.ask(Prompt::Combine(combining)),
        }
    }

    fn combine(&mut self, Combining { sources, combination, .. }: Combining) {
        if !self.is_as_shown(&combination.mine) {
            return;
        }
        let Some(document) = self.document() else { return };
        let collection = document.schema().around.collection.clone();
        let mut fork = document.fork(Move::Apply(Edit::new("combining sheets", [])));
        self.tasks.spawn(Job::Changing, move |progress| {
            Outcome::unless_failed("The sheets were not combined", || {
                let mut settled = combination.settle();
                let newcomers = storage::newcomers(&settled, &sources, &collection);
                storage::bring_in(&mut settled, &newcomers, &collection, progress)?.keep();
                settled.into_changes().into_iter().for_each(|change| fork.add(change));
                fork.look_around();
                Ok(Outcome::Changed {
                    checked: fork.check().into(),
                    after: After::Notice("The sheets are combined. Save to keep it."),
                })
            })
        });
    }
}

/// Such a sheet can still lend its columns by a key.
fn shares_no_column(sheet: &Sheet, sources: &[Source]) -> bool {
    let names: Vec<String> = sheet.header().cells().map(text::squash).collect();
    matches!(sources, [only] if only.sheet.header().cells().all(|header| !names.contains(&text::squash(header))))
}
