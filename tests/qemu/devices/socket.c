// SPDX-License-Identifier: GPL-2.0-only
/* What our devices in QEMU share: a chip's files, its end, and the log. */

#include "socket.h"

#include "chardev/char.h"
#include "exec/address-spaces.h"
#include "sysemu/runstate.h"

/* The lines go where the kernel's go, so that one search finds every alarm. */
void emu_log(const char *fmt, ...)
{
	char line[160] = "\nmemchip-emu: ";
	size_t start = strlen(line);
	va_list args;

	va_start(args, fmt);
	vsnprintf(line + start, sizeof(line) - start, fmt, args);
	va_end(args);
	qemu_chr_write_all(qemu_chr_find("log"), (u8 *)line, strlen(line));
}

/* The board's own device whose registers are at @address */
DeviceState *device_at(u64 address, Error **errp)
{
	MemoryRegion *region = memory_region_find(get_system_memory(), address, 1).mr;
	Object *owner = region ? object_dynamic_cast(region->owner, TYPE_DEVICE) : NULL;

	if (!owner)
		error_setg(errp, "the board has no device at %#llx", address);
	return DEVICE(owner);
}

/* A store to the mapping is in the file at once, however QEMU ends. */
static void *map_file(const char *stem, const char *ending, size_t size, Error **errp)
{
	g_autofree char *path = g_strconcat(stem, ending, NULL);
	int fd = qemu_open(path, O_RDWR, errp);
	void *cells = MAP_FAILED;

	if (fd < 0)
		return NULL;
	if (lseek(fd, 0, SEEK_END) >= size)
		cells = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
	close(fd);
	if (cells != MAP_FAILED)
		return cells;
	error_setg(errp, "cannot map %zu bytes of %s", size, path);
	return NULL;
}

static void switch_off(Notifier *notifier, void *cause)
{
	struct socket *socket = container_of(notifier, struct socket, shutdown);

	emu_advance(&socket->chip, emu_clock());
	emu_set_pin(&socket->chip, PIN_VCC, false, true);
}

bool socket_fill(struct socket *socket, DeviceState *dev, bool serial, Error **errp)
{
	const struct emu_model *model = socket->model ? emu_find_model(socket->model) : NULL;
	struct emu_chip *chip = &socket->chip;
	struct emu_nv *nv;
	u8 *array;

	if (!model || serial != !!model->serial || !socket->files || !dev->id) {
		error_setg(errp, "needs an id, files, and a model that fits its bus");
		return false;
	}
	array = map_file(socket->files, ".img", model->size, errp);
	nv = array ? map_file(socket->files, ".nv", sizeof(*nv), errp) : NULL;
	if (!nv)
		return false;

	g_strlcpy(chip->name, dev->id, sizeof(chip->name));
	chip->wear = g_new(u32, EMU_MAX_WEAR_UNITS);
	emu_insert(chip, model, array, nv);

	socket->shutdown.notify = switch_off;
	qemu_register_shutdown_notifier(&socket->shutdown);
	return true;
}
