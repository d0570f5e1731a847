//! A bounded cache that evicts by priority and age.
//!
//! An entry's priority rises by one each time the work that it has done doubles. Each level forgives
//! some of its age, so a busy entry outlasts a run of passing ones, but not for ever.

/// The look-ups of age that one level of priority is worth.
const GRACE: u64 = 256;

pub(super) struct Cache<K, V> {
    entries: Vec<Entry<K, V>>,
    capacity: usize,
    look_ups: u64,
}

struct Entry<K, V> {
    key: K,
    value: V,
    work: u64,
    last_used: u64,
}

impl<K: PartialEq, V: Default> Cache<K, V> {
    pub(super) const fn new(capacity: usize) -> Self {
        Self { entries: Vec::new(), capacity, look_ups: 0 }
    }

    /// Finds or makes an entry that is about to do some work. Gives it, and all its work so far.
    pub(super) fn get(&mut self, key: K, work: u64) -> (&mut V, u64) {
        let index = self.entries.iter().position(|entry| entry.key == key).unwrap_or_else(|| {
            if self.entries.len() >= self.capacity {
                self.evict();
            }
            self.entries.push(Entry { key, value: V::default(), work: 0, last_used: 0 });
            self.entries.len() - 1
        });
        self.look_ups += 1;
        let entry = &mut self.entries[index];
        (entry.work, entry.last_used) = (entry.work + work, self.look_ups);
        (&mut entry.value, entry.work)
    }

    fn evict(&mut self) {
        let worth = |entry: &Entry<K, V>| entry.last_used + GRACE * u64::from(entry.work.max(1).ilog2());
        if let Some(least) = (0..self.entries.len()).min_by_key(|&index| worth(&self.entries[index])) {
            self.entries.swap_remove(least);
        }
    }
}

#[cfg(test)]
mod tests {
    use std::rc::Rc;

    use super::*;

    fn after(uses: impl IntoIterator<Item = (u64, u64)>) -> Vec<u64> {
        let mut cache = Cache::<u64, ()>::new(3);
        for (key, work) in uses {
            cache.get(key, work);
        }
        let mut keys: Vec<_> = cache.entries.iter().map(|entry| entry.key).collect();
        keys.sort_unstable();
        keys
    }

    #[test]
    fn of_equal_priorities_the_oldest_goes() {
        assert_eq!(after([(1, 4), (2, 4), (3, 4), (1, 1), (4, 4)]), [1, 3, 4]);
    }

    #[test]
    fn a_lower_priority_goes_before_an_older_entry() {
        assert_eq!(after([(1, 100), (2, 100), (3, 10), (4, 1)]), [1, 2, 4]);
    }

    #[test]
    fn a_busy_entry_outlasts_passing_ones_but_not_for_ever() {
        let passing = |count| [(0, 1 << 10)].into_iter().chain((1..count).map(|key| (key, 1)));
        assert!(after(passing(10 * GRACE)).contains(&0));
        assert!(!after(passing(10 * GRACE + 5)).contains(&0));
    }

    #[test]
    fn it_holds_no_more_than_its_capacity_and_drops_what_it_evicts() {
        let (mut cache, code) = (Cache::<u64, Option<Rc<()>>>::new(5), Rc::new(()));
        for key in 0..100 {
            *cache.get(key, key % 7).0 = Some(code.clone());
            assert_eq!(Rc::strong_count(&code) as u64 - 1, (key + 1).min(5));
        }
        assert_eq!(cache.get(99, 2), (&mut Some(code), 3));
    }
}
