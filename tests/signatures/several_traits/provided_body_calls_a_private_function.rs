//! A provided body that is reached through `extends` may call a private function of its module.

mod post {
    fn franked(text: &str) -> String {
        format!("[{text}]")
    }

    #[mockgen::automock]
    pub trait Letter {
        fn text(&self) -> String;
        fn envelope(&self) -> String {
            franked(&self.text())
        }
    }
}

#[mockgen::automock(extends(post::Letter))]
trait Parcel: post::Letter {
    fn grams(&self) -> u16;
}

#[test]
fn the_provided_body_runs() {
    use post::Letter;
    let mut parcel = MockParcel::new();
    parcel.expect_text().return_const("hi".to_string());
    parcel.expect_envelope().call_real();
    assert_eq!(parcel.envelope(), "[hi]");
}
