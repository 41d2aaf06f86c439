//! What the user wrote, in one form for every kind of item that can be mocked.

use crate::options::Options;
use crate::syntax::{last_name, may_have_types, take_bindings};
use proc_macro2::{Group, Ident, Literal, TokenStream};
use quote::ToTokens;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};
use syn::{
    Attribute, Generics, ItemImpl, Lifetime, Path, Signature, Token, TraitItemConst, TraitItemType,
    Type, TypeParamBound, Visibility,
};

pub struct Mock {
    pub name: Ident,
    /// The mocked item's name, for docs.
    pub original: Ident,
    pub vis: Visibility,
    /// The attributes to put on the generated struct or module.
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
    Trait(TraitSource),
    /// `#[automock]` on an `impl` block for this type.
    Impl(Box<Type>),
    Macro,
    /// `#[automock]` on a module. These are the items, other than functions, that its mock needs.
    Module(TokenStream),
    /// `#[mockable]` on a free function.
    Function,
    /// `#[mockable]` on an `impl` block.
    Block(Box<Block>),
}

/// A `#[mockable]` `impl` block, with all that is needed to write it out again.
pub struct Block {
    /// The block without its items.
    pub head: ItemImpl,
    pub inner_attrs: Vec<Attribute>,
    pub items: Vec<BlockItem>,
    /// The type that gets the `_context()` functions.
    pub host: Type,
}

pub enum BlockItem {
    /// A function, as a range of the part's methods. It has several if `cfg_attr` gives it
    /// variants.
    Function(Range<usize>),
    Other(TokenStream),
}

/// A `#[mockable]` function as it was written.
#[derive(Clone)]
pub struct RealFunction {
    pub sig: Signature,
    pub body: Group,
    /// A name for each argument, the receiver included. One that is a pattern gets a made-up name.
    pub names: Vec<Ident>,
    pub elision: Elision,
}

/// What a lifetime that the result leaves out stands for.
#[derive(Clone)]
pub enum Elision {
    /// The same as in `FnOnce(arguments) -> result`.
    AsInAClosureBound,
    To(Lifetime),
    /// A lifetime that is hidden in an argument's type, and cannot be named.
    Unknown,
}

pub struct TraitSource {
    /// This includes those in a `where Self: ..` clause.
    pub supertraits: Vec<TypeParamBound>,
    pub definition: Definition,
    pub id: TraitId,
}

/// A number that no other `#[automock]` trait in the build has. A mock that extends the trait may
/// know it by another name, so it finds the trait's provided bodies by this.
#[derive(Clone, Copy)]
pub struct TraitId(pub u64);

impl TraitId {
    pub fn new(definition: &Definition) -> Self {
        // A hash of the tokens is not enough: one crate can have the same tokens twice, and so can
        // two crates or two versions of one.
        static SERIAL: AtomicUsize = AtomicUsize::new(0);
        let package =
            ["CARGO_PKG_NAME", "CARGO_PKG_VERSION", "CARGO_CRATE_NAME"].map(std::env::var_os);
        let mut hasher = DefaultHasher::new();
        (definition.item.to_string(), SERIAL.fetch_add(1, Ordering::Relaxed), package)
            .hash(&mut hasher);
        Self(hasher.finish())
    }
}

impl ToTokens for TraitId {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        Literal::u64_unsuffixed(self.0).to_tokens(tokens);
    }
}

/// An `#[automock]` item as it was written.
#[derive(Clone)]
pub struct Definition {
    pub options: TokenStream,
    pub item: TokenStream,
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

/// A *part* is one `impl` block of the mock, or all the functions of a module.
pub struct Part {
    pub trait_path: Option<Path>,
    pub attrs: Vec<Attribute>,
    pub unsafety: Option<Token![unsafe]>,
    pub generics: Generics,
    pub self_ty: Type,
    /// The associated types. Each has its value in the field `default`.
    pub types: Vec<TraitItemType>,
    pub consts: Vec<(Visibility, TraitItemConst)>,
    pub methods: Vec<Method>,
    /// What goes into the `impl` as it is: errors, and members that could not be read.
    pub extra_items: TokenStream,
    /// What `trait_variant` asks of each future and each `impl Trait` that a method returns.
    pub variant_bounds: Vec<TypeParamBound>,
    pub origin: Origin,
}

pub enum Origin {
    /// The mocked item, or a block in `mock!`.
    Written,
    /// A trait that `extends` names.
    Supertrait {
        /// The module whose public names the signatures may use.
        home: Option<Path>,
        /// `None` for a trait that mockgen knows without an `#[automock]` on it.
        id: Option<TraitId>,
    },
}

#[derive(Clone)]
pub struct Method {
    pub attrs: Vec<Attribute>,
    pub vis: Visibility,
    pub sig: Signature,
    pub provided: Option<Provided>,
    /// From an `extern` block.
    pub is_foreign: bool,
    /// It is an `async fn` that `#[async_trait]` rewrites.
    pub boxing: Option<Boxing>,
    /// `Some` if it was written to return `impl Future` with these bounds, and `as_async` has made
    /// an `async fn` of it.
    pub future_bounds: Option<Vec<TypeParamBound>>,
    /// For a `#[mockable]` function. `sig` then has the receiver as an ordinary argument.
    pub real: Option<Box<RealFunction>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Boxing {
    Send,
    Local,
}

/// A provided body with all that gives it its meaning, in the trait's own generic terms.
#[derive(Clone)]
pub struct Provided {
    /// The trait's attributes that rewrite its signatures, such as `#[async_trait]`.
    pub trait_attrs: Vec<Attribute>,
    pub trait_generics: Generics,
    pub sig: Signature,
    pub body: Group,
}

impl Part {
    /// A part with no methods or other items yet.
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
            variant_bounds: Vec::new(),
            origin: Origin::Written,
        }
    }

    pub fn home(&self) -> Option<&Path> {
        match &self.origin {
            Origin::Supertrait { home, .. } => home.as_ref(),
            Origin::Written => None,
        }
    }
}

impl Method {
    /// A method that has no body which the mock could run.
    pub fn required(attrs: Vec<Attribute>, vis: Visibility, sig: Signature) -> Self {
        Self {
            attrs,
            vis,
            sig,
            provided: None,
            is_foreign: false,
            boxing: None,
            future_bounds: None,
            real: None,
        }
    }

    pub fn is_static(&self) -> bool {
        self.sig.receiver().is_none()
    }

    pub fn is_async(&self) -> bool {
        self.sig.asyncness.is_some()
    }
}

impl Mock {
    pub fn methods(&self) -> impl Iterator<Item = (&Part, &Method)> {
        self.parts.iter().flat_map(|part| part.methods.iter().map(move |method| (part, method)))
    }

    pub fn implements(&self, trait_name: &str) -> bool {
        let paths = self.parts.iter().filter_map(|part| part.trait_path.as_ref());
        paths.map(last_name).any(|name| name == trait_name)
    }

    pub fn is_module(&self) -> bool {
        matches!(self.kind, Kind::Module(_))
    }

    pub fn is_in_place(&self) -> bool {
        matches!(self.kind, Kind::Function | Kind::Block(_))
    }

    /// The type that has the part's `expect_*` and `_context()` functions.
    pub fn host<'a>(&'a self, part: &'a Part) -> &'a Type {
        match &self.kind {
            Kind::Block(block) => &block.host,
            _ => &part.self_ty,
        }
    }

    /// The one supertrait that can have associated types, if there is exactly one.
    pub fn only_supertrait_with_types(&self) -> Option<Path> {
        let mut candidates = self.supertraits().iter().filter_map(may_have_types);
        let mut only = candidates.next().filter(|_| candidates.next().is_none())?.path.clone();
        take_bindings(&mut only);
        Some(only)
    }

    pub fn supertraits(&self) -> &[TypeParamBound] {
        match &self.kind {
            Kind::Trait(source) => &source.supertraits,
            _ => &[],
        }
    }
}
