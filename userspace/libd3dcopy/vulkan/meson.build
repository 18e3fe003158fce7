# SPDX-License-Identifier: MIT
# Only the headers are needed: the loader is opened at run time.
vulkan_headers = dependency('vulkan', version: '>= 1.2.162',
  required: get_option('vulkan'))
have_vulkan = vulkan_headers.found()

if have_vulkan
  vulkan_headers = vulkan_headers.partial_dependency(compile_args: true,
    includes: true)
  sources += files(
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
  header_deps += [vulkan_headers, dependency('dl')]
else
  sources += files('absent.c')
endif
