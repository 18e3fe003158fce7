# SPDX-License-Identifier: MIT

if get_option('default_library') == 'both' and not meson.is_cross_build()
  abi_libraries = [libd3dcopy.get_shared_lib()]
  if get_option('d3d12')
    abi_libraries += libd3dcopy_d3d12.get_shared_lib()
  endif
  test('abi', find_program('run'),
    args: abi_libraries,
    suite: 'plain',
    protocol: 'tap',
    timeout: 300,
  )
endif
