//! A constant cannot answer for an invariant result, even one that is named like a primitive.
#![forbid(unsafe_code)]
#![allow(unknown_lints, non_camel_case_types, mismatched_lifetime_syntaxes)]
use mockgen::*;
use std::{cell::Cell, rc::Rc};

pub type f32<'a> = Rc<Cell<&'a str>>;

#[automock]
pub trait Slots {
    fn slot(&self) -> f32;
}

fn main() {
    let kept: Rc<Cell<&'static str>> = Rc::default();
    let mut slots = MockSlots::new();
    slots.expect_slot().return_const_st(kept.clone());
    {
        let text = String::from("short-lived text");
        slots.slot().set(&text);
    }
    let _reuse = String::from("XXXXXXXXXXXXXXXX");
    assert_eq!(kept.get().as_bytes(), b"short-lived text");
}
