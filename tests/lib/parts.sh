# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2034,SC2086
# The table of parts, for the guest and the host alike. A part with a line here is
# run by every generic case whose "# each:" names one of its groups, and by the
# benchmark. Every part is in the group "all". The others are
#
#	spi	on the SPI bus			nor	SPI NOR flash
#	flash	must be erased before a write	eeprom	need not be
#	lock	has block protection		m95	of the M95 family
#	id	has an identification page	slow	an EEPROM whose cycle takes 10 ms, not 5
#
# A "lead" stands for its family in "make test". A "sibling" runs at DEPTH=full only.
# HZ is the clock that the tests ask for, and BITS the width of an address.

# MODEL    RANK    SOCKET DRIVER   COMPATIBLE    HZ       SIZE    BLOCK PAGE BITS GROUPS
PARTS='
le25s161   lead    spi0   le25s161 onnn,le25s161 50000000 2097152 4096  256  24   spi,flash,nor,lock
le25s81a   sibling spi0   le25s161 onnn,le25s81a 50000000 1048576 4096  256  24   spi,flash,nor,lock

m95640     lead    spi1   m95      st,m95640     20000000 8192    32    32   16   spi,eeprom,m95,lock
m95640-d   sibling spi1   m95      st,m95640-d   20000000 8192    32    32   16   spi,eeprom,m95,lock,id
m95256     sibling spi1   m95      st,m95256     20000000 32768   64    64   16   spi,eeprom,m95,lock
m95256-d   sibling spi1   m95      st,m95256-d   20000000 32768   64    64   16   spi,eeprom,m95,lock,id
m95m02     sibling spi1   m95      st,m95m02     10000000 262144  256   256  24   spi,eeprom,m95,slow,lock
m95m02-d   sibling spi1   m95      st,m95m02-d   5000000  262144  256   256  24   spi,eeprom,m95,slow,lock,id

m35b32     lead    spi2   m95      st,m35b32     20000000 4096    256   256  16   spi,eeprom

a29512a    lead    par0   a29512a  amic,a29512a  0        65536   32768 128  16   flash
'

# describe MODEL: set a variable for each column of its line, and an EEPROM's CYCLE_US.
describe() {
	MODEL=$1
	set -- $PARTS
	while [ "$1" != "$MODEL" ]; do
		[ $# -gt 11 ] || { echo "$MODEL is not in the table of parts" >&2 && return 1; }
		shift 11
	done
	RANK=$2 SOCKET=$3 DRIVER=$4 COMPATIBLE=$5 HZ=$6 SIZE=$7 BLOCK=$8 PAGE=$9
	BITS=${10} PART_GROUPS=${11}
	CYCLE_US=5000
	! is_in slow || CYCLE_US=10000
}

# is_in GROUP: whether the part that was described last belongs to it.
is_in() {
	case ,all,$PART_GROUPS, in
	*,$1,*) ;;
	*) return 1 ;;
	esac
}

# parts_in GROUP [RANK]: print their models, one to a line.
parts_in() {
	local group="$1" rank="${2-}"

	set -- $PARTS
	while [ $# -gt 0 ]; do
		case ,all,${11}, in
		*,$group,*) [ "${rank:-$2}" != "$2" ] || echo "$1" ;;
		esac
		shift 11
	done
}
