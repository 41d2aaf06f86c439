//! Making a pretty-printed value short enough to read.
//!
//! Only the text of a value is known here. A list of small numbers is taken for bytes if the
//! parameter's type says `u8`, or if it reads as words.

use crate::engine::{clip, Wants, CUT};
use crate::info::Param;

const LINE_BUDGET: usize = 120;
const FEWEST_BYTES_IN_WORDS: usize = 8;

/// A part of a pretty-printed value.
enum Piece<'a> {
    Line(&'a str),
    /// A list of numbers from 0 to 255, and the text on either side of its brackets.
    Numbers {
        before: &'a str,
        bytes: Vec<u8>,
        after: &'a str,
        lines: &'a [&'a str],
    },
}

/// The values, with each list of bytes on one line. All are written alike, so they can be compared.
pub(super) fn with_bytes_folded<const N: usize>(values: [&str; N], param: Param) -> [String; N] {
    let lines = values.map(|value| Vec::from_iter(value.lines()));
    let pieces = lines.each_ref().map(|lines| pieces(lines, param));
    let lists = || {
        pieces.iter().flatten().filter_map(|piece| match piece {
            Piece::Numbers { bytes, .. } => Some(&bytes[..]),
            Piece::Line(_) => None,
        })
    };
    let is_text = lists().all(is_mostly_text);
    pieces.each_ref().map(|pieces| {
        let fold = |piece: &Piece<'_>| match piece {
            Piece::Line(line) => (*line).to_owned(),
            Piece::Numbers { before, bytes, after, .. } if param.has_bytes && !is_text => {
                let pairs: Vec<_> = bytes.iter().map(|byte| format!("{byte:02x}")).collect();
                format!("{before}hex[{}]{after}", pairs.join(" "))
            }
            Piece::Numbers { before, bytes, after, .. }
                if param.has_bytes || reads_as_words(bytes) =>
            {
                format!("{before}b\"{}\"{after}", bytes.escape_ascii())
            }
            Piece::Numbers { lines, .. } => lines.join("\n"),
        };
        pieces.iter().map(fold).collect::<Vec<_>>().join("\n")
    })
}

fn pieces<'a>(mut lines: &'a [&'a str], param: Param) -> Vec<Piece<'a>> {
    let mut pieces = Vec::new();
    while let Some(first) = lines.first() {
        let (piece, length) = numbers(lines, param).unwrap_or((Piece::Line(first), 1));
        pieces.push(piece);
        lines = &lines[length..];
    }
    pieces
}

/// The list that starts in the first line, and how many lines it takes.
fn numbers<'a>(lines: &'a [&'a str], param: Param) -> Option<(Piece<'a>, usize)> {
    let (first, rest) = lines.split_first()?;
    let before = first.strip_suffix('[')?;
    let bytes: Vec<u8> =
        rest.iter().map_while(|line| line.trim().strip_suffix(',')?.parse().ok()).collect();
    let after = match rest.get(bytes.len())?.trim_start() {
        last if last.ends_with(CUT) && (param.has_bytes || !bytes.is_empty()) => CUT,
        last => last.strip_prefix(']')?,
    };
    let length = bytes.len() + 2;
    Some((Piece::Numbers { before, bytes, after, lines: &lines[..length] }, length))
}

fn is_letter(byte: &u8) -> bool {
    byte.is_ascii_graphic() || byte.is_ascii_whitespace()
}

fn is_mostly_text(bytes: &[u8]) -> bool {
    5 * bytes.iter().filter(|byte| is_letter(byte)).count() >= 4 * bytes.len()
}

/// Whether the bytes look like text. A list of scores or sizes may be printable too, but it is
/// seldom mostly small letters and spaces.
fn reads_as_words(bytes: &[u8]) -> bool {
    let small_letters = bytes.iter().filter(|byte| byte.is_ascii_lowercase()).count();
    bytes.len() >= FEWEST_BYTES_IN_WORDS
        && bytes.iter().all(is_letter)
        && (2 * small_letters > bytes.len()
            || (bytes.contains(&b' ') && bytes.iter().any(u8::is_ascii_alphabetic)))
}

/// If `offset` is in the folded bytes of `line`: where that byte starts, and its index.
pub(super) fn byte_at(line: &str, offset: usize) -> Option<(usize, usize)> {
    let is_own = |at: &usize| line[..*at].trim_start().is_empty() || line[..*at].ends_with(": ");
    if let Some(start) = line.find("hex[").filter(is_own).map(|at| at + "hex[".len()) {
        let index = (offset.checked_sub(start)? + 1) / 3;
        return Some(((start + 3 * index).min(line.len() - 1), index));
    }
    let (mut at, mut index) = (line.find("b\"").filter(is_own)? + "b\"".len(), 0);
    loop {
        let width = match line.as_bytes().get(at..)? {
            [b'\\', b'x', ..] => 4,
            [b'\\', ..] => 2,
            _ => 1,
        };
        if at + width > offset {
            return Some((at, index));
        }
        (at, index) = (at + width, index + 1);
    }
}

/// As `{:?}` would have printed it, with bytes folded, and cut short.
pub(super) fn on_one_line(pretty: &str, param: Param) -> String {
    let [folded] = with_bytes_folded([pretty], param);
    let mut line = String::new();
    for part in folded.lines().map(str::trim) {
        if part.starts_with([')', ']', '}']) {
            line.truncate(line.trim_end_matches(',').len());
        }
        let is_tight =
            line.is_empty() || line.ends_with(['(', '[']) || part.starts_with([')', ']']);
        line.extend([if is_tight { "" } else { " " }, part]);
    }
    clip(format_args!("{line}"), LINE_BUDGET)
}

/// `id == 1, name: |name| name.is_empty()`, or `None` if the predicates accept anything.
pub(super) fn conditions(wants: &Wants) -> Option<String> {
    let particular = wants.iter().filter(|(_, text)| !matches!(text.as_str(), "_" | "true"));
    let condition = |(param, text): &(Param, String)| match on_one_line(text, *param) {
        text if text.starts_with("var ") || text.starts_with("var.") => {
            format!("{}{}", param.name, &text["var".len()..])
        }
        text => format!("{}: {text}", param.name),
    };
    Some(particular.map(condition).collect::<Vec<_>>().join(", ")).filter(|all| !all.is_empty())
}
