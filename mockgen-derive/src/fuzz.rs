//! Generated items, valid and broken: the macros never panic, keep the item, and emit Rust.
//!
//! `MOCKGEN_SCRIPTS` sets how many items are tried, and `MOCKGEN_SEED` the first one's seed.

use crate::{double, expand, verified};
use fastrand::Rng;
use proc_macro2::{Group, TokenStream, TokenTree};

/// Each rule's alternatives. A word that starts with `@` stands for the rule of that name.
#[rustfmt::skip]
const GRAMMAR: &[(&str, &[&str])] = &[
    ("item", &[
        "@attr pub trait Subject @generics @supers { @member @member @member }",
        "unsafe trait Subject @generics where Self : Sized { @member @member }",
        "@attr impl @generics @self_type { @defined @defined }",
        "impl @generics Base < @type > for @self_type { type Item = @type ; @defined }",
        "pub mod subject { @free @free pub struct Own ; extern \"C\" { pub fn foreign ( a : u8 , ... ) ; } }",
    ]),
    ("real", &["@item", "@attr @free", "@defined", "impl @generics @self_type { @defined const N : usize = 1 ; other ! { } @defined }"]),
    ("mock", &["@attr # [ automock ( @option ) ] pub Subject @generics { @required @required } @block @block"]),
    ("block", &["", "impl Base < @type > for Subject { @required }", "impl < T > Other for Subject < T > { type Item = @type ; @required }"]),
    ("self_type", &["Subject", "Subject < T >", "Subject < '_ , u8 , 3 >", "a :: Subject"]),
    ("attr", &["", "", "# [ async_trait ]", "# [ cfg ( test ) ]", "# [ concretize ( T ) ]", "# [ concretize ( F , T ) ]", "# [ trait_variant :: make ( Variant : Send ) ]", "# [ cfg_attr ( test , allow ( unused ) , concretize ) ]"]),
    ("supers", &["", ": Send + Sync", ": Base < Item = u8 > + 'static"]),
    ("generics", &["", "", "< T >", "< 'a , T : @bound , const N : usize >", "< 'a , 'b : 'a >", "< T : ? Sized , F : Fn ( T ) -> U , U : Future < Output = T > >"]),
    ("member", &["@required", "@required", "@defined", "type Item : Clone ;", "type Row < 'r > where Self : 'r ;", "const N : usize ;", "other ! { }"]),
    ("required", &["@signature ;"]),
    ("defined", &["@signature { loop { } }"]),
    ("free", &["pub @qualifier fn @name @generics ( @params ) @output { loop { } }"]),
    ("signature", &["@attr @qualifier fn @name @generics ( @receiver @params ) @output @clause"]),
    ("qualifier", &["", "", "", "async", "unsafe", "const", "extern \"C\""]),
    ("name", &["get", "put", "new", "r#type", "expect_get", "get_context", "__get", "größe"]),
    ("receiver", &["", "& self ,", "& self ,", "& 'a mut self ,", "mut self ,", "self : Pin < & mut Self > ,", "self : Arc < Self > ,"]),
    ("params", &["", "a : @type", "_ : @type , ( b , c ) : @type", "# [ cfg ( x ) ] mut a : @type , ref b : @type"]),
    ("output", &["", "-> @type", "-> @type", "-> !", "-> & mut Self"]),
    ("clause", &["", "", "where Self : Sized", "where for < 'x > T : @bound , T :: Item : Copy , 'a : 'b"]),
    ("type", &[
        "u8", "T", "F", "Self", "Self :: Item", "Self :: Row < '_ >", "< Self as Base > :: Item :: Inner", "T :: Item", "Cow < str >", "( )", "ty ! ( )",
        "& @type", "& 'a mut @type", "& [ @type ]", "[ @type ; Self :: N ]", "( @type , @type )", "Option < @type >", "Result < @type , @type >",
        "Vec < @type >", "Own < 'a , @type >", "* mut @type", "fn ( & u8 ) -> & u8", "( dyn @bound )", "Box < dyn @bound + 'a >", "( impl @bound )", "( impl @bound + @bound )",
    ]),
    ("bound", &[
        "Send", "Clone", "Display", "Own", "Error", "AsRef < str >", "Into < @type >", "( Fn ( @type ) -> u8 )", "Iterator", "Iterator < Item = @type >",
        "IntoIterator < Item = @type >", "Iterator < Item : Display >", "Future < Output = @type >", "Visitor < 'a >",
    ]),
    ("option_name", &["as_async", "record", "wrap", "inject", "no_history", "no_export", "name", "target", "crate", "skip", "opaque", "invariant", "extends", "returns", "type", "const"]),
    ("option_value", &["", "( )", "[ ]", "{ }", "( @option )", "( 1 )", "= @literal", "= @type", "= ", "( get = @literal )", ":: a", "= self", "= r#type"]),
    ("literal", &["1", "true", "\"\"", "\"a b\"", "\"Fake\"", "\"r#\"", "b'x'", "- 1.5", "_"]),
    ("option", &[
        "", "@option_name @option_value", "@option_name @option_value , @option", "@option_name @option_value ; @option", "as_async", "as_async ( get , put )", "record", "wrap", "inject", "wrap , record , @option", "type Item = @type ; @option", "type Row < 'x > = & 'x u8 ;", "const N : usize = 1 ;", "name = Fake",
        "crate = self :: a", "target = Variant", "extends ( Clone , Ord , Read , Iterator < Item = u8 > )", "extends ( a :: Base < u8 > )", "returns ( get = u8 )", "invariant ( Own )", "opaque ( Own , a :: Visitor )",
    ]),
];

fn derive(rule: &str, rng: &mut Rng, depth: usize, text: &mut String) {
    let (_, choices) = GRAMMAR.iter().find(|(name, _)| *name == rule).unwrap();
    // Each rule's first alternative is one that does not go on for ever.
    let choice = if depth > 6 { choices[0] } else { rng.choice(choices.iter()).unwrap() };
    for word in choice.split(' ') {
        match word.strip_prefix('@') {
            Some(rule) => derive(rule, rng, depth + 1, text),
            None => *text += &format!("{word} "),
        }
    }
}

fn tokens(rule: &str, rng: &mut Rng) -> TokenStream {
    let mut text = String::new();
    derive(rule, rng, 0, &mut text);
    text.parse().unwrap()
}

/// Drops, doubles and swaps a few tokens.
fn garbled(tokens: TokenStream, rng: &mut Rng) -> TokenStream {
    let mut trees = Vec::new();
    for tree in tokens {
        let tree = match tree {
            TokenTree::Group(group) => {
                Group::new(group.delimiter(), garbled(group.stream(), rng)).into()
            }
            other => other,
        };
        match rng.u8(..60) {
            0 => {}
            1 => trees.extend([tree.clone(), tree]),
            2 => trees.insert(rng.usize(..=trees.len()), tree),
            _ => trees.push(tree),
        }
    }
    trees.into_iter().collect()
}

fn check(seed: u64) {
    let rng = &mut Rng::with_seed(seed);
    let is_broken = rng.bool();
    let mut generate = |rule| {
        let valid = tokens(rule, rng);
        if is_broken {
            garbled(valid, rng)
        } else {
            valid
        }
    };
    let (options, item, mock) = (generate("option"), generate("item"), generate("mock"));
    let real = generate("real");
    let assert_parses = |input: &TokenStream, output: TokenStream| {
        if let Err(error) = syn::parse2::<syn::File>(output.clone()) {
            panic!("seed {seed}: {error}\n\n{options}\n{input}\n\n{output}");
        }
    };
    let output = expand::automock(options.clone(), item.clone());
    let squeezed = |tokens: &TokenStream| tokens.to_string().replace(' ', "").replace("<>", "");
    assert!(squeezed(&output).starts_with(&squeezed(&item)), "seed {seed}: the item is gone");
    let (mocked, doubled) =
        (expand::mock(mock.clone()), double::expand(options.clone(), item.clone()));
    let resumed = expand::resume(quote::quote!((#options) {#item} 1 (#options) {#item}));
    let verified = verified::expand(options.clone(), item.clone());
    // A broken item is emitted again as it is, so the output can be expected to parse only if the
    // item does.
    if syn::parse2::<syn::Item>(item.clone()).is_ok() {
        [output, doubled, resumed, verified]
            .into_iter()
            .for_each(|output| assert_parses(&item, output));
    }
    let marked = expand::mockable(options.clone(), real.clone());
    let bodies = |tokens: &TokenStream| tokens.to_string().matches("loop").count();
    assert!(bodies(&marked) >= bodies(&real), "seed {seed}: a body is gone");
    if syn::parse2::<syn::Item>(real.clone()).is_ok() {
        assert_parses(&real, marked);
    }
    if !is_broken {
        assert_parses(&mock, mocked);
    }
}

#[test]
fn no_item_makes_the_macros_panic_or_emit_nonsense() {
    let setting =
        |name, default| std::env::var(name).map_or(default, |value| value.parse().unwrap());
    let first: u64 = setting("MOCKGEN_SEED", 0);
    for seed in first..first + setting("MOCKGEN_SCRIPTS", 300) {
        assert!(std::panic::catch_unwind(|| check(seed)).is_ok(), "seed {seed}");
    }
}
