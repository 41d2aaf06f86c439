use mockgen::*;

#[automock]
#[async_trait::async_trait]
pub trait Store {
    async fn get(&self, keep: &(dyn Fn(&str) + Sync));
}

fn main() {
    MockStore::new().expect_get().returning(|keep| keep(&String::from("short")));
}
