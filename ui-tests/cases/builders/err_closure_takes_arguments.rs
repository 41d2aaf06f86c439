#[mockgen::automock]
pub trait Disk {
    fn size(&self, path: &str) -> Result<u64, String>;
}

fn main() {
    MockDisk::new().expect_size().return_err(|_path| "busy");
}
