//! Under a renamed `async_trait`, an answer cannot give a local to a callback that keeps it.
#![forbid(unsafe_code)]
use async_trait::async_trait as boxed;
use mockgen::*;
use std::sync::Mutex;
use std::task::{Context, Waker};

#[boxed]
pub trait Lines {
    async fn each(&self, visit: &(dyn Fn(&str) + Sync));
}

mock! {
    pub File {}
    #[boxed]
    impl Lines for File { async fn each(&self, visit: &(dyn Fn(&str) + Sync)); } // misread
}

fn main() {
    let mut file = MockFile::new();
    file.expect_each().returning(|visit| visit(&String::from("short-lived text")));
    let seen = Mutex::new(Vec::new());
    let mut context = Context::from_waker(Waker::noop());
    let _ = file.each(&|line| seen.lock().unwrap().push(line)).as_mut().poll(&mut context);
    let _reuse = String::from("XXXXXXXXXXXXXXXX");
    assert_eq!(seen.lock().unwrap()[0].as_bytes(), b"short-lived text");
}
