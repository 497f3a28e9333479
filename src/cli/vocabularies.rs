//! `vocab list`, `search` and `import`.

use super::arguments::VocabCommand;
use super::{print, tell, with_progress};
use crate::failure::{Result, fail};
use crate::home::Home;
use crate::text::{count, did_you_mean, thousands};
use crate::vocab::{self, Library, Lookup, Vocabulary};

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
        VocabCommand::Import { file, name } => {
            let target = library.import_target(&name)?;
            let imported = with_progress(|progress| vocab::import::import(&file, &target, progress))?;
            print(|out| {
                writeln!(
                    out,
                    "Imported {} and {} as “{}”.",
                    count(imported.headings, "heading"),
                    count(imported.variants, "other label"),
                    name.to_lowercase()
                )
            })
        }
    }
}

fn search(library: &Library, name: &str, query: &str) -> Result<()> {
    let vocabulary = library.get(name);
    if let Vocabulary::Missing { cause, .. } = &*vocabulary {
        let hint = did_you_mean(name, vocab::shipped_names().into_iter().filter(|known| *known != name));
        fail!(
            "The vocabulary “{name}” cannot be searched: {}.{hint} Import it with “placard vocab import FILE --name {name}”.",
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
