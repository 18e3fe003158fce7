# SPDX-License-Identifier: MIT
sources = files(
  'backend/memory_file.c',
  'base/check.c',
  'base/index.c',
  'base/pairing.c',
  'base/report.c',
  'base/text.c',
  'base/thread.c',
  'base/vector.c',
  'context/context.c',
  'context/copy.c',
  'context/map.c',
  'context/resource.c',
  'context/rules.c',
  'context/update.c',
  'core/access.c',
  'core/adapter.c',
  'core/address.c',
  'core/barrier_layout.c',
  'core/device.c',
  'core/existing_heap.c',
  'core/heap.c',
  'core/heap_rules.c',
  'core/placement.c',
  'core/removal.c',
  'core/resource.c',
  'core/settings.c',
  'core/sizes.c',
  'core/state.c',
  'core/usage.c',
  'cpu/backend.c',
  'cpu/copy.c',
  'cpu/history.c',
  'cpu/memory.c',
  'cpu/pool.c',
  'cpu/run.c',
  'cpu/streaming.c',
  'debug/enhanced.c',
  'debug/tracker.c',
  'frame/copier.c',
  'frame/files.c',
  'frame/job.c',
  'frame/layout.c',
  'frame/plan.c',
  'frame/store.c',
  'frame/v4l2.c',
  'layout/alignment.c',
  'layout/casts.c',
  'layout/desc.c',
  'layout/footprint.c',
  'layout/format.c',
  'layout/format_table.c',
  'layout/linear.c',
  'layout/surface.c',
  'node/backend.c',
  'node/memory.c',
  'node/queue.c',
  'node/submit.c',
  'queue/advance.c',
  'queue/clock.c',
  'queue/execute.c',
  'queue/fence.c',
  'queue/fence_page.c',
  'queue/hold.c',
  'queue/queue.c',
  'queue/wait.c',
  'queue/watcher.c',
  'record/allocator.c',
  'record/barrier.c',
  'record/copy_buffer.c',
  'record/copy_resource.c',
  'record/copy_rules.c',
  'record/copy_texture.c',
  'record/discard.c',
  'record/enhanced.c',
  'record/enhanced_rules.c',
  'record/immediate.c',
  'record/list.c',
  'record/location.c',
  'record/query.c',
  'record/recording.c',
  'record/staging.c',
  'sharing/dmabuf.c',
  'sharing/envelope.c',
  'sharing/fourcc.c',
  'sharing/handle.c',
  'sharing/sync_file.c',
)

d3dcopy_inc = include_directories('include')
d3dcopy_internal_inc = include_directories('.')
symbols = files('d3dcopy.map')

# Programs need these headers too: for DXGI_FORMAT, and for a frame's fourcc.
format_headers = [
  dependency('DirectX-Headers', required: false, include_type: 'system')
    .partial_dependency(compile_args: true),
  libdrm_dep.partial_dependency(compile_args: true),
]
cc.has_header('directx/dxgiformat.h', dependencies: format_headers,
  required: true)

vulkan_objects = []
loader_dep = []
subdir('vulkan')

libd3dcopy = library('d3dcopy', sources, stream_source,
  objects: vulkan_objects,
  c_args: '-DD3C_VERSION="@0@"'.format(meson.project_version()),
  include_directories: [d3dcopy_inc, uapi_inc, stream_inc],
  dependencies: [libdrm_dep, threads_dep, format_headers, loader_dep],
  gnu_symbol_visibility: 'hidden',
  link_args: '-Wl,--version-script=' + meson.current_source_dir() / 'd3dcopy.map',
  link_depends: symbols,
  version: meson.project_version(),
  install: true,
)

install_headers('include/d3dcopy.h')
install_subdir('include/d3dcopy', install_dir: get_option('includedir'))

pkgconfig.generate(libd3dcopy,
  description: 'Direct3D 12 copies on DMA engines, blitters or CPU threads',
)

d3dcopy_dep = declare_dependency(
  link_with: libd3dcopy,
  include_directories: d3dcopy_inc,
  dependencies: format_headers,
)
meson.override_dependency('d3dcopy', d3dcopy_dep)
