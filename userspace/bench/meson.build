# SPDX-License-Identifier: MIT
if not get_option('d3d12')
  error('The benchmark calls the library through the d3d12 layer.')
endif

peer = []
if vkd3d_dep.found()
  peer = declare_dependency(
    compile_args: '-DHAVE_PEER',
    link_with: static_library('peer', 'd3d12.c', dependencies: [vkd3d_dep, measure_dep]),
  )
endif

libyuv = cc.find_library('yuv', has_headers: 'libyuv.h', required: false)
if libyuv.found()
  libyuv = declare_dependency(compile_args: '-DHAVE_LIBYUV', dependencies: libyuv)
endif

vulkan = dependency('vulkan', required: false)
if have_vulkan
  vulkan = declare_dependency(compile_args: '-DHAVE_VULKAN', sources: 'vulkan.c',
    dependencies: vulkan)
endif

# libvkd3d-utils has a D3D12CreateDevice too, so ours must be linked first.
bench = executable('d3dcopy-bench',
  'allocations.c',
  'chart.c',
  'costs.c',
  'd3d12.c',
  'frames.c',
  'main.c',
  'report.c',
  'results.c',
  'sleepers.c',
  dependencies: [
    d3dcopy_d3d12_dep,
    measure_dep,
    dependency('json-c', include_type: 'system'),
    libdrm_dep.partial_dependency(compile_args: true, includes: true),
    libyuv,
    peer,
    vulkan,
  ],
)

if build_tests
  test('bench-quick', bench, args: '--quick', suite: 'plain', timeout: 120)
endif
