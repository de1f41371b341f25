# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154
# The manual is true: its commands work, and it names all that users can see.

# The "sh" blocks of a page are for the guest. Lint validates the "dts" blocks.
test_the_commands_work() {
	# shellcheck disable=SC2016
	sed -n '/^```sh$/,/^```$/{/^```/!p}' "$top"/Documentation/*.md >commands
	check "$(wc -l <commands)" -gt 40
	boot --strict <commands
}

test_every_sysfs_file_and_ioctl_is_described() {
	names=$(cat "$top"/drivers/*/*.c "$top"/include/uapi/linux/*.h | sed -nE \
		's/.*(_ATTR(_R[OW])?\(|debugfs_create_u64\(")(\w+).*/\3/p; s/#define (\w+)\s+_IO.*/\1/p')
	check "$(wc -w <<<"$names")" -ge 25
	for name in $names; do
		grep -qrw "$name" "$top/Documentation/ABI" || fail "$name is not described"
	done
}
