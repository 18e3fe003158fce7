# SPDX-License-Identifier: MIT
if not have_vulkan or meson.is_cross_build()
  subdir_done()
endif

libdrm_headers = libdrm_dep.partial_dependency(compile_args: true, includes: true)

# It stays loaded, so that its records outlast one instance.
card = shared_library('card',
  'card/commands.c',
  'card/layer.c',
  'card/looks.c',
  'card/memory.c',
  'card/state.c',
  'card/sync_files.c',
  'card/timelines.c',
  c_args: '-Wno-unused-parameter',
  link_args: '-Wl,-z,nodelete',
  include_directories: '../include',
  dependencies: [vulkan_headers, threads_dep, libdrm_headers],
  gnu_symbol_visibility: 'hidden',
)
import('fs').copyfile('card/card.json')

shared_module('sdma', 'sdma.c',
  dependencies: [dependency('dl'), libdrm_headers],
)

# These call the library's own functions, as its suite does.
internal = {
  'objects': libd3dcopy.extract_all_objects(recursive: true),
  'include_directories': ['../lib/support', '../frame', '../include', '../../userspace/measure',
                          d3dcopy_internal_inc, uapi_inc, stream_inc],
  'dependencies': [internal_deps, header_deps],
  'c_args': ['-Wno-missing-field-initializers',
             cc.get_supported_arguments('-Wno-override-init')],
}
support = []
foreach name : ['commands', 'exporters', 'harness', 'log', 'objects', 'owned',
                'patterns', 'waiter']
  support += files('../lib/support' / name + '.c')
endforeach

backend_tests = executable('vulkan-tests', 'backend.c', 'faults.c', 'hazards.c',
  'imports.c', 'peers.c', '../frame/blocks.c', keep_drivers, support,
  link_with: card,
  kwargs: internal,
)
executable('vulkan-mistakes', 'mistakes.c', kwargs: internal)

foreach mode, topics : {
  'card': ['backend', 'hazards', 'imports', 'peers'],
  'faulty-card': 'faults',
}
  test('vulkan-' + mode, find_program('with'),
    args: [mode, meson.current_build_dir(), backend_tests, topics],
    suite: ['host', 'slow', 'vulkan'],
    timeout: 600,
  )
endforeach
if get_option('tool') and get_option('examples')
  test('vulkan-choices', find_program('run'),
    args: meson.project_build_root(),
    protocol: 'tap',
    suite: ['plain', 'vulkan'],
    timeout: 600,
  )
endif
