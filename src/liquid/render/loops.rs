//! `for` and `tablerow`.

use super::{Flow, Outcome, Renderer};
use crate::liquid::error::Fallible;
use crate::liquid::number::{self, Number};
use crate::liquid::syntax::{Expression, Loop, LoopHead, Offset, Template};
use crate::liquid::value::{Object, Value, pair};
use std::sync::Arc;

/// The part of a collection that a loop goes through. It is never copied, since a range may be very long.
struct Items {
    collection: Value,
    start: i64,
    length: i64,
    is_reversed: bool,
}

impl Items {
    fn get(&self, turn: i64) -> Value {
        let at = self.start + if self.is_reversed { self.length - 1 - turn } else { turn };
        match &self.collection {
            Value::List(items) => items[at as usize].clone(),
            Value::Map(map) => map.get_index(at as usize).map(pair).unwrap_or_default(),
            Value::Range(first, _) => Value::Integer(first + at),
            text => text.clone(),
        }
    }
}

/// `forloop` and `tablerowloop`.
struct Turn {
    index: i64,
    length: i64,
    columns: i64,
    name: Arc<str>,
    parent: Value,
}

impl Object for Turn {
    fn get(&self, key: &str) -> Value {
        let (row, column) = (self.index / self.columns, self.index % self.columns);
        match key {
            "index" => Value::Integer(self.index + 1),
            "index0" => Value::Integer(self.index),
            "rindex" => Value::Integer(self.length - self.index),
            "rindex0" => Value::Integer(self.length - self.index - 1),
            "length" => Value::Integer(self.length),
            "first" => Value::Bool(self.index == 0),
            "last" => Value::Bool(self.index + 1 == self.length),
            "name" => Value::Text(self.name.clone()),
            "parentloop" => self.parent.clone(),
            "row" => Value::Integer(row + 1),
            "col" => Value::Integer(column + 1),
            "col0" => Value::Integer(column),
            "col_first" => Value::Bool(column == 0),
            "col_last" => Value::Bool(column + 1 == self.columns),
            _ => Value::Nil,
        }
    }
}

impl Renderer<'_> {
    pub(super) fn repeat(&mut self, template: &Template, Loop { head, body, otherwise }: &Loop) -> Outcome {
        let items = self.items(head)?;
        self.loop_ends.insert(head.name.clone(), items.start + items.length);
        if items.length == 0 {
            return self.body(template, otherwise);
        }

        let (mark, forloop) = (self.variables.mark(), Arc::<str>::from("forloop"));
        let (length, parent) = (items.length, self.variables.get(&forloop).unwrap_or_default());
        for index in 0..length {
            let turn = Turn { index, length, columns: length, name: head.name.clone(), parent: parent.clone() };
            self.variables.bind(forloop.clone(), Value::Object(Arc::new(turn)));
            self.variables.bind(head.variable.clone(), items.get(index));
            let flow = self.body(template, body)?;
            self.variables.unbind_to(mark);
            if flow == Flow::Break {
                break;
            }
        }
        Ok(Flow::Next)
    }

    pub(super) fn table(&mut self, template: &Template, Loop { head, body, .. }: &Loop) -> Outcome {
        let items = self.items(head)?;
        if !items.collection.is_true() {
            return Ok(Flow::Next);
        }
        let columns = head.columns.as_ref().map(|columns| self.evaluate(columns)).transpose()?;
        let columns = columns.map(|columns| Number::of(&columns).float() as i64).filter(|columns| *columns > 0);
        let (mark, length, columns) = (self.variables.mark(), items.length, columns.unwrap_or(items.length));

        self.write("<tr class=\"row1\">\n")?;
        for index in 0..length {
            if index > 0 && index % columns == 0 {
                self.write(&format!("</tr>\n<tr class=\"row{}\">", index / columns + 1))?;
            }
            self.write(&format!("<td class=\"col{}\">", index % columns + 1))?;
            let turn = Turn { index, length, columns, name: head.name.clone(), parent: Value::Nil };
            self.variables.bind("tablerowloop".into(), Value::Object(Arc::new(turn)));
            self.variables.bind(head.variable.clone(), items.get(index));
            let flow = self.body(template, body)?;
            self.variables.unbind_to(mark);
            self.write("</td>")?;
            if flow == Flow::Break {
                break;
            }
        }
        self.write("</tr>\n")?;
        Ok(Flow::Next)
    }

    fn items(&self, head: &LoopHead) -> Fallible<Items> {
        let collection = self.evaluate(&head.collection)?;
        let offset = match &head.offset {
            Some(Offset::Continue) => self.loop_ends.get(&head.name).copied(),
            Some(Offset::At(offset)) => self.whole_or_nil(offset)?,
            None => None,
        };
        let (offset, limit) = (offset.unwrap_or(0), head.limit.as_ref().map(|limit| self.whole_or_nil(limit)));
        let end = limit.transpose()?.flatten().map_or(i64::MAX, |limit| offset.saturating_add(limit));

        let (start, end) = match &collection {
            // Text is one item, whatever the limit and the offset.
            Value::Text(text) => (0, i64::from(!text.is_empty())),
            Value::List(_) | Value::Map(_) | Value::Range(..) => {
                (offset.max(0), end.min(collection.size().unwrap_or(0)))
            }
            _ => (0, 0),
        };
        Ok(Items { collection, start, length: end.saturating_sub(start).max(0), is_reversed: head.is_reversed })
    }

    fn whole_or_nil(&self, expression: &Expression) -> Fallible<Option<i64>> {
        let value = self.evaluate(expression)?;
        (!value.is_nil()).then(|| number::whole(&value)).transpose()
    }
}
