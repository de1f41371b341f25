# SPDX-License-Identifier: GPL-2.0-only

KERNEL_MAKE = $(MAKE) -C $(LINUX_DIR)
AutoProbe = $(1)

# Beside a package's folder, NAME.kconfig lists the options that it asks for.
define KernelPackage
$(eval $(KernelPackage/$(1)))
define Package/kmod-$(1)/install
	install -D -t $$(1)/lib/modules $(FILES)
	mkdir -p $$(1)/etc/modules.d
	echo $(AUTOLOAD) >$$(1)/etc/modules.d/$(1)
	printf '%s\n' $(KCONFIG) >$$(1).kconfig
endef
$(call BuildPackage,kmod-$(1))
endef
