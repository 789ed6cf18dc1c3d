# A folder of their own lets these have the same names as kernels of the search.
foreach name, source : checker_sources
  py.extension_module(
    name, source, cpp_args: cpp_args, install: true, subdir: 'sage_spherecog/_kernels/checker',
  )
endforeach
