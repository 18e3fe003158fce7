# SPDX-License-Identifier: MIT
add_languages('cpp', native: false)
# The benchmark has rig.h and random.h.
rig_inc = include_directories('../include', '../../userspace/bench', '../../userspace/measure')

# The objects are made in C, so they have none of the type information that
# the vptr sanitizer looks for.
no_vptr = '-fno-sanitize=vptr'

# Each program's sources, then its suites.
programs = {
  'objects': ['objects.c', []],
  'device': ['device.c', []],
  'commands': ['commands.c', ['threads', 'sharing']],
  'info-queue': ['info_queue.c', []],
  'd3dx12': ['d3dx12.cpp', []],
  'newer': ['newer.c', []],
  'adapters': [['adapters.cpp', keep_drivers], []],
  'large-copies': ['large_copies.c', ['host', 'threads']],
  'kernel-counts': ['kernel_counts.c', ['guest']],
}
foreach name, program : programs
  test('d3d12-' + name,
    executable('d3d12-' + name, program[0],
      c_args: '-Wno-unused-parameter',
      cpp_args: no_vptr,
      dependencies: [d3dcopy_d3d12_dep, cmocka_dep, threads_dep],
      include_directories: rig_inc,
    ),
    env: {'CMOCKA_MESSAGE_OUTPUT': 'TAP'},
    protocol: 'tap',
    suite: ['d3d12'] + program[1],
  )
endforeach

# The manual's example.
test('d3d12-first-device',
  executable('d3d12-first-device', 'first_device.cpp',
    cpp_args: no_vptr,
    dependencies: d3dcopy_d3d12_dep,
  ),
  suite: ['d3d12', 'host'],
)

random_copies = [executable('random-copies', 'random_copies.c',
  dependencies: d3dcopy_d3d12_dep,
  include_directories: rig_inc,
)]
if vkd3d_dep.found()
  random_copies += executable('random-copies-vkd3d', 'random_copies.c',
    dependencies: vkd3d_dep,
    include_directories: rig_inc,
  )
endif
test('d3d12-differential', find_program('differential.sh'),
  args: random_copies,
  protocol: 'tap',
  suite: ['d3d12', 'plain'],
  timeout: 300,
)
