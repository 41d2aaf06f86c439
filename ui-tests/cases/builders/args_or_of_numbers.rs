use mockgen::{args, automock};

#[automock]
pub trait Client {
    fn reply(&self, reply: (u16, String));
    fn status(&self, code: u16);
}

fn main() {
    MockClient::new().expect_reply().when(args!((404 | 410, _))); // mistake
    MockClient::new().expect_status().when(args!(200..=299 | 304)); // mistake
}
