//! Where two pretty-printed values differ.

use super::values::{byte_at, with_bytes_folded};
use crate::engine::{floor_char_boundary, CUT};
use crate::info::Param;
use similar::algorithms::{myers, Capture, Compact, Replace};
use similar::ChangeTag;

const CONTEXT_LINES: usize = 2;
const MOST_LINES: usize = 16;
const MOST_LINE_BYTES: usize = 120;
/// Aligning is quadratic, so only this many lines of the differing middle take part.
const MOST_ALIGNED: usize = 300;

/// Lines marked `-` (expected) and `+` (actual), with a little context.
pub(super) fn diff(expected: &str, actual: &str, param: Param) -> String {
    let [expected, actual] = with_bytes_folded([expected, actual], param);
    let rows = align(&Vec::from_iter(expected.lines()), &Vec::from_iter(actual.lines()));
    if rows.iter().all(|(side, _)| *side == ChangeTag::Equal) {
        return String::from("the two print alike as far as they were read, but are not equal");
    }
    let is_near_change = |index: usize| {
        let window = index.saturating_sub(CONTEXT_LINES)..rows.len().min(index + CONTEXT_LINES + 1);
        rows[window].iter().any(|(side, _)| *side != ChangeTag::Equal)
    };
    let (first_difference, mut lines) = (common_bytes(&rows), Vec::new());
    let skip = first_difference.saturating_sub(MOST_LINE_BYTES / 3);
    let first_insertion = rows.iter().position(|(side, _)| *side == ChangeTag::Insert);
    for (index, &(side, text)) in rows.iter().enumerate() {
        if lines.len() >= MOST_LINES && (first_insertion < Some(index) || first_insertion.is_none())
        {
            lines.push(format!("  {CUT}"));
            break;
        } else if lines.len() >= MOST_LINES / 2 && first_insertion > Some(index) {
            // The expected lines get at most half of the room, so that the actual ones are shown
            // too.
            lines.extend((lines.len() == MOST_LINES / 2).then(|| String::from("- …")));
        } else if is_near_change(index) {
            lines.push(match side {
                ChangeTag::Equal => format!("  {}", excerpt(text, 0)),
                ChangeTag::Delete => format!("- {}", excerpt(text, skip)),
                ChangeTag::Insert => format!("+ {}", excerpt(text, skip)),
            });
            if Some(index) == first_insertion {
                lines.extend(marker(text, first_difference, skip));
            }
        } else if index == 0 || is_near_change(index - 1) {
            lines.push(String::from("  …"));
        }
    }
    lines.join("\n")
}

/// If `line` shows bytes, returns a line to put below it, which points at the first byte that
/// differs.
fn marker(line: &str, first_difference: usize, skip: usize) -> Option<String> {
    let (at, index) = byte_at(line, first_difference)?;
    let shown_from =
        if line.len() <= MOST_LINE_BYTES { 0 } else { floor_char_boundary(line, skip) };
    let column = line.get(shown_from..at)?.chars().count() + usize::from(shown_from > 0);
    Some(format!("  {:column$}^ byte {index}", ""))
}

/// How far the first lines that differ are the same.
fn common_bytes(rows: &[(ChangeTag, &str)]) -> usize {
    let first = |wanted| rows.iter().find(|(side, _)| *side == wanted).map_or("", |(_, text)| text);
    let pairs = first(ChangeTag::Delete).bytes().zip(first(ChangeTag::Insert).bytes());
    pairs.take_while(|(expected, actual)| expected == actual).count()
}

fn excerpt(line: &str, skip: usize) -> String {
    if line.len() <= MOST_LINE_BYTES {
        return line.to_owned();
    }
    let start = floor_char_boundary(line, skip);
    let end = floor_char_boundary(line, start + MOST_LINE_BYTES);
    let (lead, trail) = (if start > 0 { "…" } else { "" }, if end < line.len() { CUT } else { "" });
    format!("{lead}{}{trail}", &line[start..end])
}

/// Every line of both, marked by the side that has it.
fn align<'a>(expected: &[&'a str], actual: &[&'a str]) -> Vec<(ChangeTag, &'a str)> {
    let shared = expected.iter().zip(actual).take_while(|(left, right)| left == right).count();
    let until = |lines: &[&str]| lines.len().min(shared + MOST_ALIGNED);
    let (expected, actual) = (&expected[..until(expected)], &actual[..until(actual)]);
    // `capture_diff_slices` would link every algorithm into each test.
    let mut captured = Capture::new();
    let mut tidying = Compact::new(Replace::new(&mut captured), expected, actual);
    let Ok(()) = myers::diff(&mut tidying, expected, 0..expected.len(), actual, 0..actual.len());
    let changes =
        captured.ops().iter().flat_map(|operation| operation.iter_changes(expected, actual));
    changes.map(|change| (change.tag(), change.value())).collect()
}
