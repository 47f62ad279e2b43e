#!/bin/sh
# Makes the run files in this folder: about 40 minutes of processor time.
# Needs eedf and GNU parallel on the path. Each run's seed is its length.
set -eu
cd "$(dirname "$0")"
lengths="32000 16000 8000 4000 2000 1000 500"
parallel "eedf sample --dim 3 --steps {} --attempts 6e8 --seed {} --out cubic-{}.json --resume" ::: $lengths 250 125 62
parallel "eedf sample --dim 2 --steps {} --attempts 3e8 --seed {} --out square-{}.json --resume" ::: $lengths
