use mockgen::*;

#[automock(record)]
pub trait Store {
    fn get(&self);
}

fn main() {
    let store = MockStore::new();
    doubles::in_order((store.received_get().once(), store.received_get()));
}
