# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
# The first boot of a new root: finish the installation of its packages.

set -e
export DEBIAN_FRONTEND=noninteractive

# The other packages' scripts take users and awk for granted.
cp /usr/share/base-passwd/passwd.master /etc/passwd
cp /usr/share/base-passwd/group.master /etc/group
ln -s mawk /usr/bin/awk
echo debian >/etc/hostname
echo '/dev/vda / ext4 defaults 0 0' >/etc/fstab

for script in /preinst/*; do
	DPKG_MAINTSCRIPT_NAME=preinst DPKG_MAINTSCRIPT_PACKAGE=${script##*/} \
		DPKG_MAINTSCRIPT_ARCH=arm64 "$script" install
done
rm -r /preinst /usr/bin/awk
dpkg --configure --force-depends mawk base-passwd base-files
dpkg --configure --pending
[ -z "$(dpkg --audit)" ]

# Nobody logs in, and guest time can run so fast that daily jobs would be due.
systemctl mask serial-getty@.service getty.target timers.target
