# SPDX-License-Identifier: MIT

# The fuzzer takes the reader without the commands.
dds_sources = files(
  'common/failure.c',
  'common/staging.c',
  'dds/dds.c',
  'dds/format.c',
  'dds/texture.c',
)
cli_inc = include_directories('.')

d3dcopy_tool = executable('d3dcopy',
  dds_sources,
  'commands/bench.c',
  'commands/copy.c',
  'commands/describe.c',
  'commands/footprints.c',
  'commands/info.c',
  'commands/sample.c',
  'commands/selftest/checks.c',
  'commands/selftest/selftest.c',
  'commands/selftest/trial.c',
  'common/files.c',
  'common/parse.c',
  'common/report.c',
  'common/session.c',
  'main.c',
  keep_drivers,
  dependencies: [
    measure_dep,
    dependency('json-c', version: '>= 0.14'),
  ],
  install: true,
  install_rpath: get_option('prefix') == '/usr' ? '' : get_option('prefix') / get_option('libdir'),
)

man_page = files('d3dcopy.1')
install_man(man_page)
