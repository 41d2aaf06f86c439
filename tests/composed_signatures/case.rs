//! The module that tests one signature: a function for each way to arrange it.

use crate::part::Template;
use crate::receiver::Receiver;
use crate::results::{Origin, Output};
use crate::signature::{angled, listed, Signature};
use std::iter::repeat_n;

/// More than a method's first calls, which are kept for reports and so take another way.
const MANY_CALLS: usize = 40;
const CONSTANT: &str = "the text of a constant";
const OF_RECEIVER: &str = "the text of a real receiver";

struct Scenario {
    name: &'static str,
    builders: String,
    calls: usize,
    returned: String,
    /// What the `capture` that ends `builders` must take from each call.
    captured: Option<String>,
}

pub fn source(signature: &Signature) -> String {
    let mut source = format!("use crate::support::*;\n\n{}\n", signature.declaration());
    let mut names = String::new();
    for scenario in scenarios(signature) {
        source += &function(signature, &scenario);
        names += &format!("    {}();\n", scenario.name);
    }
    format!("{source}\npub fn run() {{\n{names}}}\n")
}

fn scenarios(signature: &Signature) -> Vec<Scenario> {
    let this = (signature.is_in_place && signature.receiver != Receiver::Static)
        .then(|| String::from("this"));
    let names = || {
        this.clone()
            .into_iter()
            .chain((0..signature.arguments.len()).map(|index| format!("arg{index}")))
    };
    let (peeks, visible) = peeks(signature);
    let peek = format!("|{}| join(&[{peeks}])", listed(names()));
    let (reading, result, returned) = answer(signature);
    let inputs = listed(names().map(|name| format!("mut {name}")));
    let closure = |result: &str| format!("|{inputs}| {{\n{reading}        {result}\n    }}");
    let calls = if signature.receiver.allows_a_second_call() { MANY_CALLS } else { 1 };
    let plain = |name, builders, returned: &str| Scenario {
        name,
        builders,
        calls,
        returned: returned.to_owned(),
        captured: None,
    };

    let matched = format!("withf({peek} == {visible:?}).returning({})", closure(&result));
    let once = format!("return_once({}).capture({peek})", closure(&result));
    let mut scenarios = vec![
        plain("returning", matched, &returned),
        Scenario { calls: 1, captured: Some(visible), ..plain("return_once", once, &returned) },
    ];
    let output = signature.output.as_ref();
    if signature.asyncness.is_async() && !output.is_some_and(|output| output.is_invariant) {
        // A closure's future is of one type for all lifetimes, so it cannot borrow an argument.
        let keep = match output.map(|output| &output.origin) {
            Some(Origin::Argument { .. } | Origin::Receiver) => "let source = leak(source); ",
            _ => "",
        };
        let future = closure(&format!("{keep}async move {{ pause().await; {result} }}"));
        scenarios.push(plain("returning_async", format!("returning_async({future})"), &returned));
    }
    // A real receiver cannot keep a value in order to lend it.
    let is_stored = |output: &&Output| !(signature.is_in_place && output.variable.is_some());
    if let Some(Output { constant, variable, .. }) = output.filter(is_stored) {
        for (name, value) in [("return_const", constant), ("return_var", variable)] {
            let value = value.as_ref().map(|value| value.fill(&format!("leak({CONSTANT:?})")));
            scenarios.extend(value.map(|value| plain(name, format!("{name}({value})"), CONSTANT)));
        }
    }
    scenarios
}

fn argument_text(index: usize) -> String {
    format!("<the text of argument {index}>")
}

fn text_declaration(index: usize) -> String {
    format!("        let text{index} = String::from({:?});\n", argument_text(index))
}

/// The expressions that read the arguments which a matcher can read, and their text together.
fn peeks(signature: &Signature) -> (String, String) {
    let arguments = signature.arguments.iter().enumerate();
    let (peeks, text): (Vec<_>, String) = arguments
        .filter_map(|(index, part)| {
            Some((part.peek.as_ref()?.fill(&format!("arg{index}")), argument_text(index)))
        })
        .unzip();
    (peeks.join(", "), text)
}

/// An answer's statements, which check each argument; its result; and the text of that.
fn answer(signature: &Signature) -> (String, String, String) {
    let count = signature.arguments.len();
    let all: String = (0..count).map(argument_text).collect();
    let takes = signature.arguments.iter().enumerate();
    let takes = listed(takes.map(|(index, part)| part.take.fill(&format!("arg{index}"))));
    let reading =
        format!("        let seen = join(&[{takes}]);\n        assert_eq!(seen, {all:?});\n");
    let Some(Output { part, origin, .. }) = &signature.output else {
        return (reading, String::from("()"), String::new());
    };
    match origin {
        Origin::Copied => (reading, part.make.fill("seen.as_str()"), all),
        Origin::Leaked => (reading, part.make.fill("leak(&seen)"), all),
        Origin::Receiver if signature.is_in_place => {
            let this = if signature.receiver == Receiver::Pinned {
                "Pin::into_inner(this)"
            } else {
                "this"
            };
            let reading = format!("{reading}        let source = {this}.0.as_str();\n");
            (reading, part.make.fill("source"), OF_RECEIVER.to_owned())
        }
        Origin::Receiver => {
            (format!("{reading}        let source = leak(&seen);\n"), part.make.fill("source"), all)
        }
        Origin::Argument { text, .. } => {
            let source = text.fill(&format!("arg{}", count - 1));
            let reading = format!("{reading}        let source = {source};\n");
            (reading, part.make.fill("source"), argument_text(count - 1))
        }
    }
}

fn function(signature: &Signature, scenario: &Scenario) -> String {
    let Scenario { name, builders, calls, returned, captured } = scenario;
    let of_trait = angled("::", signature.generics.of_trait.iter().map(|_| "String"));
    let (made, expect) = match (signature.is_in_place, signature.receiver) {
        (true, _) => (
            format!("Real({OF_RECEIVER:?}.into());\n    let context = Real::call_context()"),
            "context.expect",
        ),
        (false, Receiver::Static) => {
            (format!("MockSubject{of_trait}::call_context()"), "mock.expect")
        }
        (false, _) => (format!("MockSubject{of_trait}::new()"), "mock.expect_call"),
    };
    // `Real` lacks the trait's type parameter, so `expect` takes it.
    let of_impl = usize::from(signature.is_in_place && signature.generics.of_trait.is_some());
    let selectors = angled("::", repeat_n("String", of_impl + signature.generics.queue_selectors));
    let (binding, check) = captured.as_ref().map_or(("", String::new()), |text| {
        ("let captured = ", format!("    assert_eq!(captured.take(), [{text:?}]);\n"))
    });
    let repeat = if *calls > 1 { format!("for _ in 0..{calls} ") } else { String::new() };
    // Each call has its own, which are freed as soon as its result has been read.
    let texts: String = (0..signature.arguments.len()).map(text_declaration).collect();
    let call = call(signature, &of_trait);
    let unit = Template::new("{ let () = $; String::new() }");
    let read = signature.output.as_ref().map_or(&unit, |output| &output.part.take).fill(&call);
    format!(
        "
fn {name}() {{
    let mut mock = {made};
    {binding}{expect}{selectors}().times({calls}).{builders};
    {repeat}{{
{texts}        let returned = {read};
        assert_eq!(returned, {returned:?}, \"{name}\");
    }}
{check}}}
"
    )
}

fn call(signature: &Signature, of_trait: &str) -> String {
    let arguments = signature
        .arguments
        .iter()
        .enumerate()
        .map(|(index, part)| part.make.fill(&format!("text{index}.as_str()")));
    let inputs = listed(signature.receiver.passed().map(String::from).into_iter().chain(arguments));
    let types = signature.generics.of_method.iter();
    let types = angled("::", types.map(|param| if param.is_erased { "_" } else { "String" }));
    let ty =
        if signature.is_in_place { String::from("Real") } else { format!("MockSubject{of_trait}") };
    let call = format!("<{ty} as Subject{of_trait}>::call{types}({inputs})");
    if signature.asyncness.is_async() {
        format!("block_on({call})")
    } else {
        call
    }
}
