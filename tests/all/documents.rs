//! Profiles as institutions publish them: PDFs, Word files and untidy pages.

use crate::support::{Desk, PROGRAM, Ran, project, shared};
use placard::editor::features::profiles::choosing::import_profile;
use placard::media::Decoder;
use placard::profile::Draft;
use std::io::Write;
use std::path::Path;

pub const UNKNOWN_CODES: &str = "| Field | Obligation |\n|-|-|\n| boat | P1 |\n| port | P2 |\n| crew | P2 |";
const FIELDS: &str = "Title required; Maker if-available; Home port optional";

fn squash(text: &str) -> String {
    text.to_lowercase().replace(|letter: char| !letter.is_alphanumeric(), "")
}

fn draft(path: &Path) -> Draft {
    import_profile(path, &Decoder::at(PROGRAM), &|| false).unwrap()
}

fn obligations(draft: &Draft) -> String {
    let fields = draft.profile.fields.iter().map(|field| format!("{} {}", field.name, field.obligation.word()));
    fields.collect::<Vec<_>>().join("; ")
}

/// Drawing commands for text, `y` points from the top.
fn text(x: u32, y: u32, size: u32, words: &str) -> String {
    format!("BT /F {size} Tf {x} {} Td ({words}) Tj ET\n", 792 - y)
}

/// Each page gets a running head and a number.
fn pdf(pages: &[String]) -> Vec<u8> {
    let kids: Vec<String> = (0..pages.len()).map(|page| format!("{} 0 R", 4 + 2 * page)).collect();
    let mut objects = vec![
        "<< /Type /Catalog /Pages 2 0 R >>".to_owned(),
        format!("<< /Type /Pages /Kids [{}] /Count {} >>", kids.join(" "), pages.len()),
        "<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica >>".to_owned(),
    ];
    for (index, page) in pages.iter().enumerate() {
        let content =
            text(72, 40, 10, "Harbour Museum handbook") + page + &text(300, 760, 10, &(index + 1).to_string());
        let setting = "/Type /Page /Parent 2 0 R /MediaBox [0 0 612 792] /Resources << /Font << /F 3 0 R >> >>";
        objects.push(format!("<< {setting} /Contents {} 0 R >>", 5 + 2 * index));
        objects.push(format!("<< /Length {} >>\nstream\n{content}\nendstream", content.len()));
    }
    let (mut file, mut places) = ("%PDF-1.4\n".to_owned(), String::new());
    for (index, object) in objects.iter().enumerate() {
        places += &format!("{:010} 00000 n \n", file.len());
        file += &format!("{} 0 obj\n{object}\nendobj\n", index + 1);
    }
    let (size, start) = (objects.len() + 1, file.len());
    let trailer = format!("trailer\n<< /Size {size} /Root 1 0 R >>\nstartxref\n{start}\n%%EOF");
    format!("{file}xref\n0 {size}\n0000000000 65535 f \n{places}{trailer}").into_bytes()
}

fn table(top: u32, rows: &[&[&str]], is_ruled: bool) -> String {
    let mut drawn = String::new();
    for (y, row) in (top..).step_by(20).zip(rows) {
        for (x, cell) in (72..).step_by(150).zip(*row) {
            drawn += &text(x, y, 10, cell);
            if is_ruled {
                drawn += &format!("{} {} 150 20 re S\n", x - 5, 792 - y - 6);
            }
        }
    }
    drawn
}

pub fn labelled_pdf() -> Vec<u8> {
    let field = |top, name, obligation| {
        text(72, top, 14, name) + &table(top + 24, &[&["Obligation:", obligation], &["Repeatable:", "No"]], false)
    };
    pdf(&[
        field(120, "1. Title", "Required") + &field(220, "2. Maker", "Required if known"),
        field(120, "2a. Home port", "MAY"),
    ])
}

#[test]
fn a_pdf_gives_the_same_fields_with_rules_without_them_and_as_labels() {
    let header: &[&str] = &["Field", "Obligation", "Definition"];
    let tabled = |is_ruled| {
        let first = table(
            120,
            &[header, &["Title", "Required", "Its name"], &["Maker", "Required if known", "Who built"]],
            is_ruled,
        );
        pdf(&[first, table(120, &[header, &["Home port", "Optional", "Where it lay"]], is_ruled)])
    };
    for bytes in [tabled(true), tabled(false), labelled_pdf()] {
        let draft = draft(&Desk::new().write("p.pdf", bytes));
        assert_eq!(obligations(&draft), FIELDS);
        assert!(draft.profile.fields.iter().all(|field| !field.guidance.contains("Museum")));
    }
}

#[test]
fn a_word_file_is_read_without_what_was_deleted_from_it() {
    let cell = |words: &str| {
        format!("<w:tc><w:p><w:del><w:r><w:t>Not </w:t></w:r></w:del><w:r><w:t>{words}</w:t></w:r></w:p></w:tc>")
    };
    let rows = [["Field", "Obligation"], ["Title", "MUST"], ["Maker", "Required if known"], ["Home port", "MAY"]];
    let rows = rows.map(|row| format!("<w:tr>{}</w:tr>", row.map(cell).concat())).concat();
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    archive.start_file("word/document.xml", zip::write::SimpleFileOptions::default()).unwrap();
    write!(archive, "<w:document><w:body><w:tbl>{rows}</w:tbl></w:body></w:document>").unwrap();
    assert_eq!(obligations(&draft(&Desk::new().write("p.docx", archive.finish().unwrap().into_inner()))), FIELDS);
}

#[test]
fn what_is_damaged_or_little_understood_is_not_called_a_success() {
    let desk = Desk::new();
    for (name, content, cause) in
        [("p.md", UNKNOWN_CODES, "understood little"), ("p.docx", "x", "damaged"), ("p.pdf", "x", "damaged")]
    {
        desk.write(name, content);
        desk.run(&["profile", "import", name, "--out", "p.toml"]).refused(cause);
    }
}

#[test]
#[ignore = "needs ../shared"]
fn each_case_of_prose_and_dctap_gives_its_right_result() {
    for (name, expected) in [
        ("tabs", "Boat required; Port optional"),
        ("bullets", "boat required; port required; crew optional; mast required"),
        ("must", "boat required; port recommended; crew optional"),
        ("recom", "boat required; port optional"),
        ("serial", "boat required; sail if-available"),
    ] {
        assert_eq!(obligations(&draft(&shared(&format!("cases/profiles/prose/{name}.md")))), expected);
    }
    for (case, expected) in [("dctap-alternatives/tap-or", &[][..]), ("dctap-details/tap-misc", &["Pages"])] {
        let desk = Desk::new();
        desk.write("p.toml", draft(&shared(&format!("cases/profiles/{case}.csv"))).text());
        desk.copy(&shared(&format!("cases/profiles/{case}-sheet.csv")), "s.csv");
        let report = desk.run(&["check", "s.csv", "--profile", "p.toml", "--format", "json"]).json();
        let errors = report["findings"].as_array().unwrap().iter().filter(|finding| finding["severity"] == "error");
        assert_eq!(errors.map(|finding| finding["field"].as_str().unwrap()).collect::<Vec<_>>(), expected);
    }
}

#[test]
#[ignore = "needs ../shared"]
fn published_documents_give_their_fields_and_obligations() {
    let answers = std::fs::read_to_string(project("tests/answers/profile-documents.txt")).unwrap();
    let documents: Vec<_> = answers.split("\n[").skip(1).filter_map(|section| section.split_once("]\n")).collect();
    assert_eq!(documents.len(), 5);
    for (name, lines) in documents {
        let expected: Vec<String> = lines.trim().split([';', '\n']).map(squash).collect();
        let draft = draft(&shared(name));
        let found: Vec<String> = obligations(&draft).split(';').map(squash).collect();
        let right = found.iter().filter(|field| expected.contains(field)).count();
        assert!(
            draft.sources.iter().map(|source| &source.field).eq(draft.profile.fields.iter().map(|field| &field.name))
        );
        assert!(right * 10 >= expected.len().max(found.len()) * 9, "{name}: {found:?}");
    }
}

#[test]
#[ignore = "needs ../shared and LibreOffice Writer"]
fn a_page_saved_as_pdf_or_for_word_gives_the_same_fields() {
    for name in ["ElioSilva", "heidi-y", "heschmuc", "marriott-library"] {
        let (desk, page) = (Desk::new(), shared(&format!("profile-pages/{name}.md")));
        let markdown = std::fs::read_to_string(&page).unwrap().replace('\t', " ");
        let mut html = "<html><meta charset=utf-8><body>".to_owned();
        pulldown_cmark::html::push_html(
            &mut html,
            pulldown_cmark::Parser::new_ext(&markdown, pulldown_cmark::Options::ENABLE_TABLES),
        );
        desk.write("p.html", html.replace("<table", "<table border=1 cellspacing=0 cellpadding=4"));
        let settings = format!("-env:UserInstallation=file://{}", desk.path("office").display());
        for (filter, file) in [("pdf", "p.pdf"), ("docx:MS Word 2007 XML", "p.docx")] {
            let arguments = [&settings, "--headless", "--infilter=HTML (StarWriter)", "--convert-to", filter, "p.html"];
            Ran::of(desk.command("soffice").args(arguments)).ok();
            assert_eq!(
                squash(&obligations(&draft(&desk.path(file)))),
                squash(&obligations(&draft(&page))),
                "{name}: {file}"
            );
        }
    }
}
