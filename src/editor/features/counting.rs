//! A count over the whole sheet, kept up to date without holding up a frame.

/// The latest count, which on a large sheet may be of an earlier key.
pub struct Count<Key, Value> {
    begun: Option<Key>,
    latest: Option<(Key, Value)>,
}

impl<Key, Value> Default for Count<Key, Value> {
    fn default() -> Self {
        Self { begun: None, latest: None }
    }
}

impl<Key: Clone + PartialEq, Value> Count<Key, Value> {
    pub fn latest(&self) -> Option<&Value> {
        self.latest.as_ref().map(|(_, value)| value)
    }

    pub fn into_latest(self) -> Option<Value> {
        self.latest.map(|(_, value)| value)
    }

    pub fn of(&self, key: &Key) -> Option<&Value> {
        self.latest.as_ref().filter(|(counted, _)| counted == key).map(|(_, value)| value)
    }

    /// Whether to count now. One count runs at a time, and whatever is wanted when it ends is counted next.
    pub fn begin(&mut self, key: &Key, is_running: bool) -> bool {
        let is_due = !is_running && self.begun.as_ref() != Some(key);
        if is_due {
            self.begun = Some(key.clone());
        }
        is_due
    }

    /// Returns the count that this one replaces.
    pub fn finish(&mut self, value: Value) -> Option<Value> {
        let key = self.begun.clone()?;
        self.latest.replace((key, value)).map(|(_, old)| old)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_key_is_counted_once_and_one_at_a_time() {
        let mut count = Count::default();
        assert!(count.begin(&1, false) && !count.begin(&2, true));
        count.finish("one");
        assert_eq!((count.latest(), count.of(&2)), (Some(&"one"), None));

        assert!(!count.begin(&1, false) && count.begin(&2, false));
    }
}
