// SPDX-License-Identifier: GPL-2.0
/*
 * How tests see and set the board, under /sys/kernel/debug/epdsim:
 *
 *   attach        write "SLOT KEY=VALUE..." to wire up a panel
 *   save          write anything to end the run and copy each panel's files to
 *                 the folder @results; a shutdown does so if nothing else has
 *   SLOT/control  write "KEY=VALUE..." to change switches
 *   SLOT/status, SLOT/glass.pbm, SLOT/inks.pgm, SLOT/bus.trace, SLOT/violations.txt
 */
#include <linux/debugfs.h>
#include <linux/module.h>
#include <linux/slab.h>

#include "board.h"

static char *results;
module_param(results, charp, 0444);
MODULE_PARM_DESC(results, "The folder that the panels' files are saved to");

static struct dentry *root;
static bool saved;
static unsigned int suspends;

static void render_status(struct board_panel *panel, struct sim_text *out)
{
	sim_report_status(panel->sim, out);
	sim_print(out, "busy-reads %u\ntransfers %u\nfirst-event-us %llu\n", panel->busy_reads,
		  panel->transfers, sim_div(panel->first_event, SIM_US));
	sim_print(out, "suspends %u\nwatcher %d\nselected-looks %u\n", suspends, panel->watcher,
		  panel->selected_looks);
	sim_print(out, "back-fed %d\n", !panel->sim->powered &&
		  (board_gpio_driven_high(panel->reset) || board_gpio_driven_high(panel->dc)));
}

static void render_trace(struct board_panel *panel, struct sim_text *out)
{
	sim_report_trace(panel->sim, out);
}

static void render_glass(struct board_panel *panel, struct sim_text *out)
{
	sim_report_pbm(panel->sim, out);
}

static void render_inks(struct board_panel *panel, struct sim_text *out)
{
	sim_report_inks(panel->sim, out);
}

static void render_violations(struct board_panel *panel, struct sim_text *out)
{
	struct sim *sim = panel->sim;

	out->buf = sim_zalloc(sim->rules.len + 1);
	if (out->buf && sim->rules.len) {
		out->len = sim->rules.len;
		memcpy(out->buf, sim->rules.buf, out->len);
	}
}

static const struct view {
	const char *name;
	void (*render)(struct board_panel *panel, struct sim_text *out);
} views[] = {
	{ "status", render_status },
	{ "glass.pbm", render_glass },
	{ "inks.pgm", render_inks },
	{ "bus.trace", render_trace },
	{ "violations.txt", render_violations },
};

static void render(struct board_panel *panel, const struct view *view, struct sim_text *out)
{
	mutex_lock(&board_lock);
	board_panel_enter(panel);
	board_panel_leave(panel);
	view->render(panel, out);
	mutex_unlock(&board_lock);
}

static int view_open(struct inode *inode, struct file *file)
{
	struct sim_text *text = kzalloc(sizeof(*text), GFP_KERNEL);
	const struct view *view = views;

	if (!text)
		return -ENOMEM;
	while (strcmp(view->name, file->f_path.dentry->d_name.name))
		view++;
	render(inode->i_private, view, text);
	file->private_data = text;
	return 0;
}

static ssize_t view_read(struct file *file, char __user *buf, size_t len, loff_t *pos)
{
	struct sim_text *text = file->private_data;

	return simple_read_from_buffer(buf, len, pos, text->buf, text->len);
}

static int view_release(struct inode *inode, struct file *file)
{
	struct sim_text *text = file->private_data;

	sim_release(text->buf);
	kfree(text);
	return 0;
}

static const struct file_operations view_fops = {
	.open = view_open,
	.read = view_read,
	.release = view_release,
};

static int control(struct board_panel *panel, char *words)
{
	struct sim_config cfg = panel->sim->cfg;
	int ret;

	board_panel_enter(panel);
	ret = board_configure(panel, &cfg, words);
	if (!ret && !sim_configure(panel->sim, &cfg))
		ret = -ENOMEM;
	if (!ret)
		board_panel_apply_faults(panel);
	board_panel_leave(panel);
	return ret;
}

static const struct file_operations command_fops;

static int attach(char *words, struct board_panel **attached)
{
	struct board_panel *panel = kzalloc(sizeof(*panel), GFP_KERNEL);
	struct sim_config cfg;

	if (!panel)
		return -ENOMEM;
	strscpy(panel->slot, strsep(&words, " "), sizeof(panel->slot));
	panel->dc = BOARD_UNWIRED;
	panel->pwr = BOARD_UNWIRED;
	sim_config_init(&cfg);
	if (!board_panel_at(panel->slot) && !board_configure(panel, &cfg, words))
		panel->sim = sim_create(&cfg);
	if (!panel->sim) {
		kfree(panel);
		return -EINVAL;
	}
	board_panel_init(panel);
	*attached = panel;
	return 0;
}

static void add_files(struct board_panel *panel)
{
	struct dentry *dir = debugfs_create_dir(panel->slot, root);

	debugfs_create_file("control", 0200, dir, panel, &command_fops);
	for (int i = 0; i < ARRAY_SIZE(views); i++)
		debugfs_create_file(views[i].name, 0444, dir, panel, &view_fops);
}

static ssize_t command_write(struct file *file, const char __user *buf, size_t len, loff_t *pos)
{
	struct board_panel *attached = NULL;
	char *words = memdup_user_nul(buf, len);
	int ret;

	if (IS_ERR(words))
		return PTR_ERR(words);
	mutex_lock(&board_lock);
	ret = file->private_data ? control(file->private_data, words) : attach(words, &attached);
	mutex_unlock(&board_lock);
	if (attached)
		add_files(attached);
	kfree(words);
	return ret ?: len;
}

static const struct file_operations command_fops = {
	.open = simple_open,
	.write = command_write,
};

static void save_view(struct board_panel *panel, const struct view *view)
{
	struct sim_text text = {};
	struct file *file;
	char path[128];
	loff_t pos = 0;

	snprintf(path, sizeof(path), "%s/%s.%s", results, panel->slot, view->name);
	file = filp_open(path, O_WRONLY | O_CREAT | O_TRUNC, 0644);
	if (IS_ERR(file))
		return;
	render(panel, view, &text);
	while (pos < text.len && kernel_write(file, text.buf + pos, text.len - pos, &pos) > 0)
		;
	sim_release(text.buf);
	filp_close(file, NULL);
}

static void save(struct platform_device *unused)
{
	struct board_panel *panel;

	if (saved || !results)
		return;
	saved = true;
	list_for_each_entry(panel, &board_panels, link) {
		mutex_lock(&board_lock);
		board_panel_enter(panel);
		if (panel->sim->glass.running)
			sim_rule(panel->sim, "the run ended during a refresh");
		sim_finish(panel->sim);
		board_panel_leave(panel);
		mutex_unlock(&board_lock);
		for (int i = 0; i < ARRAY_SIZE(views); i++)
			save_view(panel, &views[i]);
	}
}

static ssize_t save_write(struct file *file, const char __user *buf, size_t len, loff_t *pos)
{
	save(NULL);
	return len;
}

static const struct file_operations save_fops = { .write = save_write };

static int suspend(struct device *dev)
{
	struct board_panel *panel;

	mutex_lock(&board_lock);
	board_suspended = true;
	suspends++;
	list_for_each_entry(panel, &board_panels, link) {
		board_panel_enter(panel);
		if (panel->sim->high_voltage || sim_busy_left(panel->sim))
			sim_rule(panel->sim, "the host suspended with the chip at work");
		board_panel_leave(panel);
	}
	mutex_unlock(&board_lock);
	return 0;
}

static int resume(struct device *dev)
{
	WRITE_ONCE(board_suspended, false);
	return 0;
}

static DEFINE_SIMPLE_DEV_PM_OPS(recorder_pm, suspend, resume);

/* Devices stop last to first: this one after the panels, and before the disks. */
static struct platform_driver recorder_driver = {
	.driver = { .name = "epdsim-recorder", .pm = &recorder_pm },
	.shutdown = save,
};

/* 9p does not survive the reset that its devices would get in a system suspend. */
static int keep_awake(struct device *dev, void *unused)
{
	if (!strcmp(dev_driver_string(dev), "virtio-mmio"))
		dev_pm_syscore_device(dev, true);
	return 0;
}

static int __init epdsim_init(void)
{
	struct platform_driver * const drivers[] = {
		&recorder_driver, &board_gpio_driver, &board_spi_driver, &board_supply_driver,
		&board_thermal_driver
	};

	bus_for_each_dev(&platform_bus_type, NULL, NULL, keep_awake);
	root = debugfs_create_dir("epdsim", NULL);
	debugfs_create_file("attach", 0200, root, NULL, &command_fops);
	debugfs_create_file("save", 0200, root, NULL, &save_fops);
	platform_device_register_simple(recorder_driver.driver.name, PLATFORM_DEVID_NONE, NULL, 0);
	return platform_register_drivers(drivers, ARRAY_SIZE(drivers));
}
module_init(epdsim_init);

MODULE_DESCRIPTION("Simulated SPI e-paper panels, for tests");
MODULE_LICENSE("GPL");
