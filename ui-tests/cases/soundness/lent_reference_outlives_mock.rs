use mockgen::*;

#[automock]
pub trait Store {
    fn get(&self) -> &str;
}

fn main() {
    let store = MockStore::loose();
    let text = store.get();
    drop(store);
    println!("{text}");
}
