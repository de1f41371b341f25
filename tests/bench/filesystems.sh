# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2034,SC2086,SC2154
# JFFS2 and UBIFS on a whole LE25S161 with 64 KiB blocks. The functions and variables
# are those of rows.sh.

# Noise does not compress, so all of it must reach the chip.
make_files() {
	mkdir small
	for seed in $(seq 100); do
		noise 1000 $seed >small/$seed
	done
	noise 262144 101 >large
}

# choose_filesystem jffs2|ubifs: set the commands that format, mount and unmount it.
choose_filesystem() {
	case $1 in
	jffs2) format=: attach='mount -t jffs2 mtd0 /mnt' detach='umount /mnt' ;;
	ubifs)
		format="ubiformat -q -y $MTD && ubiattach -m 0 && ubimkvol /dev/ubi0 -N data -m &&
			ubidetach -m 0"
		attach='ubiattach -m 0 >/dev/null && mount -t ubifs ubi0:data /mnt'
		detach='umount /mnt && ubidetach -m 0'
		;;
	esac
}

# work_on FILESYSTEM ours|stock: leave each measurement in a file, such as ours.mount.
work_on() {
	plug_with $2 le25s161
	choose_filesystem $1
	sh -c "$format && $attach" >/dev/null
	# A new file system erases its free blocks in the background.
	sleep 2

	measure command 'cp -r small /mnt && sync' >$2.small
	measure command 'cp large /mnt && sync' >$2.large
	sh -c "$detach"
	measure command "$attach" >$2.mount

	diff -r small /mnt/small
	cmp large /mnt/large
	sh -c "$detach"
}

# filesystem_rows FILESYSTEM TITLE
filesystem_rows() {
	work_on $1 stock
	work_on $1 ours
	for work in 'small:store 100 files of 1000 B' 'large:store a file of 256 KiB' \
		'mount:mount with those files'; do
		read -r ours <ours.${work%:*}
		read -r stock <stock.${work%:*}
		row_without_limit "$2 ${work#*:}"
	done
}

group_filesystems() {
	use_64k_blocks
	modprobe -a jffs2 ubi ubifs
	make_files
	filesystem_rows jffs2 JFFS2
	filesystem_rows ubifs UBIFS
}
