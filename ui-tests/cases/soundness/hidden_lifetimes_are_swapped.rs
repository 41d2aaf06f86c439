use mockgen::*;

pub struct Pair<'a, 'b>(&'a str, &'b str);

#[automock]
pub trait Store {
    fn get(&self, pair: &mut Pair);
}

fn main() {
    MockStore::new().expect_get().returning(|pair| pair.1 = pair.0);
}
