# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154
# The modules that DKMS has built in the guest, in Debian's own kernel.

test_udev_loads_them_and_purge_removes_them() {
	new_board "$WITH_TOOLS"
	lacks "$(cat "$WITH_DRIVERS/output")" 'memchip: |Error'
	# Debian has at25 as a module, and it matches this node too.
	cat >at25.dtsi <<'END'
&{/emulated-spi/eeprom@1} {
	compatible = "st,m95640", "atmel,at25";
	size = <8192>;
	pagesize = <32>;
	address-width = <16>;
};
END
	boot --nodes at25.dtsi <<'END'
is "$(dkms status 2>/dev/null | cut -d ' ' -f 2-)" "$(uname -r), aarch64: installed"
lacks "$(cat /var/lib/dkms/memchip/*/"$(uname -r)"/*/log/make.log)" '[Ww]arning'
for module in le25s161 m95 a29512a; do
	has "$(modinfo -n $module)" /updates/dkms/
done
is "$(driver_of spi spi0.0) $(driver_of spi spi0.1) $(driver_of spi spi0.2)" 'le25s161 m95 m95'
is "$(driver_of platform c000000.flash)" a29512a
is "$(cd /dev/mtd/by-name && echo *)" 'a29512a le25s161 m35b32 m95640'
is "$(systemctl is-system-running)" running

apt-get -y purge memchip-dkms
is "$(find /lib/modules/*/updates /var/lib/dkms -name '*.ko*' 2>/dev/null)" ''
fails 'not found' modinfo m95
END
}

test_the_demo() {
	new_board "$WITH_TOOLS"
	"$top/tests/demo/prepare" demo
	head -c 60000 "$DEBIAN_ROOT/Image" >demo/firmware.bin
	boot --file demo <"$top/tests/demo/store.sh"
	boot --file demo <"$top/tests/demo/check.sh" | tee said
	has "$(cat said)" 'All four chips kept their data'
	same <(head -c 60000 chips/a29512a.img) demo/firmware.bin
	same <(tail -c 2048 chips/m35b32.img) demo/notes.txt
}

test_memchip_check() {
	new_board "$WITH_TOOLS"
	mkdir chips before
	for chip in le25s161:2097152 m95640:8192 m35b32:4096 a29512a:65536; do
		head -c "${chip#*:}" "$DEBIAN_ROOT/Image" >"before/${chip%:*}.img"
	done
	cp before/* chips
	boot <<'END'
check_chip() {
	memchip-check --write --backup "$1.backup" "$@" >report || fail "$(cat report)"
	has "$(cat report)" '^ok .*: patterns$'
}

check_chip le25s161 --range 0:128K
check_chip m95640
check_chip m35b32
check_chip a29512a
END
	for image in before/*; do
		same "$image" "chips/${image#*/}"
	done
}
