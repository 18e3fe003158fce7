# SPDX-License-Identifier: MIT
project('user', 'c')

executable('roundtrip', 'roundtrip.c',
  dependencies: dependency('d3dcopy', fallback: 'd3dcopy',
    default_options: ['default_library=static', 'd3d12=false']),
)
