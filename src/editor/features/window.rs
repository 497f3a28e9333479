//! What the window reports of itself, the settings that remember it, and Help.

use crate::base::log;
use crate::editor::jobs::{Lands, OnLeaving, Reads};
use crate::editor::state::{Event, Feature, Manner, Run};
use crate::editor::{Effect, Job, Prompt, Settings, SidePanel, State, settings};

const STORING: Job = Job {
    name: "Storing the settings",
    is_shown: false,
    reads: Reads::Files,
    on_leaving: OnLeaving::Finish,
    lands: Lands::AtOnce,
};

#[derive(Clone)]
pub enum WindowCommand {
    /// Closes the prompt or the notification with this number.
    Dismiss(u64),
    /// Makes the prompt that is on top a notification, if it [gives way](crate::editor::Asked::gives_way).
    SetAside,
    DismissAlerts,
    /// Shows the whole of a notification that is too long for its place.
    Read {
        title: String,
        text: String,
    },
    /// For the status bar.
    Say(String),
    Resized([f32; 2]),
    PanelResized(SidePanel, f32),
}

impl Run for WindowCommand {
    fn run(self, state: &mut State) {
        match self {
            Self::Dismiss(number) => {
                state.prompts.retain(|asked| asked.number != number);
                state.notifications.retain(|notification| notification.number != number);
            }
            Self::SetAside => match state.prompts.pop_if(|asked| asked.gives_way).map(|asked| asked.prompt) {
                Some(Prompt::Message { title, text }) => state.notify(title, text, Vec::new()),
                Some(Prompt::Question(question)) => state.notify(question.title, question.text, question.answers),
                // Conflicts have an alert of their own.
                Some(_) | None => {}
            },
            Self::DismissAlerts => state.on_sheet(|work| work.alerts.clear()),
            Self::Read { title, text } => state.tell(title, text),
            Self::Say(notice) => state.say(notice),
            Self::Resized(size) => state.settings.window = size,
            Self::PanelResized(panel, size) => state.settings.side_mut(panel).size = size,
        }
    }

    fn manner(&self, _: &State) -> Manner {
        Manner::Passive
    }
}

/// The settings as they are on disk, or on their way there.
pub(super) struct StoredSettings(Settings);

impl StoredSettings {
    pub(super) fn of(state: &State) -> Self {
        Self(state.settings.clone())
    }
}

impl Feature for StoredSettings {
    fn on(state: &mut State, event: Event) {
        if let Some(work) = state.work.as_ref().filter(|_| event == Event::Updated)
            && let Some(path) = work.document().source()
        {
            let remembered = work.layout.clone().with_options(work.document().options());
            state.settings.sheets.insert(settings::key(path), remembered);
        }
    }
}

/// One write at a time, so that an older one cannot finish last.
pub(in crate::editor) fn store_settings(state: &mut State) {
    if state.settings == state.feature::<StoredSettings>().0 || state.jobs.has(STORING) {
        return;
    }
    let (settings, home) = (state.settings.clone(), state.home.clone());
    state.feature_mut::<StoredSettings>().0 = settings.clone();
    state.spawn(
        STORING,
        move |_| settings.store(&home),
        |state, stored| {
            if let Err(failure) = stored {
                state.say(failure.0);
            }
        },
    );
}

pub(super) fn show_log(state: &mut State) {
    state.effects.push(Effect::ShowFile(log::path(&state.home)));
}

pub(super) fn about(state: &mut State) {
    let text = format!(
        "Version {}, under the MIT licence. Placard works offline. It uses the network only for a download that you ask for.\n\n\
         Subject headings are from the Library of Congress. Places are from GeoNames (CC BY 4.0), and outlines from \
         Natural Earth and the US Census Bureau. Spelling is from SCOWL. The text reader is PP-OCRv6. The type is Inter and the icons are Phosphor.\n\n\
         Settings, recovery journals, earlier versions and the log are kept in {}",
        env!("CARGO_PKG_VERSION"),
        state.home.path("").display(),
    );
    state.tell("About Placard", text);
}
