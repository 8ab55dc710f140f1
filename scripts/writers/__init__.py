# SPDX-License-Identifier: GPL-2.0
"""What scripts/make-panels writes, by who reads it."""
