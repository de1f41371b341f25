// SPDX-License-Identifier: GPL-2.0-only
/*
 * What the rig needs of every board, and not every board has: a terminal, a
 * port for the kernel's log, a power switch, and a power-fail signal.
 * tests/qemu/boards/panel.dtsi describes it to the guest.
 */

#include "socket.h"

#include "exec/address-spaces.h"
#include "hw/char/serial.h"
#include "hw/core/cpu.h"
#include "hw/irq.h"
#include "sysemu/runstate.h"

#define PANEL_TTY		0x0000
#define PANEL_LOG		0x1000
#define PANEL_SWITCHES		0x2000

#define SWITCH_OFF		0
#define SWITCH_SUPPLY		4	/* the level of the power-fail line */
#define SWITCHES_SIZE		8

/**
 * struct panel - the device "memchip-panel"
 * @parent: the device
 * @address: of its registers
 * @gpio: address of the GPIO controller that has the power-fail line, or 0
 * @line: number of that input
 * @power_fail: that input; it is low while the supply fails
 * @switches: the registers SWITCH_*
 */
struct panel {
	DeviceState parent;
	uint64_t address;
	uint64_t gpio;
	u32 line;
	qemu_irq power_fail;
	MemoryRegion switches;
};

static uint64_t panel_read(void *opaque, hwaddr addr, unsigned int size)
{
	return 0;
}

static void panel_write(void *opaque, hwaddr addr, uint64_t value, unsigned int size)
{
	struct panel *panel = opaque;

	if (addr == SWITCH_OFF)
		qemu_system_shutdown_request(SHUTDOWN_CAUSE_GUEST_SHUTDOWN);
	else if (addr == SWITCH_SUPPLY)
		qemu_set_irq(panel->power_fail, !!value);
}

static const MemoryRegionOps panel_ops = {
	.read = panel_read,
	.write = panel_write,
	.endianness = DEVICE_LITTLE_ENDIAN,
};

/* The reset of a GPIO controller forgets its inputs, and comes after ours. */
static void panel_started(void *opaque, bool running, RunState state)
{
	struct panel *panel = opaque;

	if (running)
		qemu_irq_raise(panel->power_fail);
}

/* These have no interrupt, so the kernel polls them. */
static void add_port(u64 address, const char *chardev)
{
	serial_mm_init(get_system_memory(), address, 0, NULL, 115200, qemu_chr_find(chardev),
		       DEVICE_LITTLE_ENDIAN);
}

static void panel_realize(DeviceState *dev, Error **errp)
{
	struct panel *panel = container_of(dev, struct panel, parent);
	CPUState *cpu;

	if (panel->gpio) {
		DeviceState *gpio = device_at(panel->gpio, errp);

		if (!gpio)
			return;
		panel->power_fail = qdev_get_gpio_in(gpio, panel->line);
		qemu_add_vm_change_state_handler(panel_started, panel);
	}

	add_port(panel->address + PANEL_TTY, "tty");
	add_port(panel->address + PANEL_LOG, "log");
	memory_region_init_io(&panel->switches, OBJECT(dev), &panel_ops, panel, "switches",
			      SWITCHES_SIZE);
	memory_region_add_subregion(get_system_memory(), panel->address + PANEL_SWITCHES,
				    &panel->switches);

	/* Some boards insist on two CPUs. An unused one would spin, and spend guest time. */
	CPU_FOREACH(cpu)
		if (cpu != first_cpu)
			cpu->start_powered_off = true;
}

static Property panel_properties[] = {
	DEFINE_PROP_UINT64("address", struct panel, address, 0),
	DEFINE_PROP_UINT64("gpio", struct panel, gpio, 0),
	DEFINE_PROP_UINT32("line", struct panel, line, 0),
	DEFINE_PROP_END_OF_LIST(),
};

static void panel_class_init(ObjectClass *class, void *data)
{
	DEVICE_CLASS(class)->realize = panel_realize;
	device_class_set_props(DEVICE_CLASS(class), panel_properties);
}

static const TypeInfo panel_types[] = { {
	.name = "memchip-panel",
	.parent = TYPE_DEVICE,
	.instance_size = sizeof(struct panel),
	.class_init = panel_class_init,
} };

DEFINE_TYPES(panel_types)
