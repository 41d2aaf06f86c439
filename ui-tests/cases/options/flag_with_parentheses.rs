// A flag takes no list. The trait stays.

#[mockgen::automock(record())]
trait Store {
    fn get(&self) -> u8;
}

pub fn uses(_: &dyn Store) {}

fn main() {}
