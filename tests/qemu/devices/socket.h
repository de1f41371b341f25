/* SPDX-License-Identifier: GPL-2.0-only */
/* What our devices in QEMU share. */
#ifndef MEMCHIP_SOCKET_H
#define MEMCHIP_SOCKET_H

#include "chip.h"

#include "hw/qdev-properties.h"
#include "qapi/error.h"

/**
 * struct socket - a chip whose contents are files of the host
 * @model: name of the model
 * @files: path of the .img and the .nv file, without these endings
 * @chip: the chip
 * @shutdown: takes its power away when the machine stops
 */
struct socket {
	char *model;
	char *files;
	struct emu_chip chip;
	Notifier shutdown;
};

bool socket_fill(struct socket *socket, DeviceState *dev, bool serial, Error **errp);
DeviceState *device_at(u64 address, Error **errp);

#endif
