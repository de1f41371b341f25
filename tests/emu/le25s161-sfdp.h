/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef EMU_LE25S161_SFDP_H
#define EMU_LE25S161_SFDP_H

#include "chip.h"

u8 emu_le25s161_sfdp(const struct emu_settings *set, u32 addr);

#endif
