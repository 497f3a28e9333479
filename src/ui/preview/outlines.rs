//! Outlines round the text that has been read on a page. A click on one puts its text in the current field.

use super::canvas::Placement;
use crate::base::text::excerpt;
use crate::editor::features::objects::lifting::LiftCommand;
use crate::editor::features::objects::reading::{self, Page, ReaderCommand};
use crate::media::Region;
use crate::offers;
use crate::profile::Syntax;
use crate::ui::controls::widgets::faint;
use crate::ui::input::with_key_names;
use crate::ui::scene::Scene;
use crate::ui::style::theme::Palette;
use egui::{CursorIcon, Response, Stroke, StrokeKind, Ui};

/// Small print is hard to point at without some slack round it.
const SLACK: f32 = 2.0;

/// A click that is held back until it is plain that it does not begin a double click, which zooms.
pub struct Click {
    at: f64,
    command: LiftCommand,
}

/// What the pointer is on, with a string for each piece of it.
struct Target {
    region: Region,
    pieces: Vec<String>,
    has_other_extent: bool,
}

pub struct Outlines<'a> {
    pub page: Page,
    pub placement: Placement,
    pub response: &'a Response,
    /// The user has the tool in hand, so a click may change a field that is filled.
    pub is_lifting: bool,
}

impl Outlines<'_> {
    pub fn show(&self, ui: &Ui, scene: &mut Scene, held: &mut Option<Click>) {
        self.release(ui, scene, held);
        let Some(clues) = reading::clues(scene.editor, &self.page) else {
            if self.is_lifting && !reading::is_reading(scene.editor, &self.page) {
                scene.run(ReaderCommand::Read(self.page.clone()));
            }
            return;
        };
        let (work, accent) = (scene.work, Palette::of(ui).accent);
        let is_open =
            work.row().is_some_and(|row| offers::is_open(work.document(), row, work.column())) && !work.is_typing();
        let can_lift = work.shows_cells() && is_open || self.is_lifting;
        let is_describing = can_lift && work.row().is_some_and(|row| offers::is_new(work.document(), row));
        if !(self.is_lifting || is_describing || self.response.hovered()) {
            return;
        }

        let painter = ui.painter_at(self.placement.area);
        for paragraph in &clues.paragraphs {
            let rect = self.placement.rect(paragraph.region).expand(1.5);
            painter.rect_stroke(rect, 2.0, Stroke::new(1.0, accent.gamma_multiply(0.55)), StrokeKind::Outside);
        }
        let Some(target) = self.target(ui, scene).filter(|_| !self.response.dragged()) else { return };
        let rect = self.placement.rect(target.region).expand(SLACK);
        painter.rect(rect, 2.0, accent.gamma_multiply(0.18), Stroke::new(1.5, accent), StrokeKind::Outside);
        self.explain(scene, &target, can_lift);

        if can_lift {
            ui.ctx().set_cursor_icon(CursorIcon::PointingHand);
        }
        if let Some(cell) = Some(work.address_at(work.cursor()))
            .filter(|_| can_lift && self.response.clicked() && !self.response.double_clicked())
        {
            let command = LiftCommand::Put { cell, paragraphs: target.pieces };
            *held = Some(Click { at: ui.input(|input| input.time), command });
            ui.ctx().request_repaint();
        }
    }

    fn release(&self, ui: &Ui, scene: &mut Scene, held: &mut Option<Click>) {
        held.take_if(|_| self.response.double_clicked());
        let delay = ui.ctx().options(|options| options.input_options.max_double_click_delay);
        let has_moved_on = ui.input(|input| !input.keys_down.is_empty());
        match held.take_if(|click| has_moved_on || ui.input(|input| input.time) > click.at + delay) {
            Some(click) => scene.run(click.command),
            None if held.is_some() => ui.ctx().request_repaint_after_secs(0.05),
            None => {}
        }
    }

    /// A title or a description is a whole paragraph, and anything else one line. Ctrl gives the other.
    fn target(&self, ui: &Ui, scene: &Scene) -> Option<Target> {
        let (pointer, clues) = (self.response.hover_pos()?, reading::clues(scene.editor, &self.page)?);
        let distance = |region: Region| self.placement.rect(region).signed_distance_to_pos(pointer);
        let near = clues.paragraphs.iter().filter(|paragraph| distance(paragraph.region) <= SLACK);
        let lines = near.flat_map(|paragraph| paragraph.lines.iter().map(move |line| (paragraph, line)));
        let (paragraph, line) = lines.min_by(|a, b| distance(a.1.region).total_cmp(&distance(b.1.region)))?;

        let (schema, column) = (scene.work.document().schema(), scene.work.column());
        let wants_paragraph = Some(column) == schema.title || schema.field(column).syntax == Syntax::Prose;
        let (region, text) = match wants_paragraph != ui.input(|input| input.modifiers.command) {
            true => (paragraph.region, paragraph.text()),
            false => (line.region, line.text()),
        };
        Some(Target { region, pieces: vec![text], has_other_extent: paragraph.lines.len() > 1 })
    }

    fn explain(&self, scene: &Scene, target: &Target, can_lift: bool) {
        let field = excerpt(scene.work.document().schema().field(scene.work.column()).label(), 30);
        let mut how = format!("{} to put it in {field}.", if can_lift { "Click" } else { "Shift and click" });
        if target.has_other_extent {
            how += &with_key_names(" Ctrl changes between line and paragraph.", &self.response.ctx);
        }
        self.response.clone().on_hover_ui_at_pointer(|ui| {
            ui.set_max_width(300.0);
            ui.label(excerpt(&target.pieces.join(" "), 240));
            ui.label(faint(how).small());
        });
    }
}
