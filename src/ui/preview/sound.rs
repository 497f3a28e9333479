//! A recording: its waveform, and playing it.

use crate::editor::Mark;
use crate::editor::features::Action;
use crate::media::player::Playback;
use crate::media::{Details, clock};
use crate::ui::controls::speech::Spoken;
use crate::ui::controls::widgets::{self, faint};
use crate::ui::input::keys_of;
use crate::ui::scene::Scene;
use crate::ui::style::icons;
use crate::ui::style::theme::Palette;
use egui::{Rect, Sense, Stroke, Ui, vec2};
use std::path::{Path, PathBuf};

#[derive(Default)]
pub struct Player {
    pub path: Option<PathBuf>,
    length: f64,
    seconds: f64,
    playback: Option<Playback>,
    failure: Option<String>,
}

impl Player {
    fn catch_up(&mut self) {
        let Some(status) = self.playback.as_ref().map(Playback::status) else { return };
        self.seconds = if status.finished { 0.0 } else { status.seconds };
        self.failure = status.failure.map(|failure| failure.0);
        self.playback.take_if(|_| status.finished || self.failure.is_some());
    }

    pub fn toggle(&mut self) {
        self.catch_up();
        if self.playback.take().is_none() {
            self.playback = self.path.clone().map(|path| Playback::start(path, self.seconds));
        }
    }

    pub fn skip(&mut self, seconds: f64) {
        self.catch_up();
        self.seconds = (self.seconds + seconds).min(self.length - 0.2).max(0.0);
        if self.playback.take().is_some() {
            self.toggle();
        }
    }
}

pub fn show(ui: &mut Ui, scene: &mut Scene, player: &mut Player, path: &Path, details: &Details) {
    let (palette, length) = (Palette::of(ui), details.seconds.unwrap_or(0.0));
    if player.path.as_deref() != Some(path) {
        *player = Player { path: Some(path.to_owned()), length, ..Player::default() };
    }
    player.catch_up();
    let area = ui.available_rect_before_wrap();
    let card = Rect::from_center_size(area.center(), vec2(area.width() - 28.0, 250.0_f32.min(area.height())));
    let ui = &mut ui.new_child(egui::UiBuilder::new().max_rect(card));
    widgets::card(ui).inner_margin(14).show(ui, |ui| {
        let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), 110.0), Sense::CLICK);
        let (bars, played) = ((rect.width() / 3.0) as usize, (player.seconds / length.max(0.001)) as f32);
        for bar in 0..bars {
            let (start, end) = (bar * details.waveform.len() / bars, (bar + 1) * details.waveform.len() / bars);
            let level = details
                .waveform
                .iter()
                .skip(start)
                .take((end - start).max(1))
                .max()
                .map_or(0.0, |level| f32::from(*level) / 255.0);
            let (x, reach) = (rect.left() + bar as f32 * 3.0 + 1.0, (level * rect.height() / 2.0).max(0.7));
            let colour =
                if (bar as f32) < played * bars as f32 { palette.accent } else { palette.tint(palette.faint, 0.55) };
            ui.painter().vline(x, rect.center().y - reach..=rect.center().y + reach, Stroke::new(2.0, colour));
        }
        ui.painter().vline(rect.left() + played * rect.width(), rect.y_range(), Stroke::new(1.5, palette.accent));
        if let Some(pointer) = response
            .spoken_as(egui::Role::Button, "Waveform")
            .interact_pointer_pos()
            .filter(|_| ui.input(|input| input.pointer.primary_pressed()))
        {
            player.skip(f64::from((pointer.x - rect.left()) / rect.width()) * length - player.seconds);
        }
        ui.horizontal(|ui| {
            let play = if player.playback.is_some() { icons::PAUSE } else { icons::PLAY };
            for (icon, action) in [(icons::ARROW_COUNTER_CLOCKWISE, Action::SkipBack), (play, Action::Play)] {
                if widgets::tool(ui, icon, action.label(), false).clicked() {
                    scene.run(action);
                }
            }
            widgets::at_right(ui, |ui| ui.label(format!("{} / {}", clock(player.seconds), clock(length))));
        });
        match &player.failure {
            Some(failure) => widgets::remark(ui, Mark::Warning, failure),
            None => {
                ui.label(
                    faint(format!(
                        "{} plays and {} skips back, even while you type.",
                        keys_of(Action::Play, ui.ctx()),
                        keys_of(Action::SkipBack, ui.ctx())
                    ))
                    .small(),
                );
            }
        }
    });
    if player.playback.is_some() {
        ui.ctx().request_repaint_after_secs(0.1);
    }
}
