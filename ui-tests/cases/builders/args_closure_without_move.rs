use mockgen::{args, automock};

#[automock]
pub trait Port {
    fn get(&self, id: u64) -> u64;
}

fn main() {
    let mut port = MockPort::new();
    let min = 3;
    port.expect_get().when(args!(|id| *id > min)).returning(|_| 1);
}
