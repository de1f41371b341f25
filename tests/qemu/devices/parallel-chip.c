// SPDX-License-Identifier: GPL-2.0-only
/* A parallel chip in the board's address space. A wider access is split into bytes. */

#include "socket.h"

#include "exec/address-spaces.h"

struct parallel_chip {
	DeviceState parent;
	struct socket socket;
	uint64_t address;
	MemoryRegion window;
};

static uint64_t parallel_chip_read(void *opaque, hwaddr addr, unsigned int size)
{
	struct emu_chip *chip = opaque;

	emu_advance(chip, emu_clock());
	return chip->model->read(chip, addr);
}

static void parallel_chip_write(void *opaque, hwaddr addr, uint64_t value, unsigned int size)
{
	struct emu_chip *chip = opaque;

	emu_advance(chip, emu_clock());
	if (chip->model->write)
		chip->model->write(chip, addr, value);
}

static const MemoryRegionOps parallel_chip_ops = {
	.read = parallel_chip_read,
	.write = parallel_chip_write,
	.endianness = DEVICE_LITTLE_ENDIAN,
	.valid.max_access_size = 8,
	.impl.max_access_size = 1,
};

static void parallel_chip_realize(DeviceState *dev, Error **errp)
{
	struct parallel_chip *parallel = container_of(dev, struct parallel_chip, parent);
	struct emu_chip *chip = &parallel->socket.chip;

	if (!socket_fill(&parallel->socket, dev, false, errp))
		return;

	memory_region_init_io(&parallel->window, OBJECT(dev), &parallel_chip_ops, chip,
			      chip->name, chip->model->size);
	memory_region_add_subregion(get_system_memory(), parallel->address, &parallel->window);
}

static Property parallel_chip_properties[] = {
	DEFINE_PROP_STRING("model", struct parallel_chip, socket.model),
	DEFINE_PROP_STRING("files", struct parallel_chip, socket.files),
	DEFINE_PROP_UINT64("address", struct parallel_chip, address, 0),
	DEFINE_PROP_END_OF_LIST(),
};

static void parallel_chip_class_init(ObjectClass *class, void *data)
{
	DEVICE_CLASS(class)->realize = parallel_chip_realize;
	device_class_set_props(DEVICE_CLASS(class), parallel_chip_properties);
}

static const TypeInfo parallel_chip_types[] = { {
	.name = "memchip-parallel",
	.parent = TYPE_DEVICE,
	.instance_size = sizeof(struct parallel_chip),
	.class_init = parallel_chip_class_init,
} };

DEFINE_TYPES(parallel_chip_types)
