//! A growable list whose indexing is built into the language, and so costs no calls unoptimised.

pub(crate) struct Table<T> {
    pub(super) rows: Box<[Option<T>]>,
    len: usize,
}

/// [`Table::at`] for the path of a matched call. Unoptimised, even an inlined function copies its
/// arguments and result about, which doubles the cost.
macro_rules! row {
    ($table:expr, $index:expr) => {
        match $table.rows[$index] {
            Some(ref mut row) => row,
            None => unreachable!("the row was never pushed"),
        }
    };
}
pub(super) use row;

impl<T> Default for Table<T> {
    fn default() -> Self {
        Self { rows: Box::default(), len: 0 }
    }
}

impl<T> Table<T> {
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    pub fn get(&mut self, index: usize) -> Option<&mut T> {
        if index >= self.len {
            return None;
        }
        match &mut self.rows[index] {
            Some(row) => Some(row),
            None => None,
        }
    }

    #[inline(always)]
    pub fn at(&mut self, index: usize) -> &mut T {
        row!(self, index)
    }

    /// Returns the new row's index.
    pub fn push(&mut self, row: T) -> usize {
        if self.len == self.rows.len() {
            let mut rows = std::mem::take(&mut self.rows).into_vec();
            for _ in 0..self.len.max(1) {
                rows.push(None);
            }
            self.rows = rows.into_boxed_slice();
        }
        self.rows[self.len] = Some(row);
        self.len += 1;
        self.len - 1
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &T> {
        self.rows.iter().flatten()
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut T> {
        self.rows.iter_mut().flatten()
    }

    pub fn remove_first(&mut self, count: usize) -> Vec<T> {
        let mut rows = std::mem::take(&mut self.rows).into_vec();
        let removed = rows.drain(..count).flatten().collect();
        self.rows = rows.into_boxed_slice();
        self.len -= count;
        removed
    }
}
