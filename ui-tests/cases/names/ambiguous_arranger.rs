use mockgen::*;

pub trait Camera {
    fn reset(&self);
}

pub trait Flash {
    fn reset(&self);
}

mock! {
    pub Rig {}
    impl Camera for Rig {
        fn reset(&self);
    }
    impl Flash for Rig {
        fn reset(&self);
    }
}

fn main() {
    MockRig::new().expect_reset().once();
}
