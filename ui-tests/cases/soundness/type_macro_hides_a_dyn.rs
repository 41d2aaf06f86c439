//! A predicate cannot take a borrowed `dyn` from a type macro for a `'static` one.
#![forbid(unsafe_code)]
use mockgen::*;
use std::sync::Mutex;

pub trait Text {
    fn text<'s>(&self) -> &'s str
    where
        Self: 's;
}

impl Text for &str {
    fn text<'s>(&self) -> &'s str
    where
        Self: 's,
    {
        self
    }
}

macro_rules! object { () => { dyn Text } }

#[automock]
pub trait Sink {
    fn put(&self, value: &object!()); // misread
}

static KEPT: Mutex<&'static str> = Mutex::new("");

fn main() {
    let mut sink = MockSink::new();
    sink.expect_put().with(predicate::function(|value: &(dyn Text + 'static)| {
        *KEPT.lock().unwrap() = value.text();
        true
    }));
    sink.put(&String::from("short-lived text").as_str());
    let _reuse = String::from("XXXXXXXXXXXXXXXX");
    assert_eq!(KEPT.lock().unwrap().as_bytes(), b"short-lived text");
}
