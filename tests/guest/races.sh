# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
# Several processes at once, on two CPUs that really run side by side.
# vm: --two-cpus

test_random_operations() { # each: le25s161 m95640 m35b32 a29512a
	is "$(nproc)" 2
	start_for_stress "$1" busy_permille=10 timing=0
	random "$SEED" "$(scaled 1000 100000)"
}
