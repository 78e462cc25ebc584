"""Rust functions, built into a runner by the project's own `cargo` or `rustc`."""
