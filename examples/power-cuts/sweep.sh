# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
# This runs in the guest. It cuts the EEPROM's power at one moment after another while
# ./settings stores a new text, and checks each time what the program finds afterwards.

# shellcheck source=tests/lib/board.sh
. /memchip/board.sh

DEVICE=/dev/mtd/by-name/settings
cuts=0

# try FAULT...: store a text under this fault. Fails if the power did not go.
try() {
	old=$(./settings $DEVICE)
	new="volume=$cuts brightness=$cuts language=$cuts zone=$cuts"

	put spi1 "$@"
	./settings $DEVICE "$new" 2>/dev/null && allowed=$new || allowed=$old
	restore_power spi1 && was_cut=true || was_cut=false

	# After a success only the new text will do. After a failure, the old one will too.
	found=$(./settings $DEVICE 2>&1)
	if [ "$found" != "$new" ] && [ "$found" != "$allowed" ]; then
		echo "FAILED with $*: found \"$found\""
		exit 1
	fi
	$was_cut && cuts=$((cuts + 1))
}

./settings $DEVICE "factory settings" || exit

# Cuts while bytes are on the bus, until the program ends before the cut
byte=1
while try cut_after=$byte; do
	byte=$((byte + 13))
done

# Cuts while the chip is writing, in each of its write cycles
cycle=1
while try cut_in_cycle=$cycle cut_percent=0; do
	for percent in 10 30 50 70 90 100; do
		try cut_in_cycle=$cycle cut_percent=$percent
	done
	cycle=$((cycle + 1))
done

echo "the settings survived $cuts power cuts"
