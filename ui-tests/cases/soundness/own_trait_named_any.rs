//! A user's own trait called `Any` does not make a type parameter `'static`.
#![forbid(unsafe_code)]
use mockgen::*;
use std::sync::Mutex;

pub trait Any {}

impl<T> Any for T {}

#[automock]
pub trait Sink {
    fn put<T: Any>(&self, value: T);
}

static KEPT: Mutex<&'static str> = Mutex::new("");

fn main() {
    let mut sink = MockSink::new();
    sink.expect_put::<&'static str>().returning(|text| *KEPT.lock().unwrap() = text);
    sink.put(String::from("short-lived text").as_str());
    let _reuse = String::from("XXXXXXXXXXXXXXXX");
    assert_eq!(KEPT.lock().unwrap().as_bytes(), b"short-lived text");
}
