# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
# The kernel's own counts of its memory, which the debug guest's allocator would spoil.

# KiB in slabs, in large allocations from kmalloc(), and from vmalloc()
kernel_memory() {
	echo 1 >/proc/sys/vm/stat_refresh
	awk '/^(SUnreclaim|VmallocUsed):/ { sum += $2 } END { print sum }' /proc/meminfo
}

# cost MODEL: KiB that a bind and a write of the whole chip have left allocated
cost() {
	local before

	unplug
	start "$1" busy_permille=10
	noise $SIZE >data
	unbind
	sleep 1
	before=$(kernel_memory)
	bind
	io $MTD write 0 <data
	sleep 1
	echo $(($(kernel_memory) - before))
}

# The counts move by whole slabs, also for others' sake. So the least of three tries counts.
test_the_largest_eeprom_costs_at_most_16_kib() {
	least=$(for _ in 1 2 3; do cost m95m02-d; done | sort -n | sed -n 1p)
	check "$least" -le 16
}
