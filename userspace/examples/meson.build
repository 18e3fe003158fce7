# SPDX-License-Identifier: MIT

examples = {}
foreach name : ['frame', 'camera', 'roundtrip', 'immediate', 'debug_layer',
                'cross_adapter']
  examples += {name: executable(name, name + '.c',
    dependencies: [
      d3dcopy_dep,
      libdrm_dep.partial_dependency(compile_args: true),
    ],
  )}
  # Each checks its own result. The camera needs one, which tests/frame gives it.
  if name != 'camera'
    test('example-' + name, examples[name])
  endif
endforeach
