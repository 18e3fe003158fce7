/* SPDX-License-Identifier: MIT */
#ifndef BENCH_COSTS_H
#define BENCH_COSTS_H

#include "results.h"

void measure_asynchrony(struct results *results);
void measure_memory(struct results *results);
void measure_scaling(struct results *results);
void measure_sleepers(struct results *results);

#endif /* BENCH_COSTS_H */
