use mockgen::*;

#[automock]
pub trait Store {
    #[concretize(T)]
    fn get<T: ToString>(&self, id: T) -> String;
}

fn main() {
    MockStore::new().expect_get().return_const("a");
}
