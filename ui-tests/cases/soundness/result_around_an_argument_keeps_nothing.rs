// A closure may not assume that its argument lives as long as a `'static` result would need.

static KEPT: std::sync::Mutex<&'static str> = std::sync::Mutex::new("");

pub struct Entry<'a>(pub &'a str);

#[mockgen::automock]
pub trait Index {
    fn get<'a>(&self, key: &'a str) -> &Entry<'a>;
}

fn main() {
    MockIndex::new().expect_get().returning(|key| {
        *KEPT.lock().unwrap() = key;
        &Entry("")
    });
}
