#!/usr/bin/env bash
# Checks with cargo-semver-checks that each library of a release still has all its interface.
#
#   scripts/check-semver.sh [COMMIT]    (default: the last release)
#
# The first run compiles the checker, which takes some minutes and Rust 1.93.
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

release=${1:-6b8ae45}
version=0.51.0
tool=${XDG_CACHE_HOME:-$HOME/.cache}/bfb-miner/semver-checks-$version

prepare_build
need git
make_scratch
if [[ ! -x $tool/bin/cargo-semver-checks ]]; then
    CARGO_TARGET_DIR=$scratch/tool CARGO_PROFILE_DEV_DEBUG=false CARGO_INCREMENTAL=0 \
        cargo install --debug --locked "cargo-semver-checks@$version" --root "$tool"
fi

# Left to itself, the checker would compile the dependencies again for each library, with other
# settings for FLINT. So it is given rustdoc's JSON, whose flags only rustdoc is allowed to see.
printf '#!/bin/sh\nRUSTC_BOOTSTRAP=1 exec rustdoc "$@"\n' >"$scratch/rustdoc"
chmod +x "$scratch/rustdoc"
describe() (
    cd "$1"
    RUSTDOC=$scratch/rustdoc RUSTDOCFLAGS="-Z unstable-options --output-format=json --cap-lints=allow \
        --document-private-items --document-hidden-items" cargo doc --quiet --release --workspace --lib --no-deps
    mkdir "$2"
    mv "$target"/doc/*.json "$2"
)

# Under another path, or cargo would take the two versions of a crate for one.
mkdir "$scratch/release"
git archive "$release" . ":!output" | tar -x --touch -C "$scratch/release"
mv "$scratch/release/crates" "$scratch/release/released"
sed -i 's|"crates/|"released/|' "$scratch/release/Cargo.toml"
rm -f "$target"/doc/*.json
describe "$scratch/release" "$scratch/old"
describe . "$scratch/new"

broken=()
for old in "$scratch"/old/*.json; do
    library=$(basename "$old" .json)
    echo "== $library"
    "$tool/bin/cargo-semver-checks" semver-checks --release-type minor \
        --baseline-rustdoc "$old" --current-rustdoc "$scratch/new/$library.json" || broken+=("$library")
done
((${#broken[@]} == 0)) || fail "these libraries break their interface of $release: ${broken[*]}"
echo "No library breaks its interface of $release."
