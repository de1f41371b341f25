# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154
# m35ctl's record parser and manual page, on the host.

test_the_parser_finds_what_damage_has_spared() {
	gcc -O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all -D_GNU_SOURCE \
		-o record-property "$top/tests/host/record-property.c" "$top/tools/record.c"
	./record-property "${SEED:-1}" 10000
}

test_the_manual_page_has_every_command() {
	make -s -C "$top/tools" O="$PWD" CFLAGS='-O2 -Werror'
	commands=$(./m35ctl --help | sed -n 's/^  \([a-z]\+\).*/\1/p')
	is "$(wc -w <<<"$commands")" 9
	for command in $commands; do
		has "$(cat "$top/tools/m35ctl.1")" "^\.B[IR]? $command( |$)"
	done
}
