# SPDX-License-Identifier: MIT
# Only the headers are needed: the loader is opened at run time.
vulkan_headers = dependency('vulkan', version: '>= 1.2.197',
  required: get_option('vulkan'))
have_vulkan = vulkan_headers.found()

if have_vulkan
  vulkan_headers = vulkan_headers.partial_dependency(compile_args: true,
    includes: true)
  vulkan_sources = files(
    'backend.c',
    'batch.c',
    'block.c',
    'describe.c',
    'external.c',
    'hazards.c',
    'image.c',
    'instance.c',
    'memory.c',
    'queue.c',
    'record.c',
    'submit.c',
    'sync.c',
  )
  # Built apart, or d3dcopy.pc would make its users install those headers.
  vulkan_objects = static_library('vulkan-backend', vulkan_sources,
    include_directories: [d3dcopy_inc, d3dcopy_internal_inc, uapi_inc, stream_inc],
    dependencies: [format_headers, vulkan_headers],
    gnu_symbol_visibility: 'hidden',
    pic: true,
  ).extract_all_objects(recursive: false)
  loader_dep = dependency('dl')
  header_deps = [vulkan_headers, loader_dep]
else
  sources += files('absent.c')
endif
