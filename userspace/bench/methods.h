/* SPDX-License-Identifier: MIT */
#ifndef BENCH_METHODS_H
#define BENCH_METHODS_H

#include "measure/contender.h"

/* d3d12.c: our layer as it blocks, with an event, debugged, and on Vulkan. */
extern const struct method method_d3d12;
extern const struct method method_d3d12_event;
extern const struct method method_d3d12_debug;
extern const struct method method_vulkan;
extern const struct method method_vkd3d;

/* frames.c */
extern const struct method method_frame;
extern const struct method method_libyuv;
extern const struct method method_read;

/* vulkan.c */
extern const struct method method_bare_vulkan;

#endif /* BENCH_METHODS_H */
