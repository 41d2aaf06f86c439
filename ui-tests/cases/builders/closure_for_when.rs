use mockgen::automock;

#[automock]
pub trait Port {
    fn get(&self, id: u64) -> u64;
}

fn main() {
    let mut port = MockPort::new();
    port.expect_get().when(|id| *id == 1).returning(|_| 1);
}
