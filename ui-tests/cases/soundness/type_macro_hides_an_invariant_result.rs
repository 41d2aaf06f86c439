//! A constant cannot answer for an invariant result, even one that a type macro spells.
#![forbid(unsafe_code)]
use mockgen::*;
use std::{cell::Cell, rc::Rc};

macro_rules! slot { () => { Rc<Cell<&str>> } }

#[automock]
pub trait Slots {
    fn slot(&self) -> slot!();
}

fn main() {
    let kept: Rc<Cell<&'static str>> = Rc::default();
    let mut slots = MockSlots::new();
    slots.expect_slot().return_const_st(kept.clone());
    slots.slot().set(&String::from("short-lived text"));
    assert_eq!(kept.get(), "short-lived text");
}
