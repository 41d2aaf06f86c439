use mockgen::{args, automock};

pub struct Login(pub u32);
impl AsRef<str> for Login {
    fn as_ref(&self) -> &str {
        "login"
    }
}

#[automock]
pub trait Log {
    fn emit(&self, event: Login);
}

fn main() {
    MockLog::new().expect_emit().when(args!(Login(1)));
}
