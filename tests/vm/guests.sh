# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2034
# The guests that GUEST= can choose, and what each is made of.

guest=${GUEST:-default}
kernel_package=linux-source-6.12
kernel_configs=(base.config arm64.config)
kernel_arch=arm64
kernel_image=Image
debian_arch=arm64
triplet=aarch64-linux-gnu
qemu=(qemu-system-aarch64 -cpu cortex-a53)
memory=256M
kernel_options=()
driver_options=()
# Cases that this guest does not run; Documentation/testing.md gives the reasons.
left_out='^$'
# The suites are dealt out over so many guests for each core.
boots_per_core=3

case $guest in
default) kernel_configs+=(system.config) ;;
debug | coverage)
	kernel_configs+=(debug.config)
	# KASAN in all of the kernel makes the guest eight times slower again. It watches
	# our modules, the locks, and the subsystems to which we hand memory.
	watched='drivers/base% drivers/char drivers/gpio drivers/mtd% drivers/nvmem% drivers/spi'
	kernel_options=("KASAN_SANITIZE=\$(if \$(filter $watched,\$(obj)),y,n)"
		KASAN_SANITIZE_{mutex,rtmutex_api,rwsem,wait,list_debug}.o=y)
	memory=512M
	# The boot and the scan for leaks take as long as a dozen cases.
	boots_per_core=1
	left_out='^(model-|stock/|emulator/)|power_cuts:jffs2|^controllers/stock_'
	# These count on the CPU being quick, to within a fraction of a millisecond.
	left_out+='|_shared_bus_|hold_up_time_(is_used|leaves_room)'
	[[ $guest == debug ]] || driver_options=(GCOV_PROFILE=y)
	;;
arm)
	kernel_package=linux-source-6.1
	kernel_configs=(base.config arm.config)
	kernel_arch=arm
	kernel_image=zImage
	debian_arch=armhf
	triplet=arm-linux-gnueabihf
	qemu=(qemu-system-arm -cpu cortex-a15)
	left_out='^stock/.*(spi_nor|jffs2)|unlisted_sfdp|force_ro'
	left_out+='|^spi-nor/.*(stock_driver|core_that_unlocks)|^controllers/stock_spi_nor'
	# This kernel has SLOB, under which the emulator spoils only the start of a cache line.
	left_out+='|careless_driver'
	;;
*)
	echo "memchip: GUEST is '$guest'; use default, debug, coverage or arm" >&2
	exit 1
	;;
esac
