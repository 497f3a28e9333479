//! The names that Placard may give to files: those that every system can hold, since collections travel by git.

use super::failure::{Result, fail};
use super::paths;
use super::text::regex;
use foldhash::HashMap;
use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

fn is_forbidden(letter: char) -> bool {
    letter.is_control() || r#"/\:*?"<>|"#.contains(letter)
}

/// The start of a name that Windows takes for a device, whatever extension follows.
fn device_in(name: &str) -> Option<&str> {
    let device = regex!(r"(?i-u)^(con|conin\$|conout\$|prn|aux|nul|(com|lpt)(?u:[0-9¹²³])) *(\.|$)");
    Some(device.captures(name)?.get(1)?.as_str())
}

/// Refuses a name that Windows forbids.
pub fn check(name: &str) -> Result<()> {
    let cause = if name.contains(is_forbidden) {
        r#"allows none of / \ : * ? " < > | in a name, nor a tab or a line break"#.to_owned()
    } else if name.ends_with(['.', ' ']) {
        "allows no dot or space at the end of a name".to_owned()
    } else if let Some(device) = device_in(name) {
        format!("keeps “{device}” for its own use")
    } else {
        return Ok(());
    };
    fail!("“{name}” cannot be a file's name: Windows {cause}. Choose another name.")
}

/// The nearest name that [`check`] allows, for a copy whose name nobody is asked for.
pub fn portable(name: &str) -> String {
    let name = name.trim_end_matches(['.', ' ']).replace(is_forbidden, "_");
    if name.is_empty() || device_in(&name).is_some() { format!("_{name}") } else { name }
}

/// Refuses to make a file, or any folder above it, whose name is forbidden or differs from another only in capitals.
///
/// What is there already may keep its name. This lists the folder, so a job that makes many files uses [`Names`].
pub fn check_new(path: &Path) -> Result<()> {
    check_among(path, |place| spellings(place).collect())
}

fn check_among(path: &Path, mut spellings: impl FnMut(&Path) -> Vec<OsString>) -> Result<()> {
    for place in path.ancestors() {
        let Some(name) = place.file_name() else { break };
        if let Err(failure) = check(&name.to_string_lossy()) {
            // On Windows a device seems to be in every folder, so only the folder's list can be believed.
            return if spellings(place).iter().any(|other| other == name) { Ok(()) } else { Err(failure) };
        }
        if place.symlink_metadata().is_ok() {
            break;
        }
        if let Some(twin) = spellings(place).into_iter().find(|other| other != name) {
            return clash(name, &twin);
        }
    }
    Ok(())
}

/// The names beside `path` that are its own but for capitals, and its own if it is there.
fn spellings(path: &Path) -> impl Iterator<Item = OsString> {
    let wanted = paths::file_name(path).to_lowercase();
    let entries = std::fs::read_dir(paths::parent(path)).into_iter().flatten().flatten();
    entries.map(|entry| entry.file_name()).filter(move |name| match name.is_ascii() {
        true => name.eq_ignore_ascii_case(&wanted),
        false => name.to_string_lossy().to_lowercase() == wanted,
    })
}

fn clash(name: &OsStr, twin: &OsStr) -> Result<()> {
    fail!(
        "There is already a file called “{}”, which Windows and macOS cannot tell from “{}”. Choose another name.",
        twin.display(),
        name.display()
    )
}

/// The names in the folders that a job writes in, with those that it has claimed. Each folder is listed once.
#[derive(Default)]
pub(crate) struct Names {
    /// For each folder, the spellings of each name in lower case.
    folders: HashMap<PathBuf, HashMap<String, Vec<OsString>>>,
}

impl Names {
    /// The names beside `path` that are its own but for capitals, and its own if it is there or has been claimed.
    pub fn spellings(&mut self, path: &Path) -> &mut Vec<OsString> {
        let folder = paths::parent(path);
        let names = self.folders.entry(folder.to_owned()).or_insert_with(|| {
            let mut names = HashMap::<String, Vec<OsString>>::default();
            for entry in std::fs::read_dir(folder).into_iter().flatten().flatten() {
                let name = entry.file_name();
                names.entry(name.to_string_lossy().to_lowercase()).or_default().push(name);
            }
            names
        });
        names.entry(paths::file_name(path).to_lowercase()).or_default()
    }

    /// Like [`check_new`], and then counts the file and the folders above it as there.
    pub fn claim(&mut self, path: &Path) -> Result<()> {
        check_among(path, |place| self.spellings(place).clone())?;
        for place in path.ancestors().take_while(|place| place.symlink_metadata().is_err()) {
            let Some(name) = place.file_name() else { break };
            let spellings = self.spellings(place);
            if spellings.is_empty() {
                spellings.push(name.to_owned());
            }
        }
        Ok(())
    }

    /// Refuses a name that is forbidden, or taken in any capitals by a file other than `from`, whose own is then free.
    pub fn claim_instead(&mut self, from: &Path, to: &Path) -> Result<()> {
        check(&paths::file_name(to))?;
        self.spellings(from).retain(|other| Some(other.as_os_str()) != from.file_name());

        let (name, spellings) = (to.file_name().unwrap_or_default(), self.spellings(to));
        match spellings.first() {
            Some(same) if same == name => {
                fail!("There is already a file called “{}”. Choose another name.", name.display())
            }
            Some(twin) => clash(name, twin),
            None => {
                spellings.push(name.to_owned());
                Ok(())
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_claimed_name_counts_as_there_and_a_folder_is_listed_once() {
        let (folder, mut names) = (tempfile::tempdir().unwrap(), Names::default());
        let path = |name: &str| folder.path().join(name);
        names.claim(&path("maps/a.jpg")).unwrap();
        names.claim(&path("maps/b.jpg")).unwrap();
        for twin in ["maps/A.jpg", "Maps/c.jpg"] {
            assert!(names.claim(&path(twin)).unwrap_err().0.contains("cannot tell"), "{twin}");
        }

        assert!(names.claim_instead(&path("maps/a.jpg"), &path("maps/A.jpg")).is_ok());
        assert!(names.claim_instead(&path("maps/b.jpg"), &path("maps/a.jpg")).is_err());

        std::fs::write(path("later"), "").unwrap();
        assert!(names.spellings(&path("later")).is_empty());
    }
}
