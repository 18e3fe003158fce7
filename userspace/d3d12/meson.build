# SPDX-License-Identifier: MIT
directx_headers_dep = dependency('DirectX-Headers', version: '>= 1.606',
  include_type: 'system')

d3d12_map = files('libd3dcopy-d3d12.map')
libd3dcopy_d3d12 = library('d3dcopy-d3d12',
  files(
    'adapter.c',
    'adapter_list.c',
    'allocator.c',
    'callbacks.c',
    'com.c',
    'debug.c',
    'device.c',
    'entry.c',
    'features.c',
    'fence.c',
    'filter.c',
    'heap.c',
    'info_queue.c',
    'list.c',
    'notifier.c',
    'object.c',
    'private_data.c',
    'query_heap.c',
    'queue.c',
    'registry.c',
    'report.c',
    'resource.c',
    'sharing.c',
    'store.c',
    'utf8.c',
  ),
  # COM fixes every signature, and structures that both APIs lay out alike are
  # passed through uncopied.
  c_args: ['-Wno-unused-parameter', '-fno-strict-aliasing', '-fno-plt'],
  dependencies: [d3dcopy_dep, directx_headers_dep, threads_dep],
  gnu_symbol_visibility: 'hidden',
  link_args: '-Wl,--version-script=' + meson.current_source_dir() / 'libd3dcopy-d3d12.map',
  link_depends: d3d12_map,
  version: meson.project_version(),
  install: true,
  # A program's own run path does not reach libd3dcopy, which is beside this.
  install_rpath: '$ORIGIN',
)

d3dcopy_d3d12_dep = declare_dependency(
  link_with: libd3dcopy_d3d12,
  dependencies: directx_headers_dep,
)
meson.override_dependency('d3dcopy-d3d12', d3dcopy_d3d12_dep)

pkgconfig.generate(libd3dcopy_d3d12,
  description: 'The copy subset of Direct3D 12, over d3dcopy',
  requires: 'DirectX-Headers',
)

# The peer of the differential test and the benchmark. Its headers only declare
# the GUIDs, which are the same ones as in DirectX-Headers.
vkd3d_dep = dependency('', required: false)
# They need Vulkan's, which Debian's package does not depend on.
if (build_tests or get_option('bench')) and cc.has_header('vulkan/vulkan.h')
  vkd3d_dep = dependency('libvkd3d-utils', required: false, include_type: 'system')
endif
if vkd3d_dep.found()
  vkd3d_dep = declare_dependency(
    compile_args: '-DRIG_VKD3D',
    dependencies: [vkd3d_dep, directx_headers_dep.partial_dependency(link_args: true)],
  )
endif
