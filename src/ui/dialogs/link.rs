//! Asks for a link to put in the current cell, or for changes to one that is there.

use super::parts::{Dialog, Reply, buttons};
use crate::base::text::{excerpt, quoted};
use crate::editor::features::sheet::links::{InsertLink, LinkParts, LinksAtHand, links_at_hand};
use crate::editor::{Editor, Mark};
use crate::rules::links;
use crate::ui::controls::widgets::{choose, focus_first_selected, labelled_input, remark};
use egui::Ui;

pub struct Link {
    at_hand: LinksAtHand,
    replacing: Option<usize>,
    link: LinkParts,
}

impl Link {
    pub fn new(editor: &Editor) -> Self {
        let at_hand = editor.work().map(links_at_hand).unwrap_or_default();
        let mut dialog = Self { replacing: at_hand.current, at_hand, link: LinkParts::default() };
        dialog.link = dialog.original();
        dialog
    }

    fn original(&self) -> LinkParts {
        self.replacing.map(|nth| self.at_hand.links[nth].clone()).unwrap_or_default()
    }

    fn choose_link(&mut self, ui: &mut Ui) {
        let name =
            |link: &LinkParts| quoted(&excerpt(if link.text.is_empty() { &link.address } else { &link.text }, 40));
        let present = self.at_hand.links.iter().enumerate();
        let mut choices: Vec<_> = present.map(|(nth, link)| (Some(nth), format!("Change {}", name(link)))).collect();
        choices.extend(self.at_hand.has_room.then(|| (None, "Add another link".to_owned())));
        if choices.len() < 2 {
            return;
        }

        let before = self.replacing;
        choose(ui, "Which link", &mut self.replacing, choices);
        if self.replacing != before {
            self.link = self.original();
        }
    }
}

impl Dialog for Link {
    fn title(&self) -> String {
        if self.replacing.is_some() { "Change the link" } else { "Insert a link" }.into()
    }

    fn show(&mut self, ui: &mut Ui, _: &Editor) -> Reply {
        self.choose_link(ui);
        let response = labelled_input(ui, "Address", &mut self.link.address, "https://");
        focus_first_selected(&response, &self.link.address);
        labelled_input(ui, "Text to show", &mut self.link.text, "The address itself");

        // An address within the site, which the link has already, may stay.
        let address = self.link.address.trim().to_owned();
        let is_usable = links::is_url(&address) || !address.is_empty() && address == self.original().address;
        if !address.is_empty() && !is_usable {
            remark(ui, Mark::Note, "A whole address begins with https:// and has no spaces.");
        }
        let (link, replacing) = (LinkParts { address, text: self.link.text.clone() }, self.replacing);
        buttons(ui, if replacing.is_some() { "Change" } else { "Insert" }, is_usable)
            .then(|| InsertLink { link, replacing })
    }
}
