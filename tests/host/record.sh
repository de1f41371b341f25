# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154
# m35ctl and libm35log on the host, where there is no driver.
# needs: gcc libc6-dev xxd

# property NAME ROUNDS
property() {
	local flags=(-O1 -g '-fsanitize=address,undefined' -fno-sanitize-recover=all)

	make -s -C "$top/tools" O="$scratch/checked" CFLAGS="${flags[*]}" "$scratch/checked/libm35log.a"
	gcc "${flags[@]}" -D_GNU_SOURCE -I"$top/include/uapi" -o "$1" "$top/tests/host/$1.c" \
		"$scratch/checked/libm35log.a"
	"./$1" "${SEED:-1}" "$2"
}

build() {
	make -s -C "$top/tools" O="$scratch/plain" CFLAGS='-O2 -Werror'
	PATH=$scratch/plain:$PATH
}

options() {
	m35ctl --help | grep -oE -- '--[a-z]+' | sort -u
}

# A chip with the first record that the guest's case the_stored_format shows
make_dump() {
	{
		xxd -r -p <<<e50105000100000068656c6c6f00000076b5fc2c
		head -c 4076 /dev/zero | tr '\0' '\377'
	} >dump
}

test_the_parser_finds_what_damage_has_spared() {
	property record-property 10000
}

test_the_reader_is_sound_on_any_image() {
	property image-property "$([[ $DEPTH == full ]] && echo 20000 || echo 1000)"
}

test_the_manual_page_has_every_command() {
	build
	commands=$(m35ctl --help | sed -n 's/^  \([a-z]\+\).*/\1/p')
	is "$(wc -w <<<"$commands")" 11
	for command in $commands; do
		has "$(cat "$top/tools/ctl/m35ctl.1")" "^\.B[IR]? $command( |$)"
	done
	for option in $(options); do
		has "$(sed 's/\\-/-/g' "$top/tools/ctl/m35ctl.1")" "^\.B[IR]? .*$option( |$)"
	done
}

test_the_version_is_that_of_the_packages() {
	build
	has "$(cat "$top/packaging/dkms.conf")" "^PACKAGE_VERSION=\"$(m35ctl --version | cut -c 8-)\""
}

test_a_dump_needs_no_driver() {
	build
	make_dump
	is "$(m35ctl -d dump log)" '0x0000 seq=1 length=5 "hello"'
	is "$(m35ctl -d <(cat dump) history)" '0x0000 live seq=1 length=5 "hello"'
}

test_a_file_that_is_no_dump_says_why() {
	build
	make_dump
	for size in 0 1024 4095 4097 8192; do
		head -c $size <(cat dump dump) >file
		fails "wrong size: $size bytes" m35ctl -d file log
	done
	fails 'wrong size: .* or more' m35ctl -d <(tr '\0' '\377' </dev/zero) log
	fails 'cannot read missing' m35ctl -d missing log
	fails 'Is a directory' m35ctl -d . log

	xxd dump >hex.xxd
	head -c 4096 <(xxd -p dump) >hex.cut
	xxd -i dump >hex.c
	od -A x -t x1z dump >hex.od
	objcopy -I binary -O ihex dump hex.intel
	objcopy -I binary -O srec dump hex.srec
	sed 's/$/\r/' hex.xxd | iconv -t UTF-16 >hex.windows
	for file in hex.*; do
		fails 'is a hex dump' m35ctl -d "$file" history
	done
}

# offers WORD...: what bash offers for the last of them
offers() {
	local COMP_WORDS=(m35ctl "$@") COMP_CWORD=$# COMPREPLY

	_m35ctl
	printf '%s\n' "${COMPREPLY[@]}" | sort | paste -sd " "
}

test_completion_knows_all_that_help_names() {
	build
	# shellcheck source=tools/ctl/m35ctl-completion.sh
	. "$top/tools/ctl/m35ctl-completion.sh"
	has "$(complete -p m35ctl)" '-F _m35ctl'
	commands=$(m35ctl --help | sed -n 's/^  \([a-z]\+\).*/\1/p' | sort | xargs)
	is "$(offers '')" "$commands"
	is "$({ offers -- && for command in $commands; do offers "$command" --; done; } |
		tr " " "\n" | sort -u)" "$(options)"

	touch dump.bin
	is "$(offers -d du) $(offers --device = du) $(offers arm du)" 'dump.bin dump.bin dump.bin'
	is "$(offers -d log hi) $(offers --device = log hi)" 'history history'
	is "$(offers erase du)$(offers append --text du)" ''
}
