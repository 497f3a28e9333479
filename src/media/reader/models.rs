//! The files of PP-OCRv6: where they come from, and where they are kept.

use super::recognise::Recogniser;
use crate::base::failure::{Doing, Failure, Result, fail};
use crate::base::home::Home;
use crate::base::progress::Progress;
use crate::base::staging::Staging;
use crate::base::{disk, leftovers, paths, text};
use crate::net::Download;
use serde::{Deserialize, Serialize};
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

const FOLDER: &str = "reader/1";
/// Where a package has them, from the program's folder: beside it, in a Mac's `.app`, and under a Linux prefix.
const BUNDLED: [&str; 3] = ["reader", "../Resources/reader", "../share/placard/reader"];
const DETECTION: &str = "detection.onnx";
const RECOGNITION: &str = "recognition.onnx";
/// Needed only where the recognition model does not list its own characters.
const CHARACTERS: &str = "characters.yml";

const PUBLISHER: &str = "https://huggingface.co/PaddlePaddle";
/// Names a server that has the publisher's files under the same paths.
const MIRROR_VARIABLE: &str = "PLACARD_READER_MIRROR";
/// The publisher's own layout has the files three folders down.
const DEEPEST: usize = 4;

/// Where the models are downloaded from.
#[derive(Clone, Debug)]
pub struct Source {
    pub detection: Download,
    pub recognition: Download,
    pub characters: Download,
}

impl Source {
    pub fn publisher() -> Self {
        let base = std::env::var(MIRROR_VARIABLE).unwrap_or_else(|_| PUBLISHER.into());
        let file = |folder: &str, name: &str, bytes, sha256: &str| Download {
            address: format!("{}/{folder}/{name}", base.trim_end_matches('/')),
            sha256: sha256.into(),
            bytes,
        };
        let detection = "PP-OCRv6_small_det_onnx/resolve/28fe5895c24fd108c19eb3e8479f4ab385fbfc62";
        let recognition = "PP-OCRv6_small_rec_onnx/resolve/b8f84f0b80c529de40b4fbb3544b84fa7233a513";
        Self {
            detection: file(
                detection,
                "inference.onnx",
                9_880_512,
                "d73e0058b7a8086bbd57f3d10b8bcd4ff95363f67e06e2762b5e814fe9c9410e",
            ),
            recognition: file(
                recognition,
                "inference.onnx",
                21_159_378,
                "5435fd747c9e0efe15a96d0b378d5bd157e9492ed8fd80edf08f30d02fa24634",
            ),
            characters: file(
                recognition,
                "inference.yml",
                150_579,
                "ab078671bb49f06228eadccd34f1bb501e157f7a047095ffb943ba81512c77d1",
            ),
        }
    }

    fn files(&self) -> [(&'static str, &Download); 3] {
        [(DETECTION, &self.detection), (RECOGNITION, &self.recognition), (CHARACTERS, &self.characters)]
    }

    pub fn bytes(&self) -> u64 {
        self.files().iter().map(|(_, download)| download.bytes).sum()
    }
}

/// A folder that holds the models under Placard's names for them.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Models(PathBuf);

impl Models {
    /// The user's own copy, or else the one that came with the program.
    pub fn installed(home: &Home) -> Option<Self> {
        Self::own(home).or_else(Self::bundled)
    }

    /// The copy that the user downloaded or installed, which alone can be removed.
    pub fn own(home: &Home) -> Option<Self> {
        Self::in_folder(home.path(FOLDER))
    }

    fn bundled() -> Option<Self> {
        static FOUND: LazyLock<Option<Models>> = LazyLock::new(|| {
            // The command may be a link to the program.
            let program = std::env::current_exe().ok()?;
            let program = paths::absolute(&program.canonicalize().unwrap_or(program));
            BUNDLED.iter().find_map(|place| Models::in_folder(paths::parent(&program).join(place)))
        });
        FOUND.clone()
    }

    fn in_folder(folder: PathBuf) -> Option<Self> {
        [DETECTION, RECOGNITION].iter().all(|name| folder.join(name).is_file()).then_some(Self(folder))
    }

    pub fn get(source: &Source, home: &Home, progress: &Progress) -> Result<()> {
        progress.begin("Downloading the text reader", source.bytes());
        Self::replace(home, |folder| {
            source.files().iter().try_for_each(|(name, file)| file.fetch(&folder.join(name), progress))
        })
    }

    /// Copies them from a folder laid out as their publisher has them, or as the package `rapidocr` does.
    pub fn install(from: &Path, home: &Home) -> Result<()> {
        std::fs::read_dir(from).doing("read", from)?;
        let candidates = models_under(from, DEEPEST);
        let (Some(detection), Some(recognition)) = (pick(&candidates, "det"), pick(&candidates, "rec")) else {
            fail!(
                "{} does not hold both of PP-OCRv6's models: one for detection and one for recognition, each an .onnx file.",
                from.display()
            );
        };
        let characters = Some(recognition.with_extension("yml")).filter(|path| path.is_file());

        Self::replace(home, |folder| {
            let copy = |from: &Path, name| std::fs::copy(from, folder.join(name)).map(drop).doing("copy", from);
            copy(detection, DETECTION)?;
            copy(recognition, RECOGNITION)?;
            characters.map_or(Ok(()), |path| copy(&path, CHARACTERS))
        })
    }

    /// Removes the user's own copy, and says what is left.
    pub fn remove(home: &Home) -> Result<&'static str> {
        Ok(match (Self::delete_own(home)?, Self::bundled()) {
            (true, Some(_)) => "Your copy of the text reader has been removed. The one that came with Placard is back.",
            (true, None) => "The text reader has been removed.",
            (false, Some(_)) => fail!("The text reader came with Placard, and goes only when Placard is uninstalled."),
            (false, None) => "The text reader was not installed.",
        })
    }

    /// Returns whether it was there.
    fn delete_own(home: &Home) -> Result<bool> {
        let folder = home.path(FOLDER);
        let was_there = folder.exists();
        if was_there {
            std::fs::remove_dir_all(&folder).doing("remove", &folder)?;
        }
        Ok(was_there)
    }

    /// Any models that are installed stay until the new ones are whole and have been tried.
    fn replace(home: &Home, fill: impl FnOnce(&Path) -> Result<()>) -> Result<()> {
        let (above, target) = (home.folder("reader")?, home.path(FOLDER));
        leftovers::clear(&above);
        let mut staging = Staging::within(&above).doing("write in", &above)?;
        let new = staging.new_path();
        std::fs::create_dir(&new).doing("write in", &above)?;
        fill(&new)?;
        super::scene_text::try_out(&Self(new.clone()))?;

        Self::delete_own(home)?;
        disk::move_over(&new, &target).doing("create", &target)
    }

    pub(super) fn detector(&self) -> Result<rten::Model> {
        self.load(DETECTION)
    }

    pub(super) fn recogniser(&self) -> Result<Recogniser> {
        let model = self.load(RECOGNITION)?;
        let own = model.metadata().get("character").map(|list| list.lines().map(String::from).collect());
        let Some(characters) = own.or_else(|| self.listed_characters()) else {
            fail!("The recognition model's list of characters is missing. Its inference.yml must lie beside it.");
        };
        Ok(Recogniser::new(model, characters))
    }

    fn load(&self, name: &str) -> Result<rten::Model> {
        rten::ModelOptions::with_all_ops()
            .prepack_weights(true)
            .load_file(self.0.join(name))
            .map_err(|_| Failure(format!("The text reader's {name} is damaged, or is not one of its models.")))
    }

    fn listed_characters(&self) -> Option<Vec<String>> {
        let settings = crate::base::yaml::load(&std::fs::read_to_string(self.0.join(CHARACTERS)).ok()?).ok()?;
        let list = settings["PostProcess"]["character_dict"].as_vec().or(settings["character_dict"].as_vec())?;
        // YAML takes an unquoted digit for a number, and `~` for nothing.
        let character = |item: &yaml_rust2::Yaml| match (item.as_str(), item.as_i64()) {
            (Some(text), _) => text.to_owned(),
            (None, Some(digit)) => digit.to_string(),
            (None, None) => "~".to_owned(),
        };
        Some(list.iter().map(character).collect())
    }
}

fn models_under(folder: &Path, depth: usize) -> Vec<PathBuf> {
    let mut found = Vec::new();
    for path in disk::entries(folder) {
        if path.is_dir() && depth > 0 {
            found.extend(models_under(&path, depth - 1));
        } else if paths::extension(&path) == "onnx" {
            found.push(path);
        }
    }
    found
}

/// A model's job is in its own name, or else in that of the nearest folder that names one.
fn pick<'a>(candidates: &'a [PathBuf], job: &str) -> Option<&'a PathBuf> {
    let job_of = |path: &Path| {
        let named = |name: &std::ffi::OsStr| {
            let name = name.to_string_lossy().to_lowercase();
            let words = text::regex!(r"(?:^|[^a-z])(det|rec|cls)(?:ection|ognition)?(?:[^a-z]|$)");
            Some(words.captures(&name)?[1].to_owned())
        };
        path.iter().rev().take(DEEPEST + 1).find_map(named)
    };
    let fitting = candidates.iter().filter(|path| job_of(path).as_deref() == Some(job));
    fitting.min_by_key(|path| ["v6", "small"].map(|wanted| !path.to_string_lossy().contains(wanted)))
}
