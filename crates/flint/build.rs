//! Finds out whether FLINT was compiled with optimisation.
//!
//! flint-sys replaces FLINT's compiler flags with `-fPIC`, so the only optimisation flag that
//! reaches it is one inside `CC`.

fn main() {
    // Not rerun when CC changes, because flint-sys is not either: the FLINT that it built stays.
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(flint_optimised)");
    let compiler = std::env::var("CC").unwrap_or_default();
    let last_level = compiler
        .split_whitespace()
        .rfind(|word| word.starts_with("-O"));
    if last_level.is_some_and(|level| level != "-O0") {
        println!("cargo::rustc-cfg=flint_optimised");
    } else {
        println!(
            "cargo::warning=FLINT is built without optimisation, and will be about three times \
             as slow. Run `cargo clean`, and build again with CC=\"cc -O2\"."
        );
    }
}
