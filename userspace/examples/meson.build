# SPDX-License-Identifier: MIT

examples = {}
foreach name : ['frame', 'camera', 'roundtrip', 'immediate', 'debug_layer',
                'cross_adapter']
  examples += {name: executable(name, name + '.c', dependencies: d3dcopy_dep)}
  # Each checks its own result. The camera needs one, which tests/frame gives it.
  if name != 'camera'
    test('example-' + name, examples[name])
  endif
endforeach
