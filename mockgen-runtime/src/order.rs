//! One sort for the whole crate. Each instantiation of std's is some seventy functions, which every
//! user would wait for.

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
