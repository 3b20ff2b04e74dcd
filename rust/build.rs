//! Tells the binding which Python it is built for, above all whether that has a GIL.

fn main() {
    println!("cargo::rerun-if-changed=rust/build.rs");
    #[cfg(feature = "python")]
    pyo3_build_config::use_pyo3_cfgs();
}
