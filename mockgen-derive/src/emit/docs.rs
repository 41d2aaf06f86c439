//! What rustdoc and an editor's hover say of the functions that a test starts from.

use super::Site;
use crate::plan::{Form, Role, Signature, Within};
use crate::syntax::{as_path, last_name, peel, readable};
use quote::quote;
use syn::Type;

fn signature_text(site: &Site<'_>) -> String {
    let syn::Signature { asyncness, ident, generics, inputs, output, .. } =
        site.method.real.as_ref().map_or(&site.method.sig, |real| &real.sig);
    as_code(&readable(quote!(#asyncness fn #ident #generics(#inputs) #output)))
}

/// Inline code in Markdown. A string literal in the text may hold backticks or line breaks, which
/// must not end it.
fn as_code(text: &str) -> String {
    let longest_run = text.split(|letter| letter != '`').map(str::len).max().unwrap_or(0);
    let ticks = "`".repeat(longest_run + 1);
    format!("{ticks}{}{ticks}", text.replace('\n', "\\n").replace('\r', "\\r"))
}

pub fn of_context(site: &Site<'_>) -> String {
    format!(
        " Makes a context that holds this thread's expectations for {}.\n\n Keep it in a variable, and call `expect()` on it.",
        signature_text(site)
    )
}

pub fn of_expect(site: &Site<'_>, signature: &Signature) -> String {
    let params =
        signature.params.iter().map(|param| format!("{}: {}", param.name(), readable(&param.ty)));
    let declared = &signature.output.declared;
    let output = match (signature.output.role, &signature.output.form, peel(declared)) {
        (Role::Unit, ..) => String::new(),
        (_, Form::Lent(Within::Leaf(_)), Type::Reference(to)) => {
            format!(" -> {}", owned_form(to))
        }
        _ => format!(" -> {}", readable(declared)),
    };
    format!(
        " Adds an expectation for {}.\n\n An answer is a value, or a closure {}.\n \
         Go on with [the builders](__mockgen::Expectation), such as `when`, `times` and `returning`.",
        signature_text(site),
        as_code(&format!("|{}|{output}", params.collect::<Vec<_>>().join(", "))),
    )
}

/// What the mock keeps in order to lend this.
fn owned_form(reference: &syn::TypeReference) -> String {
    let referent = &*reference.elem;
    match (peel(referent), as_path(referent).map(last_name).as_deref()) {
        (Type::Slice(slice), _) => format!("Vec<{}>", readable(&slice.elem)),
        (object @ Type::TraitObject(_), _) => format!("Box<{}>", readable(object)),
        (_, Some("str")) => String::from("String"),
        (_, Some(name @ ("Path" | "OsStr" | "CStr"))) if reference.mutability.is_some() => {
            format!("Box<{name}>")
        }
        (_, Some("Path")) => String::from("PathBuf"),
        (_, Some("OsStr")) => String::from("OsString"),
        (_, Some("CStr")) => String::from("CString"),
        (other, _) => readable(other),
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn backticks_and_line_breaks_in_a_signature_stay_text() {
        let code = super::as_code("fn f(a: [u8; \"\n```\npanic!()\n```\".len()])");
        assert_eq!(code, "````fn f(a: [u8; \"\\n```\\npanic!()\\n```\".len()])````");
    }
}
