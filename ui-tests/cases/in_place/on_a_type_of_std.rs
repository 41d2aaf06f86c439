trait Shout {
    fn shout(&self) -> String;
}

#[mockgen::mockable]
impl Shout for String {
    fn shout(&self) -> String {
        self.to_uppercase()
    }
}

fn main() {
    String::new().shout();
}
