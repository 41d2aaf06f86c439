use mockgen::*;

#[automock]
pub trait Store {
    fn get<T: Missing + 'static>(&self, id: T);
}

fn main() {}
