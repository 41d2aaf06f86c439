use mockgen::{args, automock};

#[automock]
pub trait Port {
    fn get(&self, id: u64) -> u64;
}

fn main() {
    let mut port = MockPort::new();
    port.expect_get().with(args!(1)).returning(|_| 1);
}
