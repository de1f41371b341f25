// SPDX-License-Identifier: GPL-2.0-only
/*
 * The parallel bus, for an arm64 kernel without MTD_COMPLEX_MAPPINGS.
 *
 * A driver there reaches its chip with plain loads and stores. QEMU has nothing
 * at the sockets' addresses, so each one ends in an external abort. A kprobe on
 * the kernel's handler of those aborts lets the emulator do the access instead.
 * That way, the driver under test is the very module that a board would get.
 */

#include <linux/bitfield.h>
#include <linux/kprobes.h>
#include <linux/module.h>
#include <linux/sizes.h>
#include <linux/vmalloc.h>

#include "../emu/plain-map/bus.h"

/* The windows of both buses in tests/vm/machine.dtsi */
#define BUS_BASE	0x0c000000
#define BUS_SIZE	SZ_4M

/* What readb() and its relatives become: a load or store with one of three kinds of offset */
#define SCALED_MASK	0x3f800000
#define SCALED		0x39000000
#define OTHER_MASK	0x3fa00c00
#define UNSCALED	0x38000000
#define BY_REGISTER	0x38200800

#define INSN_SIZE	GENMASK(31, 30)
#define INSN_LOAD	BIT(22)
#define INSN_REGISTER	GENMASK(4, 0)

static u32 instruction_of(const struct pt_regs *regs)
{
	return le32_to_cpup((const __le32 *)regs->pc);
}

static phys_addr_t physical(unsigned long address)
{
	return PFN_PHYS(vmalloc_to_pfn((void *)address)) + offset_in_page(address);
}

static bool is_bus_access(unsigned long address, const struct pt_regs *regs)
{
	u32 insn;

	if (user_mode(regs) || !is_vmalloc_addr((void *)address))
		return false;
	if (physical(address) - BUS_BASE >= BUS_SIZE)
		return false;

	insn = instruction_of(regs);
	return (insn & SCALED_MASK) == SCALED || (insn & OTHER_MASK) == UNSCALED ||
	       (insn & OTHER_MASK) == BY_REGISTER;
}

/* Runs in place of do_sea(). A wide access becomes single bytes, as on a real 8-bit bus. */
static int do_bus_access(unsigned long address, unsigned long esr, struct pt_regs *regs)
{
	u32 insn = instruction_of(regs);
	unsigned int bytes = 1 << FIELD_GET(INSN_SIZE, insn);
	unsigned int reg = FIELD_GET(INSN_REGISTER, insn);
	phys_addr_t phys = physical(address);
	unsigned int i;
	u64 value = 0;

	if (insn & INSN_LOAD) {
		for (i = 0; i < bytes; i++)
			value |= (u64)emu_bus_read(phys + i) << (8 * i);
		pt_regs_write_reg(regs, reg, value);
	} else {
		value = pt_regs_read_reg(regs, reg);
		for (i = 0; i < bytes; i++)
			emu_bus_write(phys + i, value >> (8 * i));
	}
	regs->pc += sizeof(insn);
	return 0;
}

/* Any other abort goes on to the kernel, which reports it. */
static int divert(struct kprobe *probe, struct pt_regs *call)
{
	unsigned long address = regs_get_kernel_argument(call, 0);
	struct pt_regs *regs = (struct pt_regs *)regs_get_kernel_argument(call, 2);

	if (!is_bus_access(address, regs))
		return 0;
	instruction_pointer_set(call, (unsigned long)do_bus_access);
	return 1;
}

static struct kprobe abort_probe = {
	.symbol_name = "do_sea",
	.pre_handler = divert,
};

static int __init trap_init(void)
{
	return register_kprobe(&abort_probe);
}
module_init(trap_init);

MODULE_DESCRIPTION("Passes loads and stores on to memchip's emulated parallel bus");
MODULE_LICENSE("GPL");
