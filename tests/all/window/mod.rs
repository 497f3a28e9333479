//! The window, driven by keys and by the names that a screen reader would speak.

mod describing;
mod editing;
mod files;
mod finding;
mod habits;
mod keyboards;
mod offers;
mod picking;
mod problems;
mod requests;
mod speech;
mod undisturbed;

use crate::support::{Desk, PROGRAM, cells};
use egui::{Event, Key, Modifiers};
use egui_kittest::kittest::Queryable;
use egui_kittest::{Harness, Node};
use placard::document::{Document, Options};
use placard::media::Decoder;
use placard::ui::App;

pub struct Window {
    harness: Harness<'static, App>,
    pub desk: Desk,
}

impl Window {
    pub fn on(desk: Desk, path: Option<&str>) -> Self {
        if !desk.path("home/settings.json").exists() {
            // What is read in a picture would depend on whether Tesseract is installed.
            desk.write("home/settings.json", r#"{"version": 1, "read_objects": false}"#);
        }
        let mut app = App::new(&desk.home(), Decoder::at(PROGRAM), false);
        app.start(path.map(|path| desk.path(path)), Options::default());
        let mut attached = false;
        // Fonts take effect in the frame after they are installed.
        let draw = move |ui: &mut egui::Ui, app: &mut App| {
            if !std::mem::replace(&mut attached, true) {
                return app.attach(ui.ctx());
            }
            app.answer_desktop(ui.ctx());
            app.show(ui);
        };
        let builder = Harness::builder().with_size([1366.0, 768.0]).allow_missing_glyphs().with_max_steps(10_000);
        let mut window = Self { harness: builder.build_ui_state(draw, app), desk };
        window.settle();
        window
    }

    pub fn sample() -> Self {
        Self::on(Desk::with_sample(), Some("sample"))
    }

    pub fn of(sheet: impl AsRef<[u8]>) -> Self {
        let desk = Desk::new();
        desk.write("s.csv", sheet);
        Self::on(desk, Some("s.csv"))
    }

    pub fn with_profile(profile: &str, sheet: &str) -> Self {
        let desk = Desk::new();
        desk.write("placard.toml", profile);
        desk.write("s.csv", sheet);
        Self::on(desk, Some("s.csv"))
    }

    /// Ends as a crash would, and starts again.
    pub fn restart(self, path: Option<&str>) -> Self {
        drop(self.harness);
        self.desk.unsaved_work();
        Self::on(self.desk, path)
    }

    #[track_caller]
    pub fn until(&mut self, holds: impl Fn(&Self) -> bool) -> &mut Self {
        for _ in 0..3000 {
            self.harness.step();
            if holds(self) {
                return self;
            }
            std::thread::sleep(std::time::Duration::from_millis(10));
        }
        panic!("it never happened");
    }

    pub fn settle(&mut self) -> &mut Self {
        for _ in 0..2 {
            self.until(|window| !window.harness.state().is_busy()).harness.run_steps(2);
        }
        self
    }

    pub fn event(&mut self, event: Event) -> &mut Self {
        self.harness.event(event);
        self.settle()
    }

    /// Keys such as `ctrl+shift+Z Enter`.
    pub fn keys(&mut self, keys: &str) -> &mut Self {
        for chord in keys.split(' ') {
            let held = [("ctrl+", Modifiers::COMMAND), ("shift+", Modifiers::SHIFT), ("alt+", Modifiers::ALT)]
                .into_iter()
                .filter(|(name, _)| chord.contains(name));
            self.harness.key_press_modifiers(
                held.fold(Modifiers::NONE, |all, (_, one)| all | one),
                Key::from_name(chord.rsplit('+').next().unwrap()).unwrap(),
            );
            self.settle();
        }
        self
    }

    pub fn text(&mut self, text: &str) -> &mut Self {
        self.event(Event::Text(text.into()))
    }

    pub fn enter(&mut self, text: &str) -> &mut Self {
        self.text(text).keys("Enter")
    }

    pub fn command(&mut self, name: &str) -> &mut Self {
        self.keys("ctrl+P").enter(name)
    }

    pub fn go(&mut self, row: usize, field: &str) -> &mut Self {
        self.keys("ctrl+G").enter(&row.to_string()).keys("ctrl+J").enter(field)
    }

    /// Answers Placard's own file dialog.
    pub fn path(&mut self, name: &str) -> &mut Self {
        let path = self.desk.path(name);
        self.enter(path.to_str().unwrap())
    }

    #[track_caller]
    pub fn node<'a>(&'a self, label: &'a str) -> Node<'a> {
        let exact = self.harness.query_all_by_label(label).next_back();
        exact
            .or_else(|| self.harness.query_all_by_label_contains(label).next_back())
            .unwrap_or_else(|| panic!("nothing is called {label}"))
    }

    #[track_caller]
    pub fn click(&mut self, label: &str) -> &mut Self {
        self.node(label).click();
        self.settle()
    }

    #[track_caller]
    pub fn fill(&mut self, label: &str, text: &str) -> &mut Self {
        self.node(label).focus();
        self.settle().text(text)
    }

    pub fn drag(&mut self, from: egui::Pos2, to: egui::Pos2) -> &mut Self {
        self.harness.hover_at(from);
        self.harness.drag_at(from);
        self.harness.hover_at(from.lerp(to, 0.5));
        self.harness.hover_at(to);
        self.settle().harness.drop_at(to);
        self.settle()
    }

    pub fn click_at(&mut self, pos: egui::Pos2) -> &mut Self {
        self.harness.hover_at(pos);
        for pressed in [true, false] {
            self.harness.event(Event::PointerButton {
                pos,
                button: egui::PointerButton::Primary,
                pressed,
                modifiers: Modifiers::NONE,
            });
        }
        self.settle()
    }

    pub fn shows(&self, words: &str) -> bool {
        self.harness.query_all_by_label_contains(words).next().is_some()
    }

    #[track_caller]
    pub fn says(&mut self, words: &str) -> &mut Self {
        assert!(self.shows(words), "the window does not say: {words}");
        self
    }

    pub fn document(&self) -> &Document {
        self.harness.state().document().unwrap()
    }

    pub fn cell(&self, row: usize, field: &str) -> &str {
        let sheet = self.document().sheet();
        sheet.cell(row - 1, sheet.column_names().iter().position(|name| name == field).unwrap())
    }

    /// Asserts the whole sheet, written as `a,b/1,2`.
    #[track_caller]
    pub fn holds(&mut self, expected: &str) -> &mut Self {
        assert_eq!(
            cells(self.document().sheet()).iter().map(|row| row.join(",")).collect::<Vec<_>>().join("/"),
            expected
        );
        self
    }

    /// Asserts the row numbers in the grid, from the top.
    #[track_caller]
    pub fn lists(&mut self, expected: &[usize]) -> &mut Self {
        let first = self.document().sheet().column_names().remove(0);
        let top = |row| {
            self.harness
                .query_all_by_label_contains(&format!("Row {row}, {first}:"))
                .next()
                .map(|cell| (cell.rect().top() as i32, row))
        };
        let mut rows: Vec<_> = (1..=self.document().sheet().rows().len()).filter_map(top).collect();
        rows.sort_unstable();
        assert_eq!(rows.into_iter().map(|(_, row)| row).collect::<Vec<_>>(), expected);
        self
    }
}
