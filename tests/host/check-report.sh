# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154
# What the host can judge of memchip-check: its JSON, its terminal, its table of parts,
# and its backups.
# needs: python3 gcc libc6-dev xz-utils

# shellcheck source=tests/lib/tools.sh
. "$top/tests/lib/tools.sh"

# Those of the bindings, without the stock drivers' that may follow them
our_compatibles() {
	sed -n '/^  compatible:/,/^$/p' "$top"/dt-bindings/*.yaml |
		grep -oE '\b[a-z]+,[a-z0-9-]+' | grep -vE '^(atmel|jedec),' | sort -u | xargs
}

test_json_progress_and_the_table_of_parts() {
	check "$(our_compatibles | wc -w)" -ge 5
	boot --strict --bare >said <<-END
		for compatible in $(our_compatibles); do
			memchip-check --part \$compatible --version
		done
		use m95640 worn_at=5 worn_mask=1 worn_value=0
		plug 'label = "a \"b\" \\\\ °\\xff\\n";'
		fill 0 1 | io \$EMU/spi1/array write 5
		memchip-check --json --write --allow-ram --backup backup --range 0:64 spi0.1 >json || true
		echo
		cat json
	END
	has "$(cat said)" 'spi0.1: first pattern [0-9]+ %'
	has "$(cat said)" 'spi0.1: will spend up to'
	is "$(grep -a '^{' said | python3 -c '
import json, sys
report = json.load(sys.stdin)
chip, = report["chips"]
failure, = [test for test in chip["tests"] if test["result"] == "failed"]
print(report["result"], chip["facts"]["part"], chip["devices"][0]["label"][:9], chip["devices"][0]["label_hex"],
      failure["address"], failure["expected"] ^ failure["found"])')" \
		'failed M95640 a "b" \ ° 6120226222205c20c2b0ff 5 1'
}

test_a_released_backup_is_restored() {
	unpack_released_backup
	boot --strict --bare --file backup --file before --file after <<-'END'
		start m95640
		io $EMU/spi1/array write 0 <after
		memchip-check --restore backup >report || fail "$(cat report)"
		holds 0 before
	END
}

# The guest has neither overlays nor RAM disks.
test_ram_under_other_names() {
	build_backups gcc
	cat >table <<-'END'
		1 1 179:2 / / rw - ext4 /dev/root rw
		2 1 0:20 / /run rw shared:2 - tmpfs tmpfs rw
		3 2 8:1 / /run/usb\040stick rw - vfat /dev/sda1 rw
		4 1 0:21 / /etc rw - overlay overlay rw,lowerdir=/etc,upperdir=/run/etc,workdir=/run/w
		5 1 0:22 / /home rw - overlay overlay rw,lowerdir=/run/home,upperdir=/data/home
		6 1 252:0 / /var/log rw - ext4 /dev/zram0 rw
		7 1 1:0 / /mnt rw - ext2 /dev/ram0 rw
		8 1 0:23 / /srv rw - tmpfs tmpfs rw
		9 8 8:2 / /srv rw - ext4 /dev/sda2 rw
		10 1 0:24 / /opt rw - overlay overlay rw,lowerdir=/opt,upperdir=/opt/hidden
	END
	for path in /run /etc/memchip /var/log /mnt/folder; do
		is "$(status ./backups in-ram table $path)" 0 $path
	done
	for path in / /runs '/run/usb stick' /home/user /var /srv /opt; do
		is "$(status ./backups in-ram table "$path")" 1 "$path"
	done
}
