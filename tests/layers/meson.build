# SPDX-License-Identifier: MIT

test('layers', find_program('run'), args: meson.project_build_root(),
  suite: 'plain', protocol: 'tap', timeout: 300)
