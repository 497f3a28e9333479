//! The variables that a template has set.

use crate::liquid::value::Value;
use foldhash::HashMap;
use std::sync::Arc;

#[derive(Default)]
pub struct Variables {
    /// Those of the loops and includes that are running, innermost last.
    bound: Vec<(Arc<str>, Value)>,
    /// These outlast any loop or include. Each has the bytes that were taken to make it.
    assigned: HashMap<Arc<str>, (Value, usize)>,
    counters: HashMap<Arc<str>, i64>,
    bytes: usize,
}

impl Variables {
    pub fn get(&self, name: &str) -> Option<Value> {
        let bound = self.bound.iter().rfind(|(other, _)| **other == *name).map(|(_, value)| value);
        let set = bound.or_else(|| self.assigned.get(name).map(|(value, _)| value));
        set.cloned().or_else(|| self.counters.get(name).copied().map(Value::Integer))
    }

    pub fn assign(&mut self, name: &Arc<str>, value: Value, bytes: usize) {
        self.bytes += bytes;
        self.bytes -= self.assigned.insert(name.clone(), (value, bytes)).map_or(0, |(_, bytes)| bytes);
    }

    pub fn bytes(&self) -> usize {
        self.bytes
    }

    /// Returns what the counter was.
    pub fn count(&mut self, name: &Arc<str>, step: i64) -> i64 {
        let counter = self.counters.entry(name.clone()).or_default();
        std::mem::replace(counter, *counter + step)
    }

    pub fn bind(&mut self, name: Arc<str>, value: Value) {
        self.bound.push((name, value));
    }

    pub fn mark(&self) -> usize {
        self.bound.len()
    }

    /// Forgets what has been bound since the mark.
    pub fn unbind_to(&mut self, mark: usize) {
        self.bound.truncate(mark);
    }
}
