//! Type names as a user would write them.

/// `alloc::vec::Vec<app::Order>` becomes `Vec<Order>`.
pub fn short_type_name(name: &str) -> String {
    let (mut short, mut segment_start) = (String::new(), 0);
    for character in name.replace("{{closure}}::", "").chars() {
        short.push(character);
        if short.ends_with("::") {
            short.truncate(segment_start);
        } else if !(character.is_alphanumeric() || character == '_' || character == ':') {
            segment_start = short.len();
        }
    }
    short
}

/// What is between the angle brackets that end `name`.
fn last_argument_list(name: &str) -> Option<&str> {
    let (open, mut depth) = (name.strip_suffix('>')?, 1);
    let start = open.char_indices().rev().find_map(|(at, character)| {
        match character {
            '>' if !open[..at].ends_with('-') => depth += 1,
            '<' => depth -= 1,
            _ => {}
        }
        (depth == 0).then_some(at)
    })?;
    Some(&open[start + 1..])
}

/// `::<u16, String>` for a marker's name, without its lifetimes and its first `skipped` other
/// arguments; or nothing if none are left.
pub fn turbofish(marker_name: &str, skipped: usize) -> String {
    let name = short_type_name(marker_name);
    let Some(list) = last_argument_list(&name) else { return String::new() };
    let (mut depth, mut previous) = (0, ' ');
    let is_separator = |character| {
        match character {
            '<' | '(' | '[' => depth += 1,
            '>' if previous == '-' => {}
            '>' | ')' | ']' => depth -= 1,
            _ => {}
        }
        previous = character;
        character == ',' && depth == 0
    };
    let arguments = list.split(is_separator).map(str::trim).filter(|argument| *argument != "'_");
    match &arguments.skip(skipped).collect::<Vec<_>>()[..] {
        [] => String::new(),
        own => format!("::<{}>", own.join(", ")),
    }
}
