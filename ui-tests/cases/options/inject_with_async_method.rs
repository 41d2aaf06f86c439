use mockgen::*;

#[automock(inject)]
trait Store {
    async fn get(&self);
}

fn main() {}
