# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154
# Configuring and building a kernel from Debian's source, in the current folder

unpack_source() {
	say "unpacking $kernel_package"
	tar -xf "/usr/src/$kernel_package.tar.xz" --strip-components=1
}

# Print the folder of the source, which all kernels of one version share.
debian_source() {
	need "$kernel_package" gcc "gcc-$triplet" libc6-dev make bc bison flex kmod perl xz-utils
	cached "$kernel_package-$(package_version "$kernel_package" | digest)" unpack_source
}

# config_key FRAGMENT...: changes whenever a kernel has to be built anew.
config_key() {
	{
		package_version "$kernel_package" "gcc-$triplet"
		for option in "${kernel_options[@]}"; do
			echo "$option"
		done
		grep -h CONFIG_ "$@" | LC_ALL=C sort
	} | digest
}

# make_kernel SOURCE ARGUMENT...
make_kernel() {
	make -C "$1" O="$PWD" ARCH="$kernel_arch" CROSS_COMPILE="$cross" \
		KBUILD_BUILD_USER=memchip KBUILD_BUILD_HOST=memchip "${@:2}"
}

# add_options SOURCE FRAGMENT...
add_options() {
	local source=$1 lost

	shift
	"$source/scripts/kconfig/merge_config.sh" -m .config "$@" >>config.log
	make_kernel "$source" -s olddefconfig >>config.log
	# Kconfig drops an option with an unmet dependency without a word.
	! lost=$(grep -h '^CONFIG_' "$@" | grep -vxFf .config) ||
		die "the kernel did not take these options: $lost"
}
