use mockgen::*;

#[automock(inject)]
pub trait Store {
    fn get<T: 'static>(&self) -> T;
}

fn main() {}
