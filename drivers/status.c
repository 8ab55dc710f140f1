// SPDX-License-Identifier: GPL-2.0
/* The sysfs files that tell a user what the driver is doing. */
#include "tinyepd.h"

static struct tinyepd_refresh_status status_of(struct device *dev)
{
	struct tinyepd *epd = dev_get_drvdata(dev);
	struct tinyepd_refresh_status status;

	tinyepd_refresh_get_status(&epd->refresh, &status);
	return status;
}

static ssize_t frames_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%lu\n", status_of(dev).frames);
}
static DEVICE_ATTR_RO(frames);

static ssize_t full_refreshes_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%lu\n", status_of(dev).full_refreshes);
}
static DEVICE_ATTR_RO(full_refreshes);

static ssize_t partial_refreshes_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%lu\n", status_of(dev).partial_refreshes);
}
static DEVICE_ATTR_RO(partial_refreshes);

static ssize_t errors_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%lu\n", status_of(dev).errors);
}
static DEVICE_ATTR_RO(errors);

static ssize_t state_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	static const char * const names[] = {
		[TINYEPD_STATE_IDLE] = "idle",
		[TINYEPD_STATE_WAITING] = "waiting",
		[TINYEPD_STATE_REFRESHING] = "refreshing",
		[TINYEPD_STATE_AWAKE] = "awake",
		[TINYEPD_STATE_ERROR] = "error",
	};

	return sysfs_emit(buf, "%s\n", names[status_of(dev).state]);
}
static DEVICE_ATTR_RO(state);

static ssize_t last_error_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct tinyepd_refresh_status status = status_of(dev);

	return sysfs_emit(buf, "%s\n", status.errors ? status.cause : "none");
}
static DEVICE_ATTR_RO(last_error);

static ssize_t controller_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct tinyepd *epd = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%s\n", epd->ctl.panel.chip->name);
}
static DEVICE_ATTR_RO(controller);

static struct attribute *status_attrs[] = {
	&dev_attr_frames.attr,
	&dev_attr_full_refreshes.attr,
	&dev_attr_partial_refreshes.attr,
	&dev_attr_errors.attr,
	&dev_attr_state.attr,
	&dev_attr_last_error.attr,
	&dev_attr_controller.attr,
	NULL
};

const struct attribute_group tinyepd_status = { .attrs = status_attrs };
