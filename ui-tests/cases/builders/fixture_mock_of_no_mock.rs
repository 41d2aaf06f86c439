use mockgen::*;

pub struct Store;

fn main() {
    doubles::Fixture::new().mock::<Store>();
}
