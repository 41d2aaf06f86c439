// Syntax that is newer than the macro's parser must not leave a module silently without its mock.

#[mockgen::automock]
mod disk {
    #[cfg(any())]
    pub fn size() -> Option<u8> {
        do yeet // mistake: unstable syntax // mistake: no mock
    }
}

fn main() {}
