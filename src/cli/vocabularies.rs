//! `vocab list`, `search`, `import`, `get` and `remove`.

use super::arguments::VocabCommand;
use super::{print, tell, with_progress};
use crate::base::failure::{Result, fail};
use crate::base::home::Home;
use crate::base::text::{capitalise, count, did_you_mean, thousands};
use crate::vocab::installing::{self, Installation, Installed, Origin};
use crate::vocab::{self, Library, Lookup, Offer, Vocabulary};
use std::io::IsTerminal;

const MOST_RESULTS: usize = 20;

pub fn run(command: VocabCommand, home: &Home) -> Result<()> {
    let library = Library::new(home, std::env::current_dir().ok().as_deref());
    match command {
        VocabCommand::List => print(|out| {
            library.entries().iter().try_for_each(|entry| {
                let labels = if entry.labels > 0 { thousands(entry.labels) } else { String::new() };
                writeln!(out, "{:<26}{labels:>10}  {:<15}{}", entry.name, entry.source, entry.title)
            })
        }),
        VocabCommand::Search { name, query } => search(&library, &name, &query),
        VocabCommand::Import { file, name, yes } => {
            install(Installation { may_shrink: yes, ..Installation::new(&name, Origin::File(file)) }, home)
        }
        VocabCommand::Get { name, yes } => {
            let offer = Offer::of(&name)?;
            tell(&format!("{}. {}", capitalise(offer.title), offer.terms()));
            // A script that names the download has asked for it.
            if !yes && std::io::stdin().is_terminal() {
                confirm("Download it?", "Nothing was downloaded.")?;
            }
            install(Installation { may_shrink: yes, ..Installation::new(&name, Origin::Download(offer)) }, home)
        }
        VocabCommand::Remove { name } => installing::remove(home, &name).map(|left| tell(&left)),
    }
}

fn install(installation: Installation, home: &Home) -> Result<()> {
    let imported = match with_progress(|progress| installation.run(home, progress))? {
        Installed::Done(imported) => imported,
        Installed::NeedsConsent { warning } => {
            tell(&warning);
            confirm("Replace it?", "Nothing was replaced.")?;
            return install(Installation { may_shrink: true, ..installation }, home);
        }
    };

    if let Some(remark) = imported.skipped.remark() {
        tell(&remark);
    }
    let (headings, variants) = (count(imported.headings, "heading"), count(imported.variants, "other label"));
    print(|out| writeln!(out, "Imported {headings} and {variants} as “{}”.", installation.name))
}

/// Fails with `refusal` unless someone at the terminal says yes.
fn confirm(question: &str, refusal: &str) -> Result<()> {
    if !std::io::stdin().is_terminal() {
        fail!("{refusal} Add --yes to go ahead.");
    }
    tell(&format!("{question} Type yes or no."));
    let answer = std::io::stdin().lines().next().and_then(Result::ok).unwrap_or_default();
    if !matches!(answer.trim().to_lowercase().as_str(), "y" | "yes") {
        fail!("{refusal}");
    }
    Ok(())
}

fn search(library: &Library, name: &str, query: &str) -> Result<()> {
    let vocabulary = library.get(name);
    if let Vocabulary::Missing { cause, .. } = &*vocabulary {
        let hint = did_you_mean(name, vocab::shipped_names().into_iter().filter(|known| *known != name));
        let advice = match vocab::can_get(name) {
            true => format!("Download it with “placard vocab get {name}”."),
            false => format!("Import it with “placard vocab import FILE --name {name}”."),
        };
        fail!(
            "The vocabulary “{name}” cannot be searched: {}.{hint} {advice}",
            cause.as_deref().unwrap_or("it is not installed")
        );
    }
    let terms = vocabulary.complete(query, MOST_RESULTS);
    if vocabulary.look_up(query) == Lookup::Retired {
        tell(&format!("“{query}” has been withdrawn, and this vocabulary does not hold its replacement."));
    } else if terms.is_empty() {
        tell("No term matches.");
    }
    print(|out| {
        terms.iter().try_for_each(|term| writeln!(out, "{}", format!("{}\t{}", term.text, term.label).trim_end()))
    })
}
