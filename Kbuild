# SPDX-License-Identifier: GPL-2.0-only

ifdef KBUILD_EXTMOD
# Outside a kernel tree nobody reads our Kconfig. Each driver is a module then,
# unless the command line says otherwise or the kernel lacks what it needs.
memchip-lacks = $(strip $(foreach option,$(1),$(if $(CONFIG_$(option)),,CONFIG_$(option))))
memchip-module-if = $(if $(call memchip-lacks,$(2)),$(if $(need-modorder),\
	$(info memchip: $(1) is left out: the kernel lacks $(call memchip-lacks,$(2)))),m)

ifndef CONFIG_MEMCHIP_LE25S161
CONFIG_MEMCHIP_LE25S161 := $(strip $(call memchip-module-if,le25s161,MTD MTD_SPI_NOR))
endif
ifndef CONFIG_MEMCHIP_M95
CONFIG_MEMCHIP_M95 := $(strip $(call memchip-module-if,m95,MTD SPI_MEM NVMEM RT_MUTEXES))
endif
ifndef CONFIG_MEMCHIP_A29512A
CONFIG_MEMCHIP_A29512A := $(strip $(call memchip-module-if,a29512a,MTD MTD_MAP_BANK_WIDTH_1))
endif
export CONFIG_MEMCHIP_LE25S161 CONFIG_MEMCHIP_M95 CONFIG_MEMCHIP_A29512A
endif

# Before 6.10, $(src) is relative to $(srctree) inside a kernel tree.
memchip-dir := $(if $(wildcard $(src)/Kbuild),$(src),$(srctree)/$(src))

include $(memchip-dir)/drivers/compat/features.mk
subdir-ccflags-y += -I$(memchip-dir)/include

obj-$(CONFIG_MEMCHIP_LE25S161) += drivers/spi-nor/
obj-$(CONFIG_MEMCHIP_M95) += drivers/eeprom/
obj-$(CONFIG_MEMCHIP_A29512A) += drivers/parallel/
