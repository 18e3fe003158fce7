# SPDX-License-Identifier: MIT
# What "d3dcopy bench" and "make bench" share: workloads, timing and the report.
measure_dep = declare_dependency(
  link_with: static_library('measure',
    'figure.c',
    'limit.c',
    'lists.c',
    'plain.c',
    'plan.c',
    'race.c',
    'table.c',
    'workload.c',
    dependencies: [d3dcopy_dep, threads_dep],
  ),
  include_directories: '..',
  dependencies: [d3dcopy_dep, threads_dep, cc.find_library('m')],
)
