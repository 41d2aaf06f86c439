//! The frameworks that are compared.

#[derive(Clone, Copy, PartialEq)]
pub enum Framework {
    Mockgen,
    Mockall,
    Unimock,
    Stubs,
}

impl Framework {
    pub const ALL: [Self; 4] = [Self::Mockgen, Self::Mockall, Self::Unimock, Self::Stubs];
    /// Those that take the same source.
    pub const TWINS: [Self; 2] = [Self::Mockgen, Self::Mockall];

    pub fn name(self) -> &'static str {
        match self {
            Self::Mockgen => "mockgen",
            Self::Mockall => "mockall",
            Self::Unimock => "unimock",
            Self::Stubs => "stubs",
        }
    }

    /// The key of a manifest's dependency that says where to find it.
    pub fn source(self) -> Option<String> {
        match self {
            Self::Mockgen => Some(format!("path = {:?}", env!("CARGO_MANIFEST_DIR"))),
            Self::Mockall => Some(String::from("version = \"0.15\"")),
            Self::Unimock => Some(String::from("version = \"0.6\"")),
            Self::Stubs => None,
        }
    }
}
