//! The addresses behind cells, whether they were inserted as links or made by `HYPERLINK`.

use super::{Area, Budget, Cell, Worksheet};
use crate::base::failure::Result;
use crate::base::text::regex;

impl Worksheet {
    /// Notes a link, unless it only leads elsewhere in the workbook or the cell spells it out. Text must be in place.
    pub(super) fn link(&mut self, at: Cell, address: &str, budget: &mut Budget) -> Result<()> {
        let text = self.text(at).trim();
        let bare = regex!("^(mailto:|https?://)").replace(address, "");
        let is_in_sight = text.contains(bare.trim_end_matches('/'));
        if text.is_empty() || address.starts_with('#') || is_in_sight {
            return Ok(());
        }

        budget.spend(at, 1, address)?;
        let addresses = self.extras.links.entry(at).or_default();
        if !addresses.iter().any(|known| known == address) {
            addresses.push(address.to_owned());
        }
        Ok(())
    }

    pub(super) fn link_area(&mut self, area: Area, address: &str, budget: &mut Budget) -> Result<()> {
        for row in area.first.row..self.rows.len().min(area.last.row + 1) {
            let before = |column: usize| self.rows[row].partition_point(|cell| cell.column < column);
            for place in before(area.first.column)..before(area.last.column + 1) {
                self.link(Cell { row, column: self.rows[row][place].column }, address, budget)?;
            }
        }
        Ok(())
    }

    /// Notes the link that a formula makes, if it makes one.
    pub(super) fn link_by_formula(&mut self, at: Cell, formula: &str, budget: &mut Budget) -> Result<()> {
        let Some(call) = regex!(r"(?i-u)\bHYPERLINK\(").find(formula) else { return Ok(()) };
        match self.first_argument(&formula[call.end()..]) {
            Some(address) => self.link(at, &address, budget)?,
            None if self.text(at).is_empty() || self.text(at).contains("://") => {}
            None => self.extras.computed_links.push(at),
        }
        Ok(())
    }

    /// Works out quoted text and cells of this sheet joined by `&`, which is how most addresses are built.
    fn first_argument(&self, mut arguments: &str) -> Option<String> {
        let term = regex!(r#"^ *(?:"((?:[^"]|"")*)"|(?:\[\.)?([$A-Z0-9]+)\]?) *([&,;)])"#);
        let mut address = String::new();
        loop {
            let parts = term.captures(arguments)?;
            match parts.get(1) {
                Some(quoted) => address += &quoted.as_str().replace("\"\"", "\""),
                None => address += self.text(Cell::named(&parts[2])?),
            }
            if &parts[3] != "&" {
                return Some(address);
            }
            arguments = &arguments[parts[0].len()..];
        }
    }
}
