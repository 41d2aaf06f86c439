//! Where two pretty-printed values differ.

use super::text::CUT;
use crate::lists::Gather;

const CONTEXT_LINES: usize = 2;
const MOST_LINES: usize = 16;
const MOST_LINE_BYTES: usize = 120;
/// Aligning is quadratic, so only this many lines of the differing middle take part.
const MOST_ALIGNED: usize = 300;

#[derive(Clone, Copy, PartialEq)]
enum Side {
    Both,
    Expected,
    Actual,
}

/// Lines marked `-` (expected) and `+` (actual), with a little context.
pub(super) fn diff(expected: &str, actual: &str) -> String {
    let rows = align(&expected.lines().gather(), &actual.lines().gather());
    if rows.iter().all(|(side, _)| *side == Side::Both) {
        return String::from("the two print alike as far as they were read, but are not equal");
    }
    let is_near_change = |index: usize| {
        let window = index.saturating_sub(CONTEXT_LINES)..rows.len().min(index + CONTEXT_LINES + 1);
        rows[window].iter().any(|(side, _)| *side != Side::Both)
    };
    let skip = common_bytes(&rows);
    let mut lines = Vec::new();
    for (index, &(side, text)) in rows.iter().enumerate() {
        if lines.len() == MOST_LINES {
            lines.push(format!("  {CUT}"));
            break;
        } else if is_near_change(index) {
            lines.push(match side {
                Side::Both => format!("  {}", excerpt(text, 0)),
                Side::Expected => format!("- {}", excerpt(text, skip)),
                Side::Actual => format!("+ {}", excerpt(text, skip)),
            });
        } else if index == 0 || is_near_change(index - 1) {
            lines.push(String::from("  …"));
        }
    }
    lines.join("\n")
}

/// How much of a long line to skip so that the first difference is in view.
fn common_bytes(rows: &[(Side, &str)]) -> usize {
    let first = |wanted| rows.iter().find(|(side, _)| *side == wanted).map_or("", |(_, text)| text);
    let pairs = first(Side::Expected).bytes().zip(first(Side::Actual).bytes());
    pairs
        .take_while(|(expected, actual)| expected == actual)
        .count()
        .saturating_sub(MOST_LINE_BYTES / 3)
}

fn excerpt(line: &str, skip: usize) -> String {
    if line.len() <= MOST_LINE_BYTES {
        return line.to_owned();
    }
    let start = line.floor_char_boundary(skip);
    let end = line.floor_char_boundary(start + MOST_LINE_BYTES);
    let (lead, trail) = (if start > 0 { "…" } else { "" }, if end < line.len() { CUT } else { "" });
    format!("{lead}{}{trail}", &line[start..end])
}

/// Pairs up a longest common subsequence of lines.
fn align<'a>(expected: &[&'a str], actual: &[&'a str]) -> Vec<(Side, &'a str)> {
    let shared = expected.iter().zip(actual).take_while(|(left, right)| left == right).count();
    let mut rows: Vec<_> = expected[..shared].iter().map(|line| (Side::Both, *line)).gather();
    let middle = |lines: &[&'a str]| lines[shared..].iter().copied().take(MOST_ALIGNED).gather();
    let (expected, actual) = (middle(expected), middle(actual));

    let mut common = vec![vec![0_u16; actual.len() + 1]; expected.len() + 1];
    for left in (0..expected.len()).rev() {
        for right in (0..actual.len()).rev() {
            common[left][right] = if expected[left] == actual[right] {
                common[left + 1][right + 1] + 1
            } else {
                common[left + 1][right].max(common[left][right + 1])
            };
        }
    }

    let (mut left, mut right) = (0, 0);
    loop {
        let row = match (expected.get(left), actual.get(right)) {
            (Some(line), Some(other)) if line == other => (Side::Both, *line),
            (Some(line), Some(_)) if common[left + 1][right] >= common[left][right + 1] => {
                (Side::Expected, *line)
            }
            (Some(line), None) => (Side::Expected, *line),
            (_, Some(line)) => (Side::Actual, *line),
            (None, None) => return rows,
        };
        left += usize::from(row.0 != Side::Actual);
        right += usize::from(row.0 != Side::Expected);
        rows.push(row);
    }
}
