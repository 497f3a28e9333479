//! The end of a journal that the editor holds.

use super::format::{Entry, Heading};
use super::writer::{Health, Message, Writer};
use crate::base::failure::Failure;
use crate::base::home::Home;
use crate::document::{Document, Edit};
use std::sync::{Arc, mpsc};
use std::thread::JoinHandle;

/// The drawing thread's end of a journal, which never waits for the disk until it is closed. By default it is off.
#[derive(Default)]
pub struct Journal {
    running: Option<Running>,
    /// The last typing that was sent, so that it is sent only once.
    typing: Option<Edit>,
}

struct Running {
    messages: mpsc::Sender<Message>,
    thread: JoinHandle<()>,
    health: Arc<Health>,
}

impl Journal {
    /// No file is made until there is work to lose.
    pub fn begin(document: &Document, home: &Home) -> Self {
        Self::run(Writer::new(home, Heading::of(document), document.sheet().clone()))
    }

    pub(super) fn run(writer: Writer) -> Self {
        let (messages, health) = (writer.sender(), writer.health());
        let thread = std::thread::spawn(move || writer.run());
        Self { running: Some(Running { messages, thread, health }), typing: None }
    }

    pub fn append(&mut self, entry: Entry) {
        if entry.moves_the_sheet() {
            self.typing = None;
        }
        self.send(Message::Append(entry));
    }

    pub fn note_typing(&mut self, edit: Option<&Edit>) {
        if self.typing.as_ref() != edit {
            self.typing = edit.cloned();
            self.append(Entry::Typing(edit.cloned()));
        }
    }

    pub fn fault(&self) -> Option<Failure> {
        self.running.as_ref()?.health.fault()
    }

    pub fn on_fault(&self, wake: Box<dyn Fn() + Send>) {
        if let Some(running) = &self.running {
            running.health.on_change(wake);
        }
    }

    pub fn discard(&mut self) {
        self.end(Message::Discard);
    }

    fn send(&self, message: Message) {
        if let Some(running) = &self.running {
            // The writer ends only when it is told to.
            let _ = running.messages.send(message);
        }
    }

    fn end(&mut self, message: Message) {
        self.send(message);
        if let Some(running) = self.running.take() {
            let _ = running.thread.join();
        }
    }
}

impl Drop for Journal {
    /// A journal that was not discarded stays on disk, complete, to be offered at the next start.
    fn drop(&mut self) {
        self.end(Message::Leave);
    }
}
