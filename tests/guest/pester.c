// SPDX-License-Identifier: GPL-2.0
/* Leaves clients running that hold the panel open and mapped, and never let it rest. */
#include "rig.h"

int main(int argc, char **argv)
{
	rig_locate();
	crowd_start(scribble_on_the_fbdev);
	crowd_start(flip_pages);
	crowd_start(change_controls);
	crowd_start(run_the_selftest);
	return 0;
}
