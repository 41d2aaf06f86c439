#[mockgen::automock]
pub trait Disk {
    fn size(&self) -> std::io::Result<u64>;
}

fn main() {
    MockDisk::new().expect_size().return_err(std::io::Error::other("busy"));
}
