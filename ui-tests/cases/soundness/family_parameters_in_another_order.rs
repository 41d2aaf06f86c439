//! Impls that declare the mock's parameters in different orders do not swap their types.
#![forbid(unsafe_code)]
use mockgen::*;
use std::sync::Mutex;

pub trait Put<K> {
    type Value;
    fn put(&self, key: K, value: Self::Value);
}

mock! {
    pub Store<A, B> {}
    impl<A, B> Put<u8> for Store<A, B> { type Value = A; fn put(&self, key: u8, value: A); }
    impl<B, A> Put<u16> for Store<A, B> { type Value = A; fn put(&self, key: u16, value: A); }
}

static KEPT: Mutex<&'static str> = Mutex::new("");

fn main() {
    {
        let text = String::from("short-lived text");
        let mut store = MockStore::<&str, &'static str>::new();
        store.expect_put::<u16>().returning(|_, text| *KEPT.lock().unwrap() = text);
        store.put(1u16, text.as_str());
    }
    let _reuse = String::from("XXXXXXXXXXXXXXXX");
    assert_eq!(KEPT.lock().unwrap().as_bytes(), b"short-lived text");
}
