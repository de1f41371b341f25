# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154
# Kernels whose configuration rules a chip out: the build says so in one line.

# dkms_build HEADERS: build the package for that kernel, on this machine. Like the
# package's own script, it shows the user only what DKMS says on standard error.
dkms_build() {
	local package=("$DEBIAN_PACKAGES"/memchip-dkms_*.deb) command

	dpkg-deb -x "${package[0]}" package
	mkdir tree
	for command in add build; do
		fakeroot dkms $command \
			"memchip/$(dpkg-deb -f "${package[0]}" Version)" -k other \
			--kernelsourcedir "$1" --sourcetree "$PWD/package/usr/src" \
			--dkmstree "$PWD/tree" >/dev/null || return
	done
}

# without OPTION...: Debian's arm64 headers in "headers", with these options off.
without() {
	local name option

	cp -a "$DEBIAN_ROOT/headers/" headers
	for name in scripts tools; do
		ln -sfn "$(realpath "$DEBIAN_ROOT/headers/$name")" "headers/$name"
	done
	rm headers/vmlinux
	for option; do
		sed -i "/^CONFIG_$option=/d" headers/{.config,include/config/auto.conf}
	done
}

cloud_headers() {
	"$top/tests/vm/debian-headers" "linux-headers-6.12-cloud-$(dpkg --print-architecture)"
}

test_make_names_what_the_cloud_kernel_lacks() {
	is "$(status make -s -C "$top" KDIR="$(cloud_headers)" O="$PWD/out")" 2
	has "$(cat said)" 'memchip: no module can be built: the kernel lacks CONFIG_MTD '
}

test_dkms_names_what_the_cloud_kernel_lacks() {
	# With this status, DKMS goes on to the next kernel, and the package is installed.
	is "$(status dkms_build "$(cloud_headers)")" 77
	is "$(grep memchip: said)" 'memchip: no module can be built: the kernel lacks CONFIG_MTD'
}

test_dkms_names_each_driver_that_it_leaves_out() {
	without MTD_SPI_NOR SPI_MEM NVMEM
	is "$(status dkms_build "$PWD/headers/")" 0
	is "$(grep memchip: said)" "$(printf 'memchip: %s is left out: the kernel lacks %s\n' \
		le25s161 CONFIG_MTD_SPI_NOR m95 'CONFIG_SPI_MEM CONFIG_NVMEM')"
	is "$(find tree -path '*/module/*' -printf '%f\n' | cut -d . -f 1)" a29512a
}

test_dkms_skips_a_kernel_that_suits_no_driver() {
	without MTD_SPI_NOR SPI_MEM MTD_MAP_BANK_WIDTH_1
	is "$(status dkms_build "$PWD/headers/")" 77
	is "$(grep -c 'memchip: .* is left out: the kernel lacks CONFIG_' said)" 3
}
