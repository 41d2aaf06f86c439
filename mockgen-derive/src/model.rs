//! What every front end is turned into.

use crate::normalize::{Plan, Unmockable};
use crate::parse::Options;
use proc_macro2::{Group, Ident, TokenStream};
use syn::{
    Attribute, Generics, Path, Signature, Token, TraitItemConst, TraitItemType, Type, Visibility,
};

pub struct Mock {
    pub name: Ident,
    /// The mocked item's name, for docs.
    pub original: Ident,
    pub vis: Visibility,
    /// For the struct or module.
    pub attrs: Vec<Attribute>,
    pub generics: Generics,
    pub kind: Kind,
    pub has_debug: bool,
    /// The item's own methods come first.
    pub parts: Vec<Part>,
    /// Supertraits that need no expectations.
    pub stock_traits: Vec<StockTrait>,
    pub options: Options,
}

pub enum Kind {
    Trait {
        supertraits: Vec<syn::TypeParamBound>,
    },
    /// With the type that the block is for.
    Impl(Box<Type>),
    Macro,
    /// With the items other than functions that the mock module needs.
    Module(TokenStream),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum StockTrait {
    Clone,
    Display,
    Error,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    Hash,
}

/// One `impl` block of the mock, or a module's functions.
pub struct Part {
    pub trait_path: Option<Path>,
    pub attrs: Vec<Attribute>,
    pub unsafety: Option<Token![unsafe]>,
    pub generics: Generics,
    pub self_ty: Type,
    /// Each has its value in `default`.
    pub types: Vec<TraitItemType>,
    pub consts: Vec<(Visibility, TraitItemConst)>,
    pub methods: Vec<Method>,
    /// What goes into the `impl` as it is: errors, and members that could not be read.
    pub extra_items: TokenStream,
    /// Its `async fn`s must return futures that are `Send`.
    pub has_send_futures: bool,
    /// So must all its `impl Trait`s be.
    pub has_send_variant: bool,
    /// It comes from `extends`.
    pub is_supertrait: bool,
    /// The module of a supertrait, whose public names its signatures may use.
    pub home: Option<Path>,
    /// The module of marker types, and its name in mockall. Set by `names`.
    pub module: Ident,
    pub legacy_module: Option<Ident>,
}

#[derive(Clone)]
pub struct Declaration {
    pub attrs: Vec<Attribute>,
    pub vis: Visibility,
    pub sig: Signature,
    /// A provided body.
    pub body: Option<Group>,
    /// From an `extern` block.
    pub is_foreign: bool,
}

pub struct Method {
    pub declared: Declaration,
    pub plan: Result<Plan, Unmockable>,
    pub naming: Naming,
}

/// How a test gets at a method. Set by `names`.
#[derive(Clone)]
pub enum Naming {
    /// By this stem: `expect_<stem>`.
    Own(String),
    /// One trait is implemented for several type arguments, which select the method. The marker
    /// and the arranger belong to the method with this index in that part.
    Family { part: usize, method: usize, arguments: Vec<Type> },
    /// Its arranger's name is taken, which has been reported.
    Clashing,
}

impl Part {
    pub fn new(trait_path: Option<Path>, generics: Generics, self_ty: Type) -> Self {
        Self {
            trait_path,
            attrs: Vec::new(),
            unsafety: None,
            generics,
            self_ty,
            types: Vec::new(),
            consts: Vec::new(),
            methods: Vec::new(),
            extra_items: TokenStream::new(),
            has_send_futures: false,
            has_send_variant: false,
            is_supertrait: false,
            home: None,
            module: Ident::new("Mock_methods", proc_macro2::Span::call_site()),
            legacy_module: None,
        }
    }

    pub fn is_under_async_trait(&self) -> bool {
        self.attrs.iter().any(|attr| crate::syntax::mentions_word(attr, "async_trait"))
    }

    /// Whether one bound can say that a real object has this part's trait.
    pub fn is_wrappable(&self) -> bool {
        self.trait_path.is_some()
            && self.home.is_none()
            && crate::parse::cfgs(&self.attrs).is_empty()
            && crate::normalize::split_free_params(&self.generics, &self.self_ty)
                .1
                .params
                .is_empty()
    }

    pub fn add_method(&mut self, declared: Declaration) {
        self.methods.extend(crate::normalize::split_on_cfg(declared).into_iter().map(|declared| {
            Method {
                naming: Naming::Own(crate::syntax::unraw(&declared.sig.ident)),
                plan: Err(Unmockable::default()),
                declared,
            }
        }));
    }
}

impl Method {
    pub fn is_static(&self) -> bool {
        self.declared.sig.receiver().is_none()
    }

    pub fn stem(&self) -> String {
        match &self.naming {
            Naming::Own(stem) => stem.clone(),
            _ => crate::syntax::unraw(&self.declared.sig.ident),
        }
    }

    /// `expect_ship` or `version_context`.
    pub fn arranger(&self) -> String {
        arranger(&self.stem(), self.is_static())
    }
}

pub fn arranger(stem: &str, is_static: bool) -> String {
    if is_static {
        format!("{stem}_context")
    } else {
        format!("expect_{stem}")
    }
}

impl Mock {
    pub fn methods(&self) -> impl Iterator<Item = (&Part, &Method)> {
        self.parts.iter().flat_map(|part| part.methods.iter().map(move |method| (part, method)))
    }

    pub fn implements(&self, trait_name: &str) -> bool {
        let paths = self.parts.iter().filter_map(|part| part.trait_path.as_ref());
        paths.map(crate::syntax::last_name).any(|name| name == trait_name)
    }
}
