/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * How long a chip's memory lives.
 *
 * A driver can be unbound while programs still have its devices open. Their
 * next call must find the driver's structure in place, to learn from it that
 * the chip is gone. So the structure is counted: the bound driver holds one
 * reference, and so does each open file.
 */
#ifndef MEMCHIP_LIFETIME_H
#define MEMCHIP_LIFETIME_H

#include <linux/device.h>
#include <linux/kref.h>
#include <linux/module.h>
#include <linux/mtd/mtd.h>
#include <linux/slab.h>

/**
 * struct memchip - what each driver embeds in its structure for a chip
 * @mtd: the MTD device; its name is freed with the chip
 * @kref: counts the references
 * @free: frees the driver's structure after the last of them
 */
struct memchip {
	struct mtd_info mtd;
	struct kref kref;
	void (*free)(struct memchip *chip);
};

/* Older kernels pass a partition where newer ones pass the whole device. */
static inline struct memchip *mtd_to_memchip(struct mtd_info *mtd)
{
	return container_of(mtd_get_master(mtd), struct memchip, mtd);
}

static noinline __maybe_unused
void memchip_get(struct memchip *chip)
{
	kref_get(&chip->kref);
}

static inline void memchip_release(struct kref *kref)
{
	struct memchip *chip = container_of(kref, struct memchip, kref);

	kfree(chip->mtd.name);
	chip->free(chip);
}

static noinline __maybe_unused
void memchip_put(struct memchip *chip)
{
	kref_put(&chip->kref, memchip_release);
}

static inline void memchip_put_action(void *chip)
{
	memchip_put(chip);
}

static inline int memchip_mtd_get(struct mtd_info *mtd)
{
	memchip_get(mtd_to_memchip(mtd));
	return 0;
}

static inline void memchip_mtd_put(struct mtd_info *mtd)
{
	memchip_put(mtd_to_memchip(mtd));
}

/*
 * Start counting, with one reference that lasts until the driver is unbound
 * from @dev. If this fails, @free has already been called.
 */
static inline int memchip_init(struct memchip *chip, struct device *dev,
			       void (*free)(struct memchip *chip))
{
	kref_init(&chip->kref);
	chip->free = free;
	chip->mtd._get_device = memchip_mtd_get;
	chip->mtd._put_device = memchip_mtd_put;
	return devm_add_action_or_reset(dev, memchip_put_action, chip);
}

/*
 * Older kernels refuse to remove an MTD device that is open. It then stays for
 * good, and so must the memory and the code behind it.
 */
static inline void memchip_unregister(struct memchip *chip)
{
	if (mtd_device_unregister(&chip->mtd)) {
		memchip_get(chip);
		__module_get(THIS_MODULE);
	}
}

#endif
