#!/usr/bin/env bash
# Installs what the build needs, builds the miner, and mines the Z3 three-doublet model.
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

build_miner
# An empty work folder, so that the table is mined and not recalled.
make_scratch
table=$("$miner" run 3hdm-z3 --work "$scratch")
"$miner" verify "$table"
echo "The table is $table, and the program is $miner."
echo "Next: $miner show $table"
