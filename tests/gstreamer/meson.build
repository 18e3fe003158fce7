# SPDX-License-Identifier: MIT
test('gstreamer-pipelines', find_program('pipelines.sh'),
  args: gstreamer_found ? gstreamer_plugin : [],
  suite: 'plain', protocol: 'tap', timeout: 300)

gstreamer_check = dependency('gstreamer-check-1.0', required: false,
  include_type: 'system')
if gstreamer_found and gstreamer_check.found()
  element_tests = executable('gstreamer-element', 'element.c', 'pictures.c',
    dependencies: [gstreamer_deps, gstreamer_check, cmocka_dep],
  )
  test('gstreamer-dmabufs', element_tests, args: gstreamer_plugin,
    suite: 'guest', timeout: 300)
  test('gstreamer-element', element_tests,
    args: [
      gstreamer_plugin,
      dependency('gstreamer-1.0').get_variable('pluginsdir') / 'libgstvideocrop.so',
    ],
    suite: 'host', timeout: 300)
endif
