# SPDX-License-Identifier: GPL-2.0-only
# Documentation/build-systems.md says how to use this package.

MEMCHIP_SITE = $(MEMCHIP_PKGDIR)/../../..
MEMCHIP_SITE_METHOD = local
MEMCHIP_LICENSE = GPL-2.0
MEMCHIP_LICENSE_FILES = COPYING
MEMCHIP_INSTALL_STAGING = YES

# Buildroot copies the checkout as it is. Take only the folders with sources, and
# none of the objects that an earlier build has left in them.
MEMCHIP_OVERRIDE_SRCDIR_RSYNC_EXCLUSIONS = \
	$(addprefix --include /,COPYING Kbuild drivers include packaging tools) \
	--exclude '/*' --exclude '*.o' --exclude '*.ko' --exclude '.*.cmd'

# FUTEX is here because it brings in RT_MUTEXES, which has no prompt.
define MEMCHIP_LINUX_CONFIG_FIXUPS
	$(call KCONFIG_ENABLE_OPT,CONFIG_MTD)
	$(call KCONFIG_ENABLE_OPT,CONFIG_MTD_MAP_BANK_WIDTH_1)
	$(call KCONFIG_ENABLE_OPT,CONFIG_SPI)
	$(call KCONFIG_ENABLE_OPT,CONFIG_MTD_SPI_NOR)
	$(call KCONFIG_ENABLE_OPT,CONFIG_NVMEM)
	$(call KCONFIG_ENABLE_OPT,CONFIG_NVMEM_SYSFS)
	$(call KCONFIG_ENABLE_OPT,CONFIG_FUTEX)
endef

# The tools get a build folder of their own. In tools/, make would take a program
# that was built for the host to be up to date.
MEMCHIP_TOOLS_OPTS = O=$(@D)/build

ifeq ($(BR2_STATIC_LIBS),y)
MEMCHIP_TOOLS_OPTS += SHARED=n
endif

define MEMCHIP_BUILD_CMDS
	$(TARGET_MAKE_ENV) $(TARGET_CONFIGURE_OPTS) $(MAKE) $(MEMCHIP_TOOLS_OPTS) \
		-C $(@D)/tools
endef

define MEMCHIP_INSTALL_STAGING_CMDS
	$(TARGET_MAKE_ENV) $(TARGET_CONFIGURE_OPTS) $(MAKE) $(MEMCHIP_TOOLS_OPTS) \
		-C $(@D)/tools install-library DESTDIR=$(STAGING_DIR) PREFIX=/usr
endef

# This includes the udev rules and the systemd unit.
define MEMCHIP_INSTALL_TARGET_CMDS
	$(TARGET_MAKE_ENV) $(TARGET_CONFIGURE_OPTS) $(MAKE) $(MEMCHIP_TOOLS_OPTS) \
		-C $(@D)/tools install DESTDIR=$(TARGET_DIR) PREFIX=/usr UDEVDIR=/lib/udev/rules.d
endef

define MEMCHIP_USERS
	- - m35log -1 - - - - -
endef

ifeq ($(BR2_PACKAGE_MEMCHIP_RECORDER),y)
define MEMCHIP_INSTALL_RECORDER_SYSV
	$(INSTALL) -D -m 755 $(TARGET_DIR)/usr/share/memchip/S15m35-recorder \
		$(TARGET_DIR)/etc/init.d/S15m35-recorder
endef
endif

define MEMCHIP_INSTALL_INIT_SYSV
	$(INSTALL) -D -m 755 $(@D)/packaging/busybox/S11memchip \
		$(TARGET_DIR)/etc/init.d/S11memchip
	$(MEMCHIP_INSTALL_RECORDER_SYSV)
endef

$(eval $(kernel-module))
$(eval $(generic-package))
