// SPDX-License-Identifier: GPL-2.0-only
/*
 * QEMU's own model of an AMD-style flash, with the A29512A's IDs and sectors.
 * It is a reading of that command set which owes nothing to ours.
 */

#include "socket.h"

#include "hw/block/flash.h"
#include "sysemu/block-backend.h"

struct pflash {
	DeviceState parent;
	char *drive;
	uint64_t address;
};

static void pflash_realize(DeviceState *dev, Error **errp)
{
	struct pflash *flash = container_of(dev, struct pflash, parent);
	BlockBackend *image = flash->drive ? blk_by_name(flash->drive) : NULL;

	if (!image) {
		error_setg(errp, "needs a drive");
		return;
	}
	pflash_cfi02_register(flash->address, "a29512a", SZ_64K, image, SZ_32K, 1, 1,
			      0x37, 0xa1, 0, 0, 0x555, 0x2aa, false);
}

static Property pflash_properties[] = {
	DEFINE_PROP_STRING("drive", struct pflash, drive),
	DEFINE_PROP_UINT64("address", struct pflash, address, 0),
	DEFINE_PROP_END_OF_LIST(),
};

static void pflash_class_init(ObjectClass *class, void *data)
{
	DEVICE_CLASS(class)->realize = pflash_realize;
	device_class_set_props(DEVICE_CLASS(class), pflash_properties);
}

static const TypeInfo pflash_types[] = { {
	.name = "memchip-pflash",
	.parent = TYPE_DEVICE,
	.instance_size = sizeof(struct pflash),
	.class_init = pflash_class_init,
} };

DEFINE_TYPES(pflash_types)
