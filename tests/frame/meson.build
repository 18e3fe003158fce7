# SPDX-License-Identifier: MIT
# The library's harness, with topics of its own.
frame_topics = ['formats', 'pictures', 'refusals', 'cache', 'order', 'pointers']

frame_sources = files('blocks.c')
foreach topic : frame_topics
  frame_sources += files(topic + '.c')
endforeach

harness_sources = []
foreach source : test_sources
  if import('fs').parent(source).endswith('support')
    harness_sources += source
  endif
endforeach

frame_tests = executable('frame-tests', frame_sources,
  c_args: '-Wno-missing-field-initializers',
  include_directories: ['../lib/support', '../include', '../../userspace/measure'],
  objects: [
    library_tests.extract_objects(harness_sources),
    libd3dcopy.extract_all_objects(recursive: true),
  ],
  link_args: wraps,
  dependencies: internal_deps,
)

test('frames', frame_tests, args: frame_topics, suite: 'sharing', timeout: 600)
test('frames-threads', frame_tests, args: 'order', suite: ['host', 'threads'],
  timeout: 600)

if get_option('examples')
  test('frames-vivid', find_program('vivid.sh'), args: examples['camera'],
    suite: 'guest', protocol: 'tap', timeout: 600)
endif
