#[mockgen::automock(as_async(
    size, // mistake
    fecth, // mistake
    detach, // mistake
))]
pub trait Store {
    fn size(&self) -> u8;
    fn fetch(&self) -> impl std::future::Future<Output = u8>;
    fn detach(&self) -> impl std::future::Future<Output = u8> + 'static;
}

fn main() {}
