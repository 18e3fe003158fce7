# SPDX-License-Identifier: MIT
add_languages('cpp', native: false)

test('example-two_adapters',
  executable('two_adapters', 'two_adapters.cpp', keep_drivers,
    # The objects are made in C, and have no type information.
    cpp_args: '-fno-sanitize=vptr',
    dependencies: d3dcopy_d3d12_dep,
  ),
)
