# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154
# The packages, and the project outside its checkout.
# needs: build-essential debhelper dh-dkms lintian dkms fakeroot git mtd-utils
# needs: gcc-arm-linux-gnueabihf libc6-dev-armhf-cross

# Make a guest like the usual one, but with the files under "changes" on top.
change_guest() {
	mkdir guest
	ln -s "$MEMCHIP_BUILT"/{Image,root} guest
	(cat "$MEMCHIP_BUILT/initramfs" && cd changes && archive) >guest/initramfs
	export MEMCHIP_BUILT=$PWD/guest
}

test_dkms_builds_modules_that_run_the_demo() {
	make -s -C "$top" deb O="$PWD"
	lintian --fail-on error ./*.deb
	is "$(dpkg-deb -c memchip-tools_*.deb | grep -cE '/(bin/m35ctl|m35ctl.1.gz|m35-event.h)$')" 3
	for file in m35log.{h,pc,conf} libm35log.{a,so.1} 60-memchip-{m35,mtd}.rules mdev.conf \
		m35-recorder{,@.service} S15m35-recorder m35-mdev pump.c memchip-check{,.1.gz}; do
		has "$(dpkg-deb -c memchip-tools_*.deb)" "/$file\$"
	done
	# It makes the group, and leaves it to the owner to start the recorder.
	has "$(dpkg-deb -I memchip-tools_*.deb postinst)" 'systemd-sysusers.*m35log.conf'
	lacks "$(dpkg-deb -I memchip-tools_*.deb postinst)" m35-recorder

	dpkg-deb -x memchip-dkms_*.deb package
	kernel=$(readlink "$MEMCHIP_BUILT/kernel")
	release=$(cat "$kernel/include/config/kernel.release")
	mkdir tree
	ARCH=$kernel_arch CROSS_COMPILE=$triplet- fakeroot dkms build \
		"memchip/$(dpkg-deb -f memchip-dkms_*.deb Version)" -k "$release" \
		--kernelsourcedir "$kernel" --sourcetree "$PWD/package/usr/src" --dkmstree "$PWD/tree"

	mkdir changes
	cp -a "$MEMCHIP_BUILT/root/lib" changes
	rm "changes/lib/modules/$release/extra"/{le25s161,m95,a29512a}.ko
	cp tree/memchip/*/"$release"/*/module/*.ko "changes/lib/modules/$release/extra"
	is "$(find tree -path '*/module/*.ko' | wc -l)" 3
	depmod -b changes "$release"
	change_guest
	has "$("$top/tests/demo/run")" 'All four chips kept their data'
}

test_the_demo_runs_from_a_clone() {
	git clone -q "file://$top" elsewhere
	has "$(env -u MEMCHIP_BUILT make -s -C elsewhere demo)" 'All four chips kept their data'
}

test_the_ioctls_from_32_bit_programs() {
	bin=$PWD/changes/bin
	make -s -C "$top/tests/tools" O="$bin" CC=arm-linux-gnueabihf-gcc "$bin/event"
	make -s -C "$top/tools" O="$PWD/tools" CC=arm-linux-gnueabihf-gcc LDFLAGS=-static
	cp tools/{m35ctl,memchip-check} "$bin"
	has "$(readelf -h "$bin/event")" ELF32
	change_guest
	DEPTH=quick "$top/tests/run" '^(m35-event|m35-rotate|m35ctl|check)/' >said ||
		fail "$(cat said)"
	has "$(tail -n 1 said)" '^[1-9][0-9]+ passed, 0 failed'
}
