# SPDX-License-Identifier: MIT

foreach name, sources : {
  'stream': stream_source,
  'dds': dds_sources,
  'record': [],
}
  executable('fuzz-' + name, name + '.c', sources,
    include_directories: [uapi_inc, stream_inc, cli_inc],
    dependencies: name == 'stream' ? libdrm_dep : d3dcopy_dep,
    link_args: '-fsanitize=fuzzer',
  )
endforeach
