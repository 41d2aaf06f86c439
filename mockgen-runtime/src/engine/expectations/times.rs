//! Call counts.

use std::fmt;
use std::ops::{Range, RangeFrom, RangeFull, RangeInclusive, RangeTo, RangeToInclusive};

/// How many calls are allowed: what `times` makes of a number or a range.
#[derive(Clone, Copy, Debug)]
pub struct TimesRange {
    pub(crate) min: usize,
    pub(crate) max: usize,
}

impl TimesRange {
    pub(crate) fn contains(self, count: usize) -> bool {
        (self.min..=self.max).contains(&count)
    }

    #[track_caller]
    fn between(min: usize, max: Option<usize>) -> Self {
        match max {
            Some(max) if min <= max => Self { min, max },
            _ => std::panic::panic_any(String::from(
                "Backwards range\n  no number of calls lies in the range given to `times`; \
                 write `low..=high`, or `never()` for none",
            )),
        }
    }
}

impl fmt::Display for TimesRange {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.min, self.max) {
            (min, max) if min == max => write!(f, "{min}"),
            (min, usize::MAX) => write!(f, "at least {min}"),
            (0, max) => write!(f, "at most {max}"),
            (min, max) => write!(f, "{min} to {max}"),
        }
    }
}

macro_rules! counts_from {
    ($($source:ty => |$range:pat_param| $min:expr, $max:expr;)*) => {$(
        impl From<$source> for TimesRange {
            #[track_caller]
            fn from($range: $source) -> Self {
                Self::between($min, $max)
            }
        }
    )*};
}

counts_from! {
    usize => |count| count, Some(count);
    Range<usize> => |range| range.start, range.end.checked_sub(1);
    RangeInclusive<usize> => |range| *range.start(), Some(*range.end());
    RangeFrom<usize> => |range| range.start, Some(usize::MAX);
    RangeTo<usize> => |range| 0, range.end.checked_sub(1);
    RangeToInclusive<usize> => |range| 0, Some(range.end);
    RangeFull => |_| 0, Some(usize::MAX);
}
