# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# What the host-side scripts share: paths, package installation and the cache.

set -euo pipefail
shopt -s inherit_errexit

top=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
cache=${XDG_CACHE_HOME:-$HOME/.cache}/memchip
export top

# Debian keeps depmod and mkfs.jffs2 where only root looks for them.
PATH=$PATH:/usr/sbin:/sbin

# Variables given to the outer make, such as O=, are not for the kernel's.
unset MAKEFLAGS MFLAGS MAKELEVEL O KDIR ARCH CROSS_COMPILE

say() {
	echo "memchip: $*" >&2
}

die() {
	say "$*"
	exit 1
}

# shellcheck source=tests/vm/guests.sh
. "$top/tests/vm/guests.sh"

is_debian_12() {
	grep -qsx 'ID=debian' /etc/os-release &&
		grep -qsx 'VERSION_ID="12"' /etc/os-release
}

as_root() {
	if ((EUID == 0)); then
		"$@"
	else
		command -v sudo >/dev/null ||
			die "sudo is missing; run this as root: $*"
		sudo "$@"
	fi
}

# Fetch apt's package lists, once for each script that is run.
apt_update() {
	[[ ${apt_updated-} ]] || as_root apt-get -qq update >&2
	apt_updated=1
}

# need PACKAGE...: install those that are missing.
need() {
	local known package missing=()

	known=$(dpkg-query -W -f '${Package} ${db:Status-Status}\n' "$@" \
		2>/dev/null) || true
	for package; do
		grep -qxF "$package installed" <<<"$known" ||
			missing+=("$package")
	done
	((${#missing[@]})) || return 0

	is_debian_12 ||
		die "this is not Debian 12; these of its packages are needed: ${missing[*]}"
	say "installing ${missing[*]}"
	apt_update
	as_root env DEBIAN_FRONTEND=noninteractive apt-get -qq -y \
		--no-install-recommends install "${missing[@]}" >&2
}

# debian_sources deb|deb-src: the Debian archives among this machine's own apt sources
debian_sources() {
	local ask=(apt-get indextargets --format "$1 \$(REPO_URI) \$(RELEASE) main"
		'Origin: Debian' 'Identifier: Packages' 'Component: main')

	[[ $("${ask[@]}") ]] || apt_update
	"${ask[@]}" | grep -v -- '-backports ' | sort -u
}

package_version() {
	dpkg-query -W -f '${Version}\n' "$@"
}

# erased LENGTH: print so many bytes of FFh.
erased() {
	head -c "$1" /dev/zero | tr '\0' '\377'
}

# A short cache key for standard input.
digest() {
	sha256sum | cut -c1-12
}

# source_of KERNEL: a kernel that was built with O= has a link to its source.
source_of() {
	if [[ -d $1/source ]]; then
		echo "$1/source"
	else
		echo "$1"
	fi
}

# kernel_identity KERNEL: text that changes when it is built again.
kernel_identity() {
	stat -Lc '%n %s %y' "$1"/{Module.symvers,"arch/$kernel_arch/boot/$kernel_image"}
}

# build_modules KERNEL FOLDER [ARGUMENT]...
build_modules() {
	make -s -j"$(nproc)" -C "$1" M="$2" ARCH="$kernel_arch" CROSS_COMPILE="$cross" "${@:3}" \
		modules >&2
}

# cached NAME COMMAND...: print the cache folder NAME, having first run COMMAND
# in it unless an earlier run finished. An interrupted run is taken up again.
cached() {
	local dir=$cache/$1

	shift
	mkdir -p "$dir"
	(
		flock 9
		if [[ ! -e $dir/.done ]]; then
			cd "$dir"
			"$@" >&2
			touch "$dir/.done"
		fi
	) 9>"$dir/.lock"
	echo "$dir"
}

# with_progress WHAT LOG COMMAND...: run a long build, with a line of progress
# every 15 seconds and the end of the log if it fails.
with_progress() {
	local what=$1 log=$2 start=$SECONDS shown=$SECONDS steps=0

	shift 2
	"$@" 2>&1 | tee "$log" | while read -r _; do
		steps=$((steps + 1))
		if ((SECONDS - shown >= 15)); then
			shown=$SECONDS
			say "$what: $steps steps in $((SECONDS - start)) s"
		fi
	done && return
	tail -n 30 "$log" >&2
	die "$what failed; the log is $(realpath "$log")"
}

# The current folder as a part of an initramfs
archive() {
	find . -mindepth 1 | cpio --quiet --create --format=newc --owner=0:0
}
