#[mockgen::mockable(record)] // mistake
fn degrees() -> u32 {
    20
}

#[mockgen::mockable(name = Contexts)] // mistake
fn minutes() -> u32 {
    5
}

fn main() {
    assert_eq!(degrees() + minutes(), 25);
}
