#[mockgen::automock]
pub trait Disk {
    fn poll_size(&self) -> std::task::Poll<u64>;
}

fn main() {
    MockDisk::new().expect_poll_size().returning_async(|| async { 1 });
}
