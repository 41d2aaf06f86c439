use mockgen::*;

use std::sync::mpsc::{channel, Receiver, Sender};

#[automock]
pub trait Store {
    fn get<'a, 'b>(&self) -> (Sender<&'a str>, Receiver<&'b str>);
}

fn main() {
    // mistake: `'a` need not outlive `'b`
    // mistake: nor `'b` outlive `'a`
    MockStore::new().expect_get().returning(|| channel());
}
