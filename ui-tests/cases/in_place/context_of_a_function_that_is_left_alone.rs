#[mockgen::mockable]
const fn hottest() -> u32 {
    250
}

#[mockgen::mockable]
fn shelves() -> impl Iterator<Item = u8> {
    1..4
}

fn main() {
    let _hottest = hottest_context(); // mistake
    let _shelves = shelves_context(); // mistake
}
