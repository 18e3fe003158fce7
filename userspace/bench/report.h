/* SPDX-License-Identifier: MIT */
#ifndef BENCH_REPORT_H
#define BENCH_REPORT_H

#include "results.h"

void report_table(const struct results *results);
void report_json(const struct results *results);
void chart_write(const struct results *results, const char *path);

#endif /* BENCH_REPORT_H */
