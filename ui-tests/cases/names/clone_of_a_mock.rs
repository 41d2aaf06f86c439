use mockgen::automock;

#[automock]
pub trait Port {
    fn get(&self, id: u64) -> u64;
}

fn main() {
    let mut port = MockPort::new();
    let _second: MockPort = port.clone();
}
