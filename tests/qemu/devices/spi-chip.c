// SPDX-License-Identifier: GPL-2.0-only
/*
 * An SPI chip on one of a board's own controllers.
 *
 * QEMU's bus carries bytes and nothing else: no clock rate, no lanes, no SPI
 * mode and no direction. So the model is told what the command needs of them.
 */

#include "socket.h"

#include "hw/irq.h"
#include "hw/ssi/ssi.h"

/**
 * struct spi_chip - the device "memchip-spi"
 * @parent: the SSI peripheral
 * @socket: the chip
 * @controller: address of the SPI controller
 * @selector: address of the device that drives the chip select
 * @line_name: name of that device's outputs, if they have one
 * @line: number of the output
 * @by_clock: the opcodes, in hexadecimal, for which the controller makes a
 *	transfer of each dummy clock; for the others, it sends dummy bytes
 * @clocks: dummy clocks that do not yet make a byte
 */
struct spi_chip {
	SSIPeripheral parent;
	struct socket socket;
	uint64_t controller;
	uint64_t selector;
	char *line_name;
	u32 line;
	char *by_clock;
	u32 clocks;
};

static bool dummy_comes_by_clock(const struct spi_chip *spi, u8 opcode)
{
	char hex[3];

	snprintf(hex, sizeof(hex), "%02X", opcode);
	return spi->by_clock && strstr(spi->by_clock, hex);
}

static u32 spi_chip_transfer(SSIPeripheral *dev, u32 value)
{
	struct spi_chip *spi = container_of(dev, struct spi_chip, parent);
	const struct emu_frame *frame = &spi->socket.chip.frame;
	const struct emu_insn *insn = frame->insn;
	u8 tx = value, rx;
	struct emu_burst burst = { .tx = &tx, .rx = &rx, .len = 1, .lanes = 1 };

	if (insn) {
		bool addressed = frame->address_bytes == insn->address_bytes;
		bool data = addressed && frame->dummy_clocks == insn->dummy_clocks;

		if (insn->flags & (data ? INSN_DUAL_DATA : INSN_DUAL_ADDRESS))
			burst.lanes = 2;
		if (addressed && !data && dummy_comes_by_clock(spi, insn->opcode) &&
		    ++spi->clocks % (8 / burst.lanes))
			return 0xff;
	}
	emu_serial_shift(&spi->socket.chip, &burst);
	return rx;
}

static int spi_chip_set_cs(SSIPeripheral *dev, bool high)
{
	struct spi_chip *spi = container_of(dev, struct spi_chip, parent);

	spi->clocks = 0;
	if (high)
		emu_serial_deselect(&spi->socket.chip, END_CLEAN);
	else
		emu_serial_select(&spi->socket.chip, SPI_MODE_0);
	return 0;
}

/* A flash of the board's own would answer too, wherever QEMU leaves it selected. */
static void remove_other_chips(DeviceState *dev, BusState *bus)
{
	BusChild *child, *next;

	QTAILQ_FOREACH_SAFE(child, &bus->children, sibling, next)
		if (object_get_class(OBJECT(child->child)) != object_get_class(OBJECT(dev)))
			qdev_set_parent_bus(child->child, BUS(ssi_create_bus(dev, NULL)),
					    &error_abort);
}

static void spi_chip_realize(SSIPeripheral *dev, Error **errp)
{
	struct spi_chip *spi = container_of(dev, struct spi_chip, parent);
	qemu_irq select = qdev_get_gpio_in_named(DEVICE(dev), SSI_GPIO_CS, 0);
	DeviceState *controller, *selector;
	BusState *bus, *first = NULL;

	controller = device_at(spi->controller, errp);
	selector = controller ? device_at(spi->selector, errp) : NULL;
	if (!selector || !socket_fill(&spi->socket, DEVICE(dev), true, errp))
		return;

	/* A board's buses share their names, so "bus=" cannot choose. The newest comes first. */
	QLIST_FOREACH(bus, &controller->child_bus, sibling)
		first = bus;
	if (!qdev_set_parent_bus(DEVICE(dev), first, errp))
		return;

	remove_other_chips(DEVICE(dev), first);
	qemu_irq_raise(qdev_intercept_gpio_out(selector, select, spi->line_name, spi->line));
	dev->cs = true;
}

static Property spi_chip_properties[] = {
	DEFINE_PROP_STRING("model", struct spi_chip, socket.model),
	DEFINE_PROP_STRING("files", struct spi_chip, socket.files),
	DEFINE_PROP_UINT64("controller", struct spi_chip, controller, 0),
	DEFINE_PROP_UINT64("selector", struct spi_chip, selector, 0),
	DEFINE_PROP_STRING("line-name", struct spi_chip, line_name),
	DEFINE_PROP_UINT32("line", struct spi_chip, line, 0),
	DEFINE_PROP_STRING("by-clock", struct spi_chip, by_clock),
	DEFINE_PROP_END_OF_LIST(),
};

static void spi_chip_class_init(ObjectClass *class, void *data)
{
	SSIPeripheralClass *ssi = SSI_PERIPHERAL_CLASS(class);

	ssi->realize = spi_chip_realize;
	ssi->transfer = spi_chip_transfer;
	ssi->set_cs = spi_chip_set_cs;
	ssi->cs_polarity = SSI_CS_LOW;
	device_class_set_props(DEVICE_CLASS(class), spi_chip_properties);
}

static const TypeInfo spi_chip_types[] = { {
	.name = "memchip-spi",
	.parent = TYPE_SSI_PERIPHERAL,
	.instance_size = sizeof(struct spi_chip),
	.class_init = spi_chip_class_init,
} };

DEFINE_TYPES(spi_chip_types)
