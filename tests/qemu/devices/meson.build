# SPDX-License-Identifier: GPL-2.0-only
softmmu_ss.add(when: 'CONFIG_MEMCHIP', if_true: files(
  'panel.c', 'parallel-chip.c', 'pflash.c', 'socket.c', 'spi-chip.c',

  'a29512a.c', 'chip.c', 'cycle.c', 'decoys.c', 'le25s161.c', 'le25s161-parts.c',
  'le25s161-sfdp.c', 'm35b32.c', 'm95.c', 'serial.c', 'spoil.c',
))
