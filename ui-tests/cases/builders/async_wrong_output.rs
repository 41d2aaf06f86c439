use mockgen::*;

#[automock]
trait Store {
    async fn get(&self) -> u32;
}

fn main() {
    MockStore::new().expect_get().returning_async(|| async { "text" });
}
