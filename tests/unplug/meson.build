# SPDX-License-Identifier: MIT
# Not meson tests: they need the device to themselves, so a guest's "unplug"
# suite runs them.
unplug_programs = {'library': d3dcopy_dep}
if get_option('d3d12')
  unplug_programs += {'d3d12': d3dcopy_d3d12_dep}
endif

foreach name, interface : unplug_programs
  executable('unplug-' + name, name + '.c', 'plug.c',
    c_args: '-Wno-unused-parameter',
    # The layer's tests have support.h, and the benchmark has rig.h.
    include_directories: ['../include', '../d3d12', '../../userspace/bench', '../../userspace/measure'],
    dependencies: [interface, d3dcopy_dep, cmocka_dep, threads_dep],
  )
endforeach
