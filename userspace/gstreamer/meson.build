# SPDX-License-Identifier: MIT
gstreamer_deps = []
gstreamer_found = true
foreach name : ['base', 'video', 'allocators']
  gstreamer_deps += dependency('gstreamer-@0@-1.0'.format(name), version: '>= 1.18',
    required: get_option('gstreamer'), include_type: 'system')
  gstreamer_found = gstreamer_found and gstreamer_deps[-1].found()
endforeach
if not gstreamer_found
  subdir_done()
endif

gstreamer_plugin = shared_module('gstd3dcopy',
  'caps.c', 'element.c', 'pool.c', 'view.c',
  c_args: [
    '-DPACKAGE="d3dcopy"',
    '-DVERSION="@0@"'.format(meson.project_version()),
  ],
  dependencies: [d3dcopy_dep, gstreamer_deps],
  gnu_symbol_visibility: 'hidden',
  install: true,
  install_dir: get_option('libdir') / 'gstreamer-1.0',
  install_rpath: get_option('prefix') == '/usr' ? '' : '$ORIGIN/..',
)
