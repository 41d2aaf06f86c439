use mockgen::*;

mock! {
    pub Store {
        const LIMIT: u8;
    }
}

fn main() {}
