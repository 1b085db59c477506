# shellcheck shell=bash
# What the other scripts share. Source it; it moves to the root of the repository.

cd "$(dirname "${BASH_SOURCE[0]}")/.." || exit

fail() {
    echo "error: $*" >&2
    exit 1
}

# need COMMAND[:PACKAGE]...
# Installs the Debian package of each command that is missing. Where it may not, it prints the
# command that would, and fails.
need() {
    local entry missing=() as_root=()
    for entry in "$@"; do
        PATH=$PATH:/usr/sbin command -v "${entry%%:*}" >/dev/null || missing+=("${entry#*:}")
    done
    ((${#missing[@]})) || return 0

    command -v apt-get >/dev/null ||
        fail "install these with your package manager or 'module load', and run this again: ${missing[*]}"
    if ((EUID != 0)); then
        sudo -n true 2>/dev/null ||
            fail "some packages are missing. Install them, and run this again:
    sudo apt-get update && sudo apt-get install -y ${missing[*]}"
        as_root=(sudo)
    fi
    echo "Installing ${missing[*]}" >&2
    # One unreachable source fails the update, and need not stop the installation.
    "${as_root[@]}" apt-get update -qq || true
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}

# Makes .venv if it is missing, and gives the arguments to its `pip install`.
need_python() {
    python3 -c 'import ensurepip' 2>/dev/null || need python3-venv
    .venv/bin/python -c 'import pip' 2>/dev/null || python3 -m venv --clear .venv
    .venv/bin/pip install --quiet --disable-pip-version-check "$@" >&2
}

# Gets what building FLINT takes, and makes sure that it is built with optimisation.
prepare_build() {
    command -v cargo >/dev/null || fail "cargo is missing. Install Rust with rustup, and run this again."
    need m4 clang make cc:build-essential
    [[ ${CC:-} == *" -O"* ]] || export CC="${CC:-cc} -O2"
}

# Builds the miner, and sets $miner to its path.
build_miner() {
    prepare_build
    echo "Building. The first build compiles FLINT, which takes about ten minutes." >&2
    cargo build --release --locked
    miner=$(cd "${CARGO_TARGET_DIR:-target}/release" && pwd)/miner
    export miner
}

# Sets $scratch to a folder that is removed when the script ends.
make_scratch() {
    scratch=$(mktemp -d)
    trap 'rm -rf "$scratch"' EXIT
}
