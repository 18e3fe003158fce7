# SPDX-License-Identifier: MIT
# One program, with a file for each topic; its arguments choose among them.
core_topics = [
  'device',
  'footprints',
  'descriptions',
  'heaps',
  'mapping',
  'copy_buffer',
  'copy_resource',
  'copy_texture',
  'staging',
  'barriers',
  'states',
  'enhanced',
  'small_commands',
  'creation',
  'lists',
  'fences',
  'lifetimes',
  'loss',
  'messages',
  'context',
  'context_rules',
  'property',
  'history',
  'pairing',
  'scale',
  'streaming',
]
sharing_topics = ['import', 'sync_files', 'shared']

test_sources = files(
  'support/commands.c',
  'support/exporters.c',
  'support/files.c',
  'support/harness.c',
  'support/immediate.c',
  'support/log.c',
  'support/model.c',
  'support/objects.c',
  'support/owned.c',
  'support/patterns.c',
  'support/probes.c',
  'support/textures.c',
  'support/waiter.c',
)
other_topics = ['huge', 'reference', 'threads', 'coverage']
foreach topic : core_topics + sharing_topics + other_topics
  test_sources += files(topic + '.c')
endforeach

# See support/probes.c.
wraps = []
foreach name : ['malloc', 'calloc', 'realloc', 'reallocarray', 'aligned_alloc',
                'posix_memalign', 'strdup', 'mmap64', 'drmIoctl']
  wraps += '-Wl,--wrap=' + name
endforeach

directx_headers = dependency('DirectX-Headers')
sdk_layers = directx_headers.get_variable('includedir', default_value: '/usr/include')
sdk_layers = sdk_layers / 'directx/d3d12sdklayers.h'

# What a program needs to link the library's own objects.
internal_deps = [
  d3dcopy_dep.partial_dependency(compile_args: true, includes: true),
  cmocka_dep,
  libdrm_dep,
  threads_dep,
]

library_tests = executable('library-tests', test_sources,
  c_args: [
    '-DPROJECT_VERSION="@0@"'.format(meson.project_version()),
    '-DSDK_LAYERS_HEADER="@0@"'.format(sdk_layers),
    # Table rows leave fields out, and override those of a template.
    '-Wno-missing-field-initializers',
    cc.get_supported_arguments('-Wno-override-init'),
  ],
  # The benchmarks' core has random.h.
  include_directories: ['support', '../include', '../../userspace/measure',
                        d3dcopy_internal_inc],
  objects: libd3dcopy.extract_all_objects(recursive: true),
  link_args: wraps,
  dependencies: internal_deps,
)

test('library', library_tests, args: [core_topics, 'coverage/core'], timeout: 600)
test('library-sharing', library_tests, args: [sharing_topics, 'coverage/sharing'],
  suite: 'sharing', timeout: 600)
test('library-threads', library_tests, args: 'threads', suite: 'threads', timeout: 600)
test('library-reference', library_tests, args: 'reference', suite: 'host')
# No guest has the memory for these.
test('library-huge-offsets', library_tests, args: 'huge/offsets', suite: 'host')
test('library-huge-length', library_tests, args: 'huge/length',
  suite: ['plain', 'slow'], timeout: 600)
