#!/bin/sh
# Makes a manylinux wheel in dist/, with GMP's assembly for every x86-64 processor and all licence notices.
set -eu
cd "$(dirname "$0")/../.."
command -v m4 >/dev/null || { echo "GMP's assembly needs m4; install it first" >&2; exit 1; }

# A folder of its own, so that no GMP is taken that was built before m4 was there.
export CARGO_TARGET_DIR="$PWD/target/wheel" GMP_MPFR_SYS_CACHE="$PWD/target/wheel/gmp"
python3 -m venv "$CARGO_TARGET_DIR/venv"
PATH="$CARGO_TARGET_DIR/venv/bin:$PATH"
pip install --quiet 'maturin>=1.9.4,<2'
python python/tools/notices.py --check
maturin build --release --compatibility pypi --out dist
