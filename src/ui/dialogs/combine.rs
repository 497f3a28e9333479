//! Shows what combining other sheets with this one will do, and asks what only the user can decide.

use super::parts::{Dialog, Reply, buttons, lines};
use crate::base::text::{count, excerpt, quoted};
use crate::editor::features::combining::CombineCommand;
use crate::editor::{Editor, Mark, Prompt};
use crate::merge::combine::{Clash, Combining, Dispute, Method, Over};
use crate::ui::controls::widgets::{choose, faint, remark, strong, tab};
use egui::{Label, ScrollArea, TextWrapMode, Ui, vec2};

const HEIGHT: f32 = 270.0;
const DISPUTE_HEIGHT: f32 = 104.0;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Page {
    Disputes,
    Records,
    Columns,
}

pub struct Combine {
    combining: Box<Combining>,
    page: Page,
}

impl Combine {
    pub fn new(combining: &Combining) -> Self {
        let page = if combining.combination.disputes.is_empty() { Page::Records } else { Page::Disputes };
        let page = if combining.combination.method.key.is_some() { Page::Columns } else { page };
        Self { combining: Box::new(combining.clone()), page }
    }

    fn choose_way(&self, ui: &mut Ui, method: &mut Method) {
        let (mine, theirs) = (&self.combining.combination.mine, &self.combining.sources[0].sheet);
        ui.horizontal(|ui| {
            if ui.radio(method.key.is_none(), "Add and join records").clicked() {
                method.key = None;
            }
            if ui.radio(method.key.is_some(), "Only bring columns, by a key").clicked() && method.key.is_none() {
                method.key = Method::by_likely_key(mine, theirs).key;
            }
            if let Some(key) = &mut method.key {
                let options =
                    |names: Vec<String>| names.into_iter().map(|name| (name.clone(), excerpt(&name, 24).into_owned()));
                choose(ui, "Key in this sheet", &mut key.mine, options(mine.column_names()));
                ui.label(faint("is their"));
                choose(ui, "Key in the other sheet", &mut key.theirs, options(theirs.column_names()));
            }
        });
    }

    fn disputes(&mut self, ui: &mut Ui) {
        let disputes = &mut self.combining.combination.disputes;
        if disputes.is_empty() {
            return remark(ui, Mark::Fine, "The sheets agree wherever both have text.");
        }
        ui.horizontal(|ui| {
            for (label, answer) in [("All cells mine", false), ("All cells theirs", true)] {
                if ui.button(label).clicked() {
                    for dispute in disputes.iter_mut() {
                        if let Over::Cell { takes_theirs, .. } = &mut dispute.over {
                            *takes_theirs = answer;
                        }
                    }
                }
            }
        });
        ScrollArea::vertical().id_salt("disputes").max_height(HEIGHT - 36.0).auto_shrink(false).show_rows(
            ui,
            DISPUTE_HEIGHT,
            disputes.len(),
            |ui, in_sight| {
                for dispute in &mut disputes[in_sight] {
                    ui.allocate_ui(vec2(ui.available_width(), DISPUTE_HEIGHT), |ui| decide(ui, dispute));
                }
            },
        );
    }

    fn records(&self, ui: &mut Ui) {
        let combination = &self.combining.combination;
        if combination.added.is_empty() {
            ui.label(faint("No record is added."));
        }
        lines(ui, combination.added.len(), HEIGHT, |ui, nth| {
            ui.horizontal(|ui| {
                ui.add(Label::new(excerpt(&combination.describe(combination.added[nth]), 200)).truncate())
            });
        });
    }

    fn columns(&self, ui: &mut Ui, method: &mut Method) {
        let Combining { sources, combination, .. } = &*self.combining;
        let mut all = method.left_out.is_empty();
        if ui.checkbox(&mut all, faint("All")).changed() {
            let names = sources.iter().flat_map(|source| source.sheet.column_names());
            method.left_out = names.filter(|_| !all).collect();
        }

        let mut seen = Vec::new();
        ScrollArea::vertical().id_salt("columns").max_height(HEIGHT - 36.0).auto_shrink(false).show(ui, |ui| {
            for (source, contribution) in sources.iter().zip(&combination.contributions) {
                for name in source.sheet.column_names() {
                    if seen.contains(&name) || method.key.as_ref().is_some_and(|key| key.theirs == name) {
                        continue;
                    }
                    let mut is_wanted = !method.left_out.contains(&name);
                    let alias = contribution.aliases.iter().find(|(theirs, _)| *theirs == name);
                    let fate = match alias {
                        Some((_, mine)) => format!("goes into {}", quoted(mine)),
                        None if contribution.new_columns.contains(&name) => "a new column".into(),
                        None => String::new(),
                    };
                    ui.horizontal(|ui| {
                        if ui.checkbox(&mut is_wanted, excerpt(&name, 60)).changed() {
                            method.left_out.retain(|other| *other != name);
                            method.left_out.extend((!is_wanted).then(|| name.clone()));
                        }
                        ui.label(faint(fate));
                    });
                    seen.push(name);
                }
            }
        });
    }
}

impl Dialog for Combine {
    fn title(&self) -> String {
        "Combine sheets".into()
    }

    fn width(&self) -> f32 {
        820.0
    }

    fn show(&mut self, ui: &mut Ui, editor: &Editor) -> Reply {
        if let Some(Prompt::Combine(planned)) = editor.prompts().last().map(|asked| &asked.prompt)
            && planned.combination.method != self.combining.combination.method
        {
            self.combining.clone_from(planned);
        }
        let mut method = self.combining.combination.method.clone();
        self.choose_way(ui, &mut method);

        let Combining { sources, combination, objects } = &*self.combining;
        for (source, contribution) in sources.iter().zip(&combination.contributions) {
            ui.label(format!("{}: {}", excerpt(&source.name, 50), contribution.summary()));
        }
        if *objects > 0 {
            ui.label(faint(format!(
                "{} will be copied into the folder of objects. No file is replaced.",
                count(*objects, "file")
            )));
        }
        let tabs = [
            (Page::Disputes, format!("To decide ({})", combination.disputes.len())),
            (Page::Records, format!("New records ({})", combination.added.len())),
            (Page::Columns, "Columns".to_owned()),
        ];
        ui.horizontal(|ui| {
            for (page, label) in tabs {
                if tab(ui, &label, self.page == page).clicked() {
                    self.page = page;
                }
            }
        });
        ui.allocate_ui(vec2(ui.available_width(), HEIGHT), |ui| {
            ui.set_min_height(HEIGHT);
            match self.page {
                Page::Disputes => self.disputes(ui),
                Page::Records => self.records(ui),
                Page::Columns => self.columns(ui, &mut method),
            }
        });

        let pressed = buttons(ui, "Combine", !editor.is_held());
        if method != self.combining.combination.method {
            return Reply::Meanwhile(CombineCommand::Replan { sources: self.combining.sources.clone(), method }.into());
        }
        pressed.then(|| CombineCommand::Make(self.combining.clone()))
    }
}

fn decide(ui: &mut Ui, dispute: &mut Dispute) {
    ui.set_min_height(DISPUTE_HEIGHT);
    ui.spacing_mut().item_spacing.y = 2.0;
    ui.style_mut().wrap_mode = Some(TextWrapMode::Truncate);
    let (record, source) = (excerpt(&dispute.record, 110), excerpt(&dispute.source, 30));
    let [mine, theirs] = from_the_difference([&dispute.mine, &dispute.theirs]);
    match &mut dispute.over {
        Over::Cell { takes_theirs, .. } => {
            ui.label(strong(format!("{}: {record}", excerpt(&dispute.field, 40))));
            ui.radio_value(takes_theirs, false, format!("Mine: {mine}")).on_hover_text(excerpt(&dispute.mine, 1000));
            ui.radio_value(takes_theirs, true, format!("{source}: {theirs}"))
                .on_hover_text(excerpt(&dispute.theirs, 1000));
        }
        Over::Identifier { new_id, answer, .. } => {
            ui.label(strong(format!("{source} uses the identifier of {record} for something else")));
            ui.radio_value(answer, Clash::KeepBoth, format!("Keep both, theirs as {}", quoted(new_id)));
            ui.radio_value(answer, Clash::KeepMine, format!("One record, as mine has it: {mine}"));
            ui.radio_value(answer, Clash::KeepTheirs, format!("One record, as theirs has it: {theirs}"));
        }
    }
}

/// A line has no room for two long texts that begin alike, so each starts a little before they part.
fn from_the_difference(texts: [&str; 2]) -> [String; 2] {
    const LEAD: usize = 40;
    let alike = texts[0].bytes().zip(texts[1].bytes()).take_while(|(a, b)| a == b).count();
    let start = texts[0].floor_char_boundary(alike.saturating_sub(LEAD));
    texts.map(|text| format!("{}{}", if start > 0 { "…" } else { "" }, excerpt(&text[start..], 400)))
}
