/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef TESTS_EXPORTER_H
#define TESTS_EXPORTER_H

#include <linux/ioctl.h>

#define EXPORTER_NAME "d3dcopy-exporter"

/* Takes a size in bytes. Returns a dma-buf that has no kernel mapping. */
#define EXPORTER_CREATE _IO('x', 1)
/*
 * Takes a dma-buf, and maps it for a device and unmaps it again. Returns 1 if
 * that device needed cache maintenance, and otherwise 0.
 */
#define EXPORTER_VISIT _IO('x', 2)

#endif /* TESTS_EXPORTER_H */
