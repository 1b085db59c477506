#!/usr/bin/env bash
# Installs what the build needs, and runs the tests. Any arguments go to `cargo test`.
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

prepare_build
cargo test --release --locked --workspace "$@"
