//! The `miner` command.

fn main() {}
