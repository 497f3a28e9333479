//! The commands and their flags.

use crate::base::failure::{Result, fail};
use crate::document::Options;
use crate::export::{self, report};
use crate::media::Region;
use crate::sheet::{Charset, ReadOptions, parse_delimiter};
use clap::{Args, Parser, Subcommand, ValueEnum};
use std::path::PathBuf;

/// Edit a collection's metadata beside its objects, checked against a profile as you type.
#[derive(Parser)]
#[command(name = "placard", version, args_conflicts_with_subcommands = true)]
#[command(after_help = "Exit status: 0 fine, 1 errors were found, 2 the command could not run.")]
pub struct Arguments {
    /// A sheet or a collection folder to open in the window
    pub path: Option<PathBuf>,
    #[command(flatten)]
    pub reading: Reading,
    #[command(subcommand)]
    pub command: Option<Command>,
}

#[derive(Args, Clone, Default)]
pub struct Reading {
    /// A built-in profile's name, or a profile file
    #[arg(long, value_name = "NAME|FILE")]
    profile: Option<String>,
    /// The folder that holds the objects
    #[arg(long, value_name = "DIR")]
    objects: Option<PathBuf>,
    /// Read the sheet as this, such as utf-8, utf-16, windows-1252 or macintosh
    #[arg(long, value_parser = Charset::named)]
    encoding: Option<Charset>,
    /// What separates the columns: comma, semicolon or tab
    #[arg(long, value_parser = parse_delimiter)]
    delimiter: Option<u8>,
    /// Which sheet of a workbook to read [default: the first]
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
    /// Give every record under a workbook's merged cell its text
    #[arg(long)]
    fill_merged: bool,
    /// Put the addresses of a workbook's links in columns of their own
    #[arg(long)]
    keep_links: bool,
}

impl Reading {
    pub fn options(self) -> Result<Options> {
        if let Some(folder) = self.objects.as_ref().filter(|folder| !folder.is_dir()) {
            fail!("{} is not a folder, so it cannot hold the objects.", folder.display());
        }
        let read = ReadOptions {
            charset: self.encoding,
            delimiter: self.delimiter,
            worksheet: self.sheet,
            fill_merged: self.fill_merged,
            keep_links: self.keep_links,
        };
        Ok(Options { read, profile: self.profile, objects: self.objects, ..Options::default() })
    }
}

#[derive(Args, Clone)]
pub struct Target {
    /// A sheet, or a collection folder
    pub path: PathBuf,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Subcommand)]
pub enum Command {
    /// Open the window on a writable copy of the sample collection
    Demo,
    /// Report every finding
    Check {
        #[command(flatten)]
        target: Target,
        /// Skip the checks that need the objects
        #[arg(long)]
        no_files: bool,
        /// Also compare titles, names and descriptions with the text of their objects
        #[arg(long, conflicts_with = "no_files")]
        read_objects: bool,
        /// [default: summary at a terminal, and otherwise text]
        #[arg(long, value_enum)]
        format: Option<report::Format>,
    },
    /// Apply the fixes that cannot change meaning
    Fix {
        #[command(flatten)]
        target: Target,
        /// Only show the fixes
        #[arg(long)]
        diff: bool,
    },
    /// Change one cell and save
    Set {
        #[command(flatten)]
        target: Target,
        /// The row's number as a spreadsheet shows it
        #[arg(long, value_name = "N")]
        row: usize,
        /// The column's header; a repeated one is "NAME (2)"
        #[arg(long, value_name = "NAME")]
        field: String,
        /// The new text; "" empties the cell
        #[arg(allow_hyphen_values = true)]
        value: String,
    },
    /// Write the records in another format
    Export {
        #[command(flatten)]
        target: Target,
        #[arg(long, value_enum, value_name = "FORMAT")]
        to: export::Format,
        /// A file, or a folder for oai-dc, qdc, etdms and dspace-saf [default: standard output]
        #[arg(long, value_name = "FILE")]
        out: Option<PathBuf>,
        /// The version of ETD-MS. Only 1.0 has been checked against its schema
        #[arg(long, value_parser = ["1.0", "1.1"], default_value = "1.0")]
        etdms_version: String,
        /// Only the records that hold these words, as the window's search finds them
        #[arg(long, value_name = "WORDS")]
        search: Option<String>,
    },
    /// List what differs between two sheets, by record and cell; exit 1 if anything does
    Diff {
        old: PathBuf,
        new: PathBuf,
        #[arg(long, value_enum, default_value_t)]
        format: export::changes::Format,
        #[command(flatten)]
        reading: Reading,
    },
    /// Merge two people's changes to one sheet, by record and cell; exit 1 on a conflict
    Merge {
        /// The sheet that both began from
        base: PathBuf,
        ours: PathBuf,
        theirs: PathBuf,
        /// Where to write the result [default: OURS]
        #[arg(long, value_name = "FILE")]
        out: Option<PathBuf>,
        #[command(flatten)]
        reading: Reading,
    },
    /// Join sheets by header and identifier; exit 1 where they disagree
    Combine {
        /// The first gives the order of columns, and its text stands where they disagree
        #[arg(num_args = 2.., required = true, value_name = "SHEET")]
        sheets: Vec<PathBuf>,
        #[arg(long, value_name = "FILE")]
        out: PathBuf,
        #[command(flatten)]
        reading: Reading,
    },
    /// Make the small and thumbnail images
    Derive {
        #[command(flatten)]
        target: Target,
        /// Make them again where they already exist
        #[arg(long)]
        force: bool,
        /// Also copy pictures that browsers cannot show as JPEGs, and make their records name the copies
        #[arg(long)]
        jpeg_copies: bool,
    },
    /// Print an object's text
    Text {
        /// A PDF, a picture or a text file
        file: PathBuf,
        /// Counted from 1 [default: every page, or the first if there is a region]
        #[arg(long, value_name = "N")]
        page: Option<std::num::NonZeroUsize>,
        /// A part of the page, in fractions of it from the top left
        #[arg(long, value_name = "X,Y,W,H", value_parser = parse_region, allow_hyphen_values = true)]
        region: Option<Region>,
    },
    /// Print what the objects suggest for blank fields
    Suggest {
        #[command(flatten)]
        target: Target,
        /// Only this row, numbered as a spreadsheet shows it
        #[arg(long, value_name = "N")]
        row: Option<usize>,
        #[arg(long, value_enum, default_value_t)]
        format: Listing,
    },
    /// List, show, import, infer and export profiles
    #[command(subcommand)]
    Profile(ProfileCommand),
    /// List, search, download, import and remove vocabularies
    #[command(subcommand)]
    Vocab(VocabCommand),
    /// Download, install or remove the models that read text in pictures
    #[command(subcommand)]
    Reader(ReaderCommand),
    /// Print a script that completes these commands in a shell
    Completions { shell: clap_complete::Shell },
    #[command(hide = true)]
    InternalDecode { job: String, path: PathBuf },
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub enum Listing {
    #[default]
    Text,
    Json,
}

#[derive(Subcommand)]
pub enum ProfileCommand {
    /// List the built-in profiles
    List,
    /// Show a profile's fields
    Show {
        /// A built-in name, or a profile file
        profile: String,
        #[arg(long, value_enum, default_value_t)]
        format: Listing,
    },
    /// Draft a profile from a PDF, a Word file, a Markdown or HTML page, a spreadsheet or a DCTAP file
    Import {
        file: PathBuf,
        /// Where to write the draft [default: standard output]
        #[arg(long, value_name = "FILE")]
        out: Option<PathBuf>,
    },
    /// Draft a profile from what a sheet already holds
    Infer {
        #[command(flatten)]
        target: Target,
        /// Where to write the draft [default: standard output]
        #[arg(long, value_name = "FILE")]
        out: Option<PathBuf>,
    },
    /// Write a profile in another form
    Export {
        /// A built-in name, or a profile file
        profile: String,
        #[arg(long, value_enum, value_name = "FORMAT")]
        to: export::publish::Format,
        /// [default: standard output]
        #[arg(long, value_name = "FILE")]
        out: Option<PathBuf>,
    },
}

#[derive(Subcommand)]
pub enum ReaderCommand {
    /// Download them from their publisher
    Get,
    /// Copy them from a folder
    Install {
        #[arg(value_name = "DIR")]
        folder: PathBuf,
    },
    /// Delete them
    Remove,
}

#[derive(Subcommand)]
pub enum VocabCommand {
    /// List the vocabularies, and whether each is installed
    List,
    /// Print the terms that complete a query
    Search { name: String, query: String },
    /// Index a publisher's download, a plain list or a CSV file
    Import {
        file: PathBuf,
        /// What profiles call it, such as lcnaf or aat
        #[arg(long)]
        name: String,
        /// Do not ask before replacing a far larger vocabulary
        #[arg(long, short)]
        yes: bool,
    },
    /// Download and index an authority: lcsh, lcnaf, tgm, aat or tgn
    Get {
        name: String,
        /// Do not ask before downloading, or before replacing a far larger vocabulary
        #[arg(long, short)]
        yes: bool,
    },
    /// Remove a vocabulary that was downloaded or imported
    Remove { name: String },
}

fn parse_region(text: &str) -> Result<Region> {
    let numbers: Option<Vec<f32>> = text.split(',').map(|number| number.trim().parse().ok()).collect();
    match numbers.as_deref() {
        Some(&[x, y, width, height])
            if [x, y].iter().all(|at| (0.0..1.0).contains(at))
                && [width, height].iter().all(|length| *length > 0.0 && *length <= 1.0) =>
        {
            Ok(Region { x, y, width: width.min(1.0 - x), height: height.min(1.0 - y) })
        }
        _ => fail!("give four fractions of the page between 0 and 1, such as 0,0.9,1,0.1 for its foot"),
    }
}
