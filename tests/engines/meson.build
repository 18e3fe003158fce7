# SPDX-License-Identifier: MIT
# Not a meson test: engines.sh runs it between loads of the module.
executable('engine-check',
  'check.c',
  'figures.c',
  'rig.c',
  'vram.c',
  include_directories: '../include',
  dependencies: d3dcopy_dep,
)
