// SPDX-License-Identifier: GPL-2.0-only
/*
 * Host files, which QEMU shows as the memory of ivshmem PCI devices. A store
 * to them is in the file at once, however the guest ends.
 */

#include <linux/io.h>
#include <linux/pci.h>

#include "board.h"

#define FIRST_SLOT	8
#define MEMORY_BAR	2

/* An array and a .nv file for each socket */
static void *mapped[2 * EMU_SOCKETS];

void *emu_store_map(unsigned int file, size_t size)
{
	struct pci_dev *pdev;
	bool fits;

	pdev = pci_get_domain_bus_and_slot(0, 0, PCI_DEVFN(FIRST_SLOT + file, 0));
	if (!pdev)
		return NULL;

	fits = pci_resource_len(pdev, MEMORY_BAR) >= size;
	if (!mapped[file] && !pci_enable_device_mem(pdev))
		mapped[file] = memremap(pci_resource_start(pdev, MEMORY_BAR),
					pci_resource_len(pdev, MEMORY_BAR), MEMREMAP_WB);
	pci_dev_put(pdev);
	return fits ? mapped[file] : NULL;
}

void emu_store_exit(void)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(mapped); i++)
		if (mapped[i])
			memunmap(mapped[i]);
}
