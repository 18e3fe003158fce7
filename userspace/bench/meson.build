# SPDX-License-Identifier: MIT
if not get_option('d3d12')
  error('The benchmark calls the library through the d3d12 layer.')
endif

peer = []
if vkd3d_dep.found()
  peer = declare_dependency(
    compile_args: '-DHAVE_PEER',
    link_with: static_library('peer', 'contender_d3d12.c', dependencies: vkd3d_dep),
  )
endif

# libvkd3d-utils has a D3D12CreateDevice too, so ours must be linked first.
bench = executable('d3dcopy-bench',
  'allocations.c',
  'chart.c',
  'contender_cpu.c',
  'contender_d3d12.c',
  'costs.c',
  'main.c',
  'report.c',
  'results.c',
  'timing/figure.c',
  'timing/limit.c',
  'workload.c',
  dependencies: [
    d3dcopy_d3d12_dep,
    d3dcopy_dep,
    dependency('json-c', include_type: 'system'),
    threads_dep,
    peer,
  ],
)

if build_tests
  test('bench-quick', bench, args: '--quick', suite: 'plain', timeout: 120)
endif
