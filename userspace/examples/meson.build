# SPDX-License-Identifier: MIT

# Each checks its own result, so each is also a test.
foreach name, suites : {
  'frame': [],
  'roundtrip': [],
  'immediate': [],
  'debug_layer': [],
  'cross_adapter': [],
  'nv12_crop': ['sharing'],
}
  example = executable(name, name + '.c',
    dependencies: [
      d3dcopy_dep,
      libdrm_dep.partial_dependency(compile_args: true),
    ],
  )
  test('example-' + name, example, suite: suites)
endforeach
