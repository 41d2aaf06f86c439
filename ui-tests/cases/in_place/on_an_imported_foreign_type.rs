use std::time::Duration;

trait Rounded {
    fn minutes(&self) -> u64;
}

#[mockgen::mockable]
impl Rounded for Duration {
    fn minutes(&self) -> u64 {
        self.as_secs() / 60
    }
}

fn main() {}
