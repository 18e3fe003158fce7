# SPDX-License-Identifier: MIT

drop_copy = shared_module('drop_copy', 'drop_copy.c',
  dependencies: d3dcopy_dep,
  override_options: 'b_sanitize=none',
)

# Each script's suites, then its arguments after the tool.
foreach name, setup : {
  'kinds': [[], []],
  'reference': [[], []],
  'selftest': [[], []],
  'guest': ['guest', []],
  'output': ['host', drop_copy],
  'refusals': ['host', man_page],
  'reports': ['host', []],
}
  test('cli-' + name, find_program(name + '.sh'),
    args: [d3dcopy_tool, setup[1]],
    suite: setup[0],
    protocol: 'tap',
    timeout: 300,
  )
endforeach

test('cli-planes',
  executable('cli-planes', 'planes.c', dds_sources,
    include_directories: cli_inc,
    dependencies: [d3dcopy_dep, cmocka_dep],
  ),
  suite: 'host',
)
