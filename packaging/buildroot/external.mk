# SPDX-License-Identifier: GPL-2.0-only
include $(BR2_EXTERNAL_MEMCHIP_PATH)/memchip/memchip.mk
