// SPDX-License-Identifier: GPL-2.0
/* DRM driver for SPI e-paper panels: a device's life from probe to removal. */
#include <linux/dma-mapping.h>
#include <linux/module.h>
#include <linux/pm_runtime.h>
#include <linux/spi/spi.h>

#include <drm/drm_drv.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_managed.h>

#include "compat.h"
#include "display/compose.h"
#include "display/fbdev.h"
#include "display/pipe.h"
#include "display/render.h"
#include "display/sysfs.h"

DEFINE_DRM_GEM_FOPS(tinyepd_fops);

static const struct drm_driver tinyepd_drm_driver = {
	.driver_features = DRIVER_GEM | DRIVER_MODESET | DRIVER_ATOMIC,
	.fops = &tinyepd_fops,
	.master_set = tinyepd_compose_master_set,
	.master_drop = tinyepd_fbdev_master_drop,
	.name = "tinyepd",
	.desc = "SPI e-paper panels",
	.major = 1,
	DRM_GEM_SHMEM_DRIVER_OPS,
	TINYEPD_DRIVER_DATE
};

/* Whatever has been drawn reaches the glass before the worker stops. */
static void tinyepd_flush(struct tinyepd *epd)
{
	tinyepd_fbdev_flush(epd);
	tinyepd_pipe_drain(epd);
}

static void tinyepd_remove(struct spi_device *spi)
{
	struct tinyepd *epd = spi_get_drvdata(spi);

	tinyepd_flush(epd);
	drm_dev_unplug(&epd->drm);
	tinyepd_fbdev_unregister(epd);
	tinyepd_pipe_shutdown(epd);
	tinyepd_worker_stop(&epd->worker, TINYEPD_GONE);
}

static int tinyepd_init_parts(struct tinyepd *epd, struct spi_device *spi)
{
	int ret;

	ret = drmm_mutex_init(&epd->drm, &epd->lock);
	if (ret)
		return ret;
	ret = tinyepd_fbdev_read_depth(epd);
	if (ret)
		return ret;
	ret = tinyepd_panel_init(&epd->panel, spi);
	if (ret)
		return ret;
	ret = tinyepd_worker_init(&epd->worker, &epd->panel);
	if (ret)
		return ret;
	ret = tinyepd_render_init(epd);
	if (ret)
		return ret;
	ret = tinyepd_controls_init(epd);
	if (ret)
		return ret;
	ret = tinyepd_pipe_init(epd);
	if (ret)
		return ret;
	return tinyepd_hwmon_register(&epd->panel);
}

/*
 * The files come before the devices, as udev's rules use them. Not dev_groups:
 * the core removes those before remove(), and would wait for a write to
 * "sync" that only remove() can end.
 */
static int tinyepd_register(struct tinyepd *epd)
{
	int ret;

	ret = devm_device_add_group(epd->drm.dev, &tinyepd_status);
	if (ret)
		return ret;
	ret = tinyepd_controls_register(epd);
	if (ret)
		return ret;
	return drm_dev_register(&epd->drm, 0);
}

static int tinyepd_probe(struct spi_device *spi)
{
	struct device *dev = &spi->dev;
	struct tinyepd *epd;
	int ret;

	/*
	 * Before 6.16, importing a dma-buf maps it for DMA. Only the CPU ever reads
	 * it, so take the widest mask, which needs no bounce buffer.
	 */
	ret = dma_coerce_mask_and_coherent(dev, DMA_BIT_MASK(64));
	if (ret)
		return dev_err_probe(dev, ret, "cannot set a DMA mask\n");

	epd = devm_drm_dev_alloc(dev, &tinyepd_drm_driver, struct tinyepd, drm);
	if (IS_ERR(epd))
		return PTR_ERR(epd);
	spi_set_drvdata(spi, epd);

	ret = tinyepd_init_parts(epd, spi);
	if (ret)
		return ret;

	ret = tinyepd_register(epd);
	if (ret) {
		/* A failed drm_dev_register() can leave this set, and its cleanup then warns. */
		epd->drm.registered = false;
		tinyepd_worker_stop(&epd->worker, TINYEPD_GONE);
		return ret;
	}

	ret = tinyepd_fbdev_register(epd);
	if (ret)
		tinyepd_remove(spi);
	return ret;
}

static void tinyepd_shutdown(struct spi_device *spi)
{
	struct tinyepd *epd = spi_get_drvdata(spi);

	tinyepd_flush(epd);
	tinyepd_compose_close(epd);
	tinyepd_pipe_shutdown(epd);
	tinyepd_worker_stop(&epd->worker, TINYEPD_GONE);
	tinyepd_panel_retire(&epd->panel);
	pm_runtime_force_suspend(&spi->dev);
}

static int tinyepd_suspend(struct device *dev)
{
	struct tinyepd *epd = dev_get_drvdata(dev);
	int ret;

	tinyepd_flush(epd);
	tinyepd_worker_stop(&epd->worker, TINYEPD_SUSPENDED);
	ret = pm_runtime_force_suspend(dev);
	if (ret)
		tinyepd_worker_resume(&epd->worker);
	return ret;
}

static int tinyepd_resume(struct device *dev)
{
	struct tinyepd *epd = dev_get_drvdata(dev);
	int ret = pm_runtime_force_resume(dev);

	tinyepd_worker_resume(&epd->worker);
	return ret;
}

/* The chip already sleeps, so only the supply is left. The panel turns it on again itself. */
static int tinyepd_runtime_suspend(struct device *dev)
{
	struct tinyepd *epd = dev_get_drvdata(dev);

	tinyepd_panel_supply_off(&epd->panel);
	return 0;
}

static const struct dev_pm_ops tinyepd_pm_ops = {
	SYSTEM_SLEEP_PM_OPS(tinyepd_suspend, tinyepd_resume)
	RUNTIME_PM_OPS(tinyepd_runtime_suspend, NULL, NULL)
};

static struct spi_driver tinyepd_spi_driver = {
	.driver = {
		.name = "tinyepd",
		.of_match_table = tinyepd_of_ids,
		.pm = pm_ptr(&tinyepd_pm_ops),
	},
	.id_table = tinyepd_spi_ids,
	.probe = tinyepd_probe,
	.remove = tinyepd_remove,
	.shutdown = tinyepd_shutdown,
};
module_spi_driver(tinyepd_spi_driver);

MODULE_DESCRIPTION("DRM driver for SPI e-paper panels");
MODULE_LICENSE("GPL");
