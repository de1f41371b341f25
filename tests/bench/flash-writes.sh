# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2034,SC2086,SC2154
# Writing the LE25S161 beside the stock driver, away from the typical conditions.
# The functions and variables are those of rows.sh.

# with_and_without_read_back CONDITION
with_and_without_read_back() {
	le25_write 65536 "64 KiB, $1" - -
	le25_write_unverified 65536 "64 KiB, $1" - -
}

group_flash_writes() {
	for condition in 'timing=1:slowest chip' 'busy_permille=500:half the typical time' \
		'jitter_percent=3:times vary by 3 %' 'jitter_percent=30:times vary by 30 %'; do
		settings=${condition%:*}
		with_and_without_read_back "${condition#*:}"
	done

	settings='' neighbour=1
	for name in $(flash_profiles); do
		use_profile $name
		with_and_without_read_back "shared bus, $profile"
	done
}
