// SPDX-License-Identifier: GPL-2.0
/* The sysfs files that tell a user what the driver is doing. */
#include <linux/of.h>
#include <linux/stringhash.h>

#include "display/sysfs.h"

static struct tinyepd_worker_status status_of(struct device *dev)
{
	struct tinyepd *epd = dev_get_drvdata(dev);
	struct tinyepd_worker_status status;

	tinyepd_worker_get_status(&epd->worker, &status);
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

static unsigned int status_due_ms(const struct tinyepd_worker_status *status)
{
	u64 now = tinyepd_now_ms();

	return status->due > now ? status->due - now : 0;
}

static ssize_t due_ms_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct tinyepd_worker_status status = status_of(dev);

	return sysfs_emit(buf, "%u\n", status_due_ms(&status));
}
static DEVICE_ATTR_RO(due_ms);

static ssize_t state_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	static const char * const names[] = {
		[TINYEPD_STATE_IDLE] = "idle",
		[TINYEPD_STATE_WAITING] = "waiting",
		[TINYEPD_STATE_REFRESHING] = "refreshing",
		[TINYEPD_STATE_AWAKE] = "awake",
		[TINYEPD_STATE_ERROR] = "error",
	};
	struct tinyepd_worker_status status = status_of(dev);
	unsigned int seconds = DIV_ROUND_UP(status_due_ms(&status), 1000);

	if (status.state == TINYEPD_STATE_WAITING && status.spaced && seconds)
		return sysfs_emit(buf, "%s %u\n", names[status.state], seconds);
	return sysfs_emit(buf, "%s\n", names[status.state]);
}
static DEVICE_ATTR_RO(state);

static ssize_t last_error_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct tinyepd_worker_status status = status_of(dev);

	return sysfs_emit(buf, "%s\n", status.errors ? status.cause : "none");
}
static DEVICE_ATTR_RO(last_error);

static ssize_t last_refresh_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct tinyepd_worker_status status = status_of(dev);

	if (!status.full_refreshes)
		return sysfs_emit(buf, "none\n");
	return sysfs_emit(buf, "%s %s %u\n", tinyepd_kind_name(status.partial, status.greys),
			  tinyepd_source_names[status.source], status.busy_ms);
}
static DEVICE_ATTR_RO(last_refresh);

static ssize_t pulse_ms_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct tinyepd *epd = dev_get_drvdata(dev);
	unsigned int ms = READ_ONCE(epd->settings.worker.wishes.partial_ms);

	if (!ms && epd->panel.target.format)
		ms = epd->panel.link.glass.pulse.ms;
	return sysfs_emit(buf, "%u\n", ms);
}
static DEVICE_ATTR_RO(pulse_ms);

static struct tinyepd_panel *status_panel(struct device *dev)
{
	return &((struct tinyepd *)dev_get_drvdata(dev))->panel;
}

static ssize_t controller_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%s\n", status_panel(dev)->link.glass.chip->name);
}
static DEVICE_ATTR_RO(controller);

static const char *status_ink_name(u32 nominal)
{
	static const struct {
		u32 nominal;
		const char *name;
	} names[] = {
		{ 0x000000, "black" }, { 0xffffff, "white" }, { 0xff0000, "red" },
		{ 0xff8000, "orange" }, { 0xffff00, "yellow" }, { 0x00ff00, "green" },
		{ 0x0000ff, "blue" },
	};

	for (int i = 0; i < ARRAY_SIZE(names); i++) {
		if (names[i].nominal == nominal)
			return names[i].name;
	}
	return "other";
}

static ssize_t inks_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	const struct tinyepd_inks *inks = status_panel(dev)->link.glass.shape.inks;
	int len = 0;

	for (int i = 0; i < inks->count; i++)
		len += sysfs_emit_at(buf, len, "%s%c", status_ink_name(inks->nominal[i]),
				     i + 1 < inks->count ? ' ' : '\n');
	return len;
}
static DEVICE_ATTR_RO(inks);

static u64 status_place(struct device_node *node)
{
	struct device_node *bus = of_get_parent(node);
	u32 number = of_alias_get_id(bus, "spi"), chip_select = 0;

	/* A bus without an alias sorts after those with one, by its name. */
	if ((int)number < 0 && bus)
		number = full_name_hash(NULL, bus->full_name, strlen(bus->full_name)) | BIT(31);
	of_node_put(bus);
	of_property_read_u32(node, "reg", &chip_select);
	return (u64)number << 32 | chip_select;
}

/* Counted in the device tree, so that neither the order of probes nor a failed one matters. */
static ssize_t index_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct device_node *node;
	int index = 0;

	for_each_matching_node(node, tinyepd_of_ids)
		index += of_device_is_available(node) &&
			 status_place(node) < status_place(dev->of_node);
	return sysfs_emit(buf, "%d\n", index);
}
static DEVICE_ATTR_RO(index);

static ssize_t status_emit_id(struct device *dev, char *buf, bool version)
{
	struct tinyepd_readings readings;
	int len, ret;

	ret = tinyepd_panel_survey(status_panel(dev), TINYEPD_SURVEY_QUICK, &readings);
	if (ret)
		return ret;
	len = version ? readings.version_len : readings.user_id_len;
	if (!len)
		return -ENODATA;
	return sysfs_emit(buf, "%*phN\n", len, version ? readings.version : readings.user_id);
}

static ssize_t user_id_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return status_emit_id(dev, buf, false);
}
static DEVICE_ATTR_RO(user_id);

static ssize_t waveform_version_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return status_emit_id(dev, buf, true);
}
static DEVICE_ATTR_RO(waveform_version);

static ssize_t high_voltage_ready_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct tinyepd_readings readings;
	int ret = tinyepd_panel_survey(status_panel(dev), TINYEPD_SURVEY_VOLTAGES, &readings);

	if (ret)
		return ret;
	if (readings.high_voltage_ready == TINYEPD_UNKNOWN)
		return -ENODATA;
	return sysfs_emit(buf, "%d\n", readings.high_voltage_ready);
}
static DEVICE_ATTR_RO(high_voltage_ready);

static ssize_t selftest_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	char cause[TINYEPD_CAUSE_LEN];
	int ret = tinyepd_panel_selftest(status_panel(dev), cause);

	if (ret == -ERESTARTSYS)
		return ret;
	return ret ? sysfs_emit(buf, "fail: %s\n", cause) : sysfs_emit(buf, "pass\n");
}

static struct device_attribute dev_attr_selftest = __ATTR_RO_MODE(selftest, 0440);

static umode_t status_is_visible(struct kobject *kobj, struct attribute *attr, int index)
{
	const struct tinyepd_panel *panel = status_panel(kobj_to_dev(kobj));
	bool visible = true;

	if (attr == &dev_attr_user_id.attr || attr == &dev_attr_waveform_version.attr)
		visible = panel->link.bus.can_read && panel->link.glass.chip->readback->identify;
	else if (attr == &dev_attr_high_voltage_ready.attr || attr == &dev_attr_selftest.attr)
		visible = panel->link.bus.can_read;
	return visible ? attr->mode : 0;
}

static struct attribute *status_attrs[] = {
	&dev_attr_frames.attr,
	&dev_attr_full_refreshes.attr,
	&dev_attr_partial_refreshes.attr,
	&dev_attr_errors.attr,
	&dev_attr_state.attr,
	&dev_attr_due_ms.attr,
	&dev_attr_last_error.attr,
	&dev_attr_last_refresh.attr,
	&dev_attr_pulse_ms.attr,
	&dev_attr_controller.attr,
	&dev_attr_inks.attr,
	&dev_attr_index.attr,
	&dev_attr_user_id.attr,
	&dev_attr_waveform_version.attr,
	&dev_attr_high_voltage_ready.attr,
	&dev_attr_selftest.attr,
	NULL
};

const struct attribute_group tinyepd_status = {
	.attrs = status_attrs,
	.is_visible = status_is_visible,
};
