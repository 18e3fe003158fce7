# SPDX-License-Identifier: MIT

# The fuzzer takes the reader without the commands.
dds_sources = files(
  'dds.c',
  'dds_format.c',
  'failure.c',
  'staging.c',
  'texture.c',
)
cli_inc = include_directories('.')

d3dcopy_tool = executable('d3dcopy',
  dds_sources,
  'bench.c',
  'checks.c',
  'copy.c',
  'describe.c',
  'files.c',
  'footprints.c',
  'info.c',
  'main.c',
  'measure.c',
  'parse.c',
  'report.c',
  'sample.c',
  'selftest.c',
  'session.c',
  'trial.c',
  'workload.c',
  # It takes its figures as the benchmark does.
  '../bench/timing/figure.c',
  '../bench/timing/limit.c',
  include_directories: '../bench/timing',
  dependencies: [
    d3dcopy_dep,
    threads_dep,
    dependency('json-c', version: '>= 0.14'),
    cc.find_library('m'),
  ],
  install: true,
  install_rpath: get_option('prefix') == '/usr' ? '' : get_option('prefix') / get_option('libdir'),
)

man_page = files('d3dcopy.1')
install_man(man_page)
