use mockgen::*;

use std::sync::mpsc::{channel, Receiver, Sender};

#[automock]
pub trait Store {
    fn get<'a, 'b>(&self) -> (Sender<&'a str>, Receiver<&'b str>);
}

fn main() {
    MockStore::new().expect_get().returning(|| channel());
}
