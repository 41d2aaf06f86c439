use mockgen::*;

pub type NameResult<E> = Result<&'static str, E>;

#[automock]
pub trait Store {
    fn get(&self) -> NameResult<&str>;
}

fn main() {
    MockStore::new().expect_get().return_const(Ok::<_, &str>(String::new()));
}
