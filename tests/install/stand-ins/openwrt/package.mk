# SPDX-License-Identifier: GPL-2.0-only
# Each selected package becomes a folder in $(OUT)/packages.

PKG_BUILD_DIR := $(OUT)/$(PKG_NAME)-$(PKG_VERSION)
PKG_INSTALL_DIR := $(PKG_BUILD_DIR)/ipkg-install

all:

compile:
	mkdir -p $(PKG_BUILD_DIR)
	$(Build/Prepare)
	$(Build/Compile)
	$(call Build/InstallDev,$(OUT)/staging)

define BuildPackage
all: $(if $(CONFIG_PACKAGE_$(1)),$(1))
$(1): compile
	$$(call Package/$(1)/install,$(OUT)/packages/$(1))
endef
