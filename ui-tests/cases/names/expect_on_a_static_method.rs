use mockgen::automock;

#[automock]
pub trait Port {
    fn now() -> u64;
}

fn main() {
    let mut port = MockPort::new();
    port.expect_now().returning(|| 1);
}
