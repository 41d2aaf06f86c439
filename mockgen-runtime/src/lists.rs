//! Collecting and sorting with few instantiations. Each use of std's is compiled as twenty to
//! seventy functions, which every user would wait for once, and link into every test.

pub(crate) trait Gather: Iterator + Sized {
    fn gather(self) -> Vec<Self::Item> {
        let mut items = Vec::new();
        for item in self {
            items.push(item);
        }
        items
    }
}

impl<I: Iterator> Gather for I {}

/// Stable.
pub(crate) fn sorted_by<T>(items: Vec<T>, key: fn(&T) -> i128) -> Vec<T> {
    let mut keyed = Vec::new();
    let mut items_left = Vec::new();
    for item in items {
        keyed.push((key(&item), keyed.len()));
        items_left.push(Some(item));
    }
    keyed.sort_unstable();
    let mut sorted = Vec::new();
    for (_, index) in keyed {
        sorted.extend(items_left[index].take());
    }
    sorted
}
