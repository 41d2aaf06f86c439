#[mockgen::automock]
pub trait Disk {
    async fn name(&self) -> String;
}

fn main() {
    let name = String::from("a");
    MockDisk::new().expect_name().returning_async(|| async move { name });
}
