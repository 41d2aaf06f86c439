use mockgen::automock;

pub trait Base {
    fn id(&self) -> u8;
}
// rustc reports this too, in words that cannot name the fix.
#[automock]
pub trait Port: Base {
    fn open(&self);
}

fn main() {}
