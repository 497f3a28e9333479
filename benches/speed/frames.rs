//! The window's own work: input, rules, layout and tessellation, without the graphics driver.

use crate::sheets::REAL;
use crate::{Bench, PROGRAM, milliseconds, report};
use egui::{Event, Key, Modifiers, RawInput, Rect, pos2, vec2};
use placard::base::home::Home;
use placard::document::{Edit, Options};
use placard::editor::features::problem_list::Listing;
use placard::editor::storage::{Store, Target};
use placard::edits::blocks::{self, Block};
use placard::edits::terms;
use placard::media::Decoder;
use placard::ui::App;
use placard::view::{Query, Sort, View};

const LARGE: &str = "100000/large.csv";
/// A copy to type in and save.
const TYPED: &str = "typed/sheet.csv";

struct Window {
    ctx: egui::Context,
    app: App,
}

impl Window {
    fn open(bench: &Bench, path: &str) -> Self {
        Self::at_home(bench, path, &format!("homes/{path}"))
    }

    fn at_home(bench: &Bench, path: &str, home: &str) -> Self {
        let (ctx, mut app) =
            (egui::Context::default(), App::new(&Home::at(&bench.path(home)), Decoder::at(PROGRAM), false));
        app.attach(&ctx);
        app.start(Some(bench.path(path)), Options::default());
        let mut window = Self { ctx, app };
        window.settle();
        window
    }

    fn frame(&mut self, events: Vec<Event>) -> f64 {
        let input = RawInput {
            events,
            screen_rect: Some(Rect::from_min_max(pos2(0.0, 0.0), pos2(1366.0, 768.0))),
            ..RawInput::default()
        };
        milliseconds(|| {
            let mut output = self.ctx.run_ui(input, |ui| self.app.show(ui));
            output.textures_delta.clear();
            self.ctx.tessellate(output.shapes, output.pixels_per_point)
        })
    }

    fn key(&mut self, key: Key) -> f64 {
        self.key_with(Modifiers::NONE, key)
    }

    fn key_with(&mut self, modifiers: Modifiers, key: Key) -> f64 {
        let event = |pressed| Event::Key { key, physical_key: None, pressed, repeat: false, modifiers };
        self.frame(vec![event(true), event(false)])
    }

    /// The time of each frame from Ctrl+S until the sheet is saved.
    fn save(&mut self) -> Vec<f64> {
        let mut frames = vec![self.key_with(Modifiers::COMMAND | Modifiers::CTRL, Key::S)];
        frames.extend(self.until_idle());
        frames
    }

    /// The time of each frame until every job has landed, and of one more.
    fn until_idle(&mut self) -> Vec<f64> {
        let mut frames = Vec::new();
        while self.app.is_busy() {
            std::thread::sleep(std::time::Duration::from_millis(16));
            frames.push(self.frame(Vec::new()));
        }
        frames.push(self.frame(Vec::new()));
        frames
    }

    fn settle(&mut self) {
        for _ in 0..3 {
            self.frame(Vec::new());
            self.until_idle();
        }
    }
}

pub fn typing_and_scrolling(bench: &Bench) {
    for sheet in [LARGE, REAL] {
        println!("{sheet}:");
        std::fs::create_dir_all(bench.path("typed")).unwrap();
        std::fs::copy(bench.path(sheet), bench.path(TYPED)).unwrap();
        type_save_and_scroll(Window::at_home(bench, TYPED, &format!("homes/{sheet}")));
        assert_ne!(bench.path(TYPED).metadata().unwrap().len(), bench.path(sheet).metadata().unwrap().len());
    }
}

fn type_save_and_scroll(mut window: Window) {
    let (mut keystrokes, mut commits) = (Vec::new(), Vec::new());
    for _ in 0..24 {
        keystrokes.extend("A night bus for 2024".chars().map(|letter| window.frame(vec![Event::Text(letter.into())])));
        commits.push(window.key(Key::Tab));
        commits.extend(window.until_idle());
    }
    report("keystroke to finding", keystrokes);
    report("frame from a commit until its counts are in", commits);
    report("frame while saving", window.save());

    // A fast typist does not wait for the counts, so these keystrokes share the cores with them.
    window.key(Key::Home);
    let mut hurried = Vec::new();
    for _ in 0..24 {
        hurried.extend("A day boat".chars().map(|letter| window.frame(vec![Event::Text(letter.into())])));
        hurried.push(window.key(Key::Enter));
    }
    hurried.extend(window.save());
    report("frame while typing, committing and saving with no pause", hurried);

    window.key(Key::Home);
    window.frame(vec![Event::PointerMoved(pos2(600.0, 300.0))]);
    let wheel = Event::MouseWheel {
        unit: egui::MouseWheelUnit::Point,
        delta: vec2(0.0, -60.0),
        modifiers: Modifiers::NONE,
        phase: egui::TouchPhase::Move,
        source: egui::MouseWheelSource::Unknown,
    };
    report("scrolling frame", (0..1000).map(|_| window.frame(vec![wheel.clone()])));
    report("arrow key", (0..500).map(|_| window.key(Key::ArrowDown)));
}

pub fn next_poster(bench: &Bench) {
    let mut window = Window::open(bench, "posters");
    let step = |_| {
        let time = window.key(Key::ArrowDown);
        window.settle();
        time
    };
    report("frame that moves to the next poster", (0..23).map(step));
}

/// In records that are new, so that their objects are being read and their offers worked out.
pub fn typing_while_reading(bench: &Bench) {
    let header = std::fs::read_to_string(bench.path("posters/_data/hcidepot.csv")).unwrap();
    let blanks = ",".repeat(header.lines().next().unwrap().matches(',').count() - 2);
    let rows =
        bench.posters().into_iter().map(|poster| format!("\n,,{}{blanks}", poster.file_name().unwrap().display()));
    std::fs::write(
        bench.path("posters/_data/new.csv"),
        header.lines().next().unwrap().to_owned() + &rows.collect::<String>(),
    )
    .unwrap();

    let mut window = Window::at_home(bench, "posters/_data/new.csv", "home");
    let (mut keystrokes, mut commits) = (Vec::new(), Vec::new());
    for _ in 0..15 {
        for letter in "a_night_bus_for_2024".chars() {
            std::thread::sleep(std::time::Duration::from_millis(200));
            keystrokes.push(window.frame(vec![Event::Text(letter.into())]));
        }
        commits.push(window.key(Key::Enter) + window.frame(Vec::new()) + window.key(Key::ArrowUp));
    }
    report("keystroke while posters are read", keystrokes);
    report("committing a cell, with every offer worked out again", commits);
}

pub fn bulk(bench: &Bench) {
    let home = Home::at(&bench.path("home"));
    let mut store = Store::open(&bench.path(LARGE), Options::default(), &home).unwrap().journalled();
    let document = store.document();
    let column = |name: &str| document.sheet().column_names().iter().position(|other| other == name).unwrap();
    let (title, subject, course) = (column("title"), column("subject"), column("course"));
    let rows: Vec<usize> = document.sheet().body().collect();
    let shown = |query: &Query| {
        let mut view = View::default();
        view.query = query.clone();
        milliseconds(|| view.update(document))
    };
    let search = Query { search: "accessibility".into(), ..Query::default() };
    let sort = Query {
        sort: vec![Sort { column: document.sheet().column_ids()[title], descending: true }],
        ..Query::default()
    };
    report("search", (0..5).map(|_| shown(&search)));
    report("sort", (0..5).map(|_| shown(&sort)));
    report("facet", (0..5).map(|_| milliseconds(|| terms::term_counts(document, subject, &rows).len())));
    report("listing the problems", (0..5).map(|_| milliseconds(|| Listing::of(document))));
    let block = Block { rows, columns: vec![course] };
    let fill = |nth: usize| {
        store.apply(Edit::cells("", [(block.rows[0], course, format!("I69{nth} Capstone"))]));
        milliseconds(|| store.apply(blocks::fill_down(store.document(), &block)))
    };
    report("fill down (in the background)", (0..5).map(fill));
    report("save (in the background)", [milliseconds(|| assert!(store.save(&Target::Own).is_ok()))]);
}
