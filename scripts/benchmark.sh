#!/usr/bin/env bash
# Runs the miner and its peers on the same input, checks that their answers agree, and prints the
# medians, ratios and peak memory as Markdown. With no argument it runs every section, which takes
# about 45 minutes on two idle cores. `--help` lists the sections.
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

need Singular:singular M2:macaulay2 python3 /usr/bin/time:time
build_miner
need_python -r scripts/benchmark/requirements.txt
# The peers get the best kernels that their libraries have.
unset OPENBLAS_CORETYPE OPENBLAS_L2_SIZE
OPENBLAS_NUM_THREADS=1 .venv/bin/python scripts/benchmark/main.py "$miner" "$@"
