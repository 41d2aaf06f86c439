//! The source that each framework builds: the same traits, and tests that do the same thing.

use crate::framework::Framework;
use std::fmt::Write;

#[derive(Clone, Copy)]
pub struct Size {
    pub traits: usize,
    pub methods: usize,
}

#[derive(Clone, Copy)]
pub enum Tests {
    Direct,
    /// A vtable makes the compiler generate code for the methods that no test calls, too.
    ThroughDyn,
}

/// Name, signature and a stub's body. `Item` is a struct of each trait's own.
const METHODS: [(&str, &str, &str); 10] = [
    ("count", "(&self, id: u32) -> u32", "ANSWER"),
    ("find", "(&self, key: &str) -> Option<Item>", "Some(Item { id: 1, name: key.to_owned() })"),
    ("save", "(&self, item: &Item, force: bool) -> Result<u64, String>", "Ok(item.id)"),
    ("flush", "(&mut self)", ""),
    ("list", "(&self, offset: usize, limit: usize) -> Vec<Item>", "Vec::new()"),
    ("name", "(&self) -> &str", "\"stub\""),
    ("write", "(&mut self, bytes: &[u8]) -> Result<usize, String>", "Ok(bytes.len())"),
    ("replace", "(&self, id: u64, item: Item) -> bool", "true"),
    ("log", "(&self, level: u8, target: &str, message: String)", ""),
    ("fill", "(&self, out: &mut Vec<u8>) -> usize", "out.len()"),
];

const BUILDERS: &str = "
    let mut mock = MockService::new();
    mock.expect_count_0().with(predicate::eq(1)).times(1).return_const(ANSWER as u32);
    mock.expect_find_1().returning(|key| Some(Item { id: 1, name: key.to_owned() }));
    mock.expect_save_2().withf(|item, force| item.id == 1 && *force).returning(|item, _| Ok(item.id));";

const CLAUSES: &str = "
    let mock = Unimock::new((
        MockService::count_0.next_call(matching!(1)).returns(ANSWER as u32),
        MockService::find_1.each_call(matching!(_)).answers(&|_, key| Some(Item { id: 1, name: key.to_owned() })),
        MockService::save_2.each_call(matching!((item, force) if item.id == 1 && *force)).answers(&|_, item, _| Ok(item.id)),
    ));";

const CALLS: &str = "
    assert_eq!(subject.count_0(1), ANSWER);
    let item = subject.find_1(\"key\").unwrap();
    assert_eq!(subject.save_2(&item, true), Ok(1));";

/// `edit` changes a number in the first test only.
pub fn source(framework: Framework, size: Size, tests: Tests, edit: usize) -> String {
    let (import, attribute, arrangement) = match framework {
        Framework::Mockgen => ("use mockgen::*;", "#[automock]", BUILDERS),
        Framework::Mockall => ("use mockall::*;", "#[automock]", BUILDERS),
        Framework::Unimock => ("use unimock::*;", "#[unimock(api = MockService)]", CLAUSES),
        Framework::Stubs => ("", "", "let mock = MockService;"),
    };
    let subject = match tests {
        Tests::Direct => "let subject = &mock;",
        Tests::ThroughDyn => "let subject: &dyn Service = &mock;",
    };
    let methods = || METHODS.iter().cycle().take(size.methods).enumerate();
    let mut module = format!("{import}\n#[derive(Clone, Debug, PartialEq)]\npub struct Item {{ id: u64, name: String }}\n");
    writeln!(module, "{attribute}\npub trait Service {{").unwrap();
    methods().for_each(|(index, (name, signature, _))| {
        writeln!(module, "    fn {name}_{index}{signature};").unwrap()
    });
    module.push_str("}\n");
    if framework == Framework::Stubs {
        module.push_str("pub struct MockService;\nimpl Service for MockService {\n");
        methods().for_each(|(index, (name, signature, body))| {
            writeln!(module, "    fn {name}_{index}{signature} {{ {body} }}").unwrap()
        });
        module.push_str("}\n");
    }
    writeln!(module, "#[test]\nfn arranges_three() {{ {arrangement}\n    {subject} {CALLS}\n}}")
        .unwrap();

    let mut source = String::from("#![cfg(test)]\n#![allow(unused)]\n");
    for index in 0..size.traits {
        let answer = if index == 0 { 100 + edit } else { 100 };
        writeln!(
            source,
            "mod service_{index} {{\n{}}}",
            module.replace("ANSWER", &answer.to_string())
        )
        .unwrap();
    }
    source
}
