# SPDX-License-Identifier: MIT
# The project is rooted here, not in userspace/, because a subproject may only
# reach files below its root and the library shares uapi/ and the stream checker
# with the module.
project('d3dcopy', 'c',
  version: '1.2.0',
  license: 'MIT',
  meson_version: '>= 1.0.0',
  default_options: [
    'c_std=gnu11',
    'cpp_std=gnu++17',
    'warning_level=2',
    'buildtype=debugoptimized',
    'default_library=both',
  ],
)

cc = meson.get_compiler('c')
pkgconfig = import('pkgconfig')

add_project_arguments(
  '-D_GNU_SOURCE',
  '-D_FILE_OFFSET_BITS=64',
  cc.get_supported_arguments(
    '-Wshadow',
    '-Wmissing-prototypes',
    '-Wstrict-prototypes',
    '-Wvla',
  ),
  language: 'c',
)

threads_dep = dependency('threads')
libdrm_dep = dependency('libdrm', version: '>= 2.4.109')

uapi_inc = include_directories('uapi')
stream_inc = include_directories('kernel')
stream_source = files('kernel/d3dcopy_stream.c')

# A project that embeds this one wants the libraries alone.
standalone = not meson.is_subproject()
build_tests = standalone and get_option('tests')
# A plain "meson setup" must not need what only the tests do.
if build_tests
  cmocka_dep = dependency('cmocka', required: false)
  build_tests = cmocka_dep.found() and add_languages('cpp', native: false, required: false)
  if not build_tests
    warning('The tests need cmocka and a C++ compiler, and are left out.')
  endif
endif

# For programs that open Vulkan.
keep_drivers = []
if get_option('b_sanitize') != 'none'
  keep_drivers = files('tests/include/keep_drivers.c')
endif

folders = [
  ['userspace/libd3dcopy', true],
  ['userspace/d3d12', get_option('d3d12')],
  ['userspace/gstreamer', standalone],
  ['userspace/measure', standalone and (get_option('tool') or get_option('bench'))],
  ['userspace/cli', standalone and get_option('tool')],
  ['userspace/examples', standalone and get_option('examples')],
  ['userspace/examples/d3d12',
   standalone and get_option('examples') and get_option('d3d12')],
  ['userspace/bench', standalone and get_option('bench')],
  ['tests/lib', build_tests],
  ['tests/frame', build_tests],
  ['tests/gstreamer', build_tests],
  ['tests/cli', build_tests and get_option('tool')],
  ['tests/d3d12', build_tests and get_option('d3d12')],
  ['tests/vulkan', build_tests],
  ['tests/unplug', build_tests],
  ['tests/abi', build_tests],
  ['tests/layers', build_tests],
  ['tests/engines', build_tests],
  ['tests/fuzz', standalone and get_option('fuzz')],
]
foreach folder : folders
  if folder[1]
    subdir(folder[0])
  endif
endforeach
