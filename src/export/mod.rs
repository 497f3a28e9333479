//! Everything that Placard writes besides the sheet itself, one format a file.

mod address;
pub mod changes;
mod crosswalk;
mod csv;
mod dpla;
mod dspace;
mod dublin_core;
mod etdms;
mod file;
mod folder;
mod format;
mod job;
mod json;
mod mods;
mod protect;
pub mod publish;
pub mod report;
mod sources;
mod xlsx;
mod xml;

pub use file::write_file;
pub use job::{Export, Exported};

use clap::builder::PossibleValue;
use format::Definition;

/// Makes [`Format`] from one list, so that no format can be left out of the window or the command line.
macro_rules! formats {
    ($($variant:ident => $definition:path,)*) => {
        /// A format that records can be exported in.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Format { $($variant),* }

        impl Format {
            /// In the order that they are offered.
            pub const ALL: [Self; [$(Format::$variant),*].len()] = [$(Self::$variant),*];

            fn definition(self) -> Definition {
                match self { $(Self::$variant => $definition),* }
            }
        }
    };
}

formats! {
    Csv => csv::FORMAT,
    Xlsx => xlsx::FORMAT,
    Json => json::FORMAT,
    OaiDc => dublin_core::SIMPLE,
    Qdc => dublin_core::QUALIFIED,
    Mods => mods::FORMAT,
    Etdms => etdms::VERSION_1_0,
    Etdms11 => etdms::VERSION_1_1,
    Dpla => dpla::FORMAT,
    Dspace => dspace::batch::FORMAT,
    DspaceSaf => dspace::archive::FORMAT,
}

impl Format {
    pub fn label(self) -> &'static str {
        self.definition().label
    }

    /// None for a format that writes a folder.
    pub fn extension(self) -> Option<&'static str> {
        self.definition().extension
    }

    pub fn is_folder(self) -> bool {
        self.extension().is_none()
    }

    pub fn is_crosswalk(self) -> bool {
        self.definition().is_crosswalk
    }
}

impl clap::ValueEnum for Format {
    fn value_variants<'a>() -> &'a [Self] {
        static NAMED: std::sync::LazyLock<Vec<Format>> = std::sync::LazyLock::new(|| {
            Format::ALL.into_iter().filter(|format| format.definition().name.is_some()).collect()
        });
        &NAMED
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        self.definition().name.map(PossibleValue::new)
    }
}

/// Each format that a field can be mapped to by name: its label, its key in a profile, and the names.
pub fn mapping_targets() -> [(&'static str, &'static str, Vec<&'static str>); 3] {
    [
        ("MODS", "mods", crate::profile::mods::all_targets()),
        ("ETD-MS", "etdms", etdms::all_targets()),
        ("DPLA", "dpla", dpla::all_targets()),
    ]
}
