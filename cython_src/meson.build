# Each .pyx file is a kernel. Those in checker/ go into a package of their own.
listing = 'import glob, sys; print(*sorted(glob.glob(sys.argv[1], root_dir=sys.argv[2], recursive=True)))'
here = meson.current_source_dir()
kernels = run_command(py, '-c', listing, '**/*.pyx', here, check: true).stdout().split()
headers = run_command(py, '-c', listing, '**/*.pxd', here, check: true).stdout().split()

package = 'sage_spherecog._kernels'
fs = import('fs')
cython = meson.get_compiler('cython').cmd_array()

# Cython looks for declarations in folders named after the package, so they are copied there.
declarations = custom_target(
  input: headers,
  output: 'declarations.stamp',
  command: [py, files('stage_declarations.py'), '@OUTPUT@', here, headers],
)

checked = get_option('checked')
directives = [
  'boundscheck=' + (checked ? 'True' : 'False'),
  'initializedcheck=' + (checked ? 'True' : 'False'),
  'wraparound=False',
  'cdivision=True',
  'auto_pickle=False',
]

# One copy of Cython's memoryview code serves all kernels, which halves the build time.
utility = custom_target(
  output: '_cyutility.cpp',
  command: [cython, '-3', '--cplus', '--generate-shared=@OUTPUT@'],
)
cpp_args = checked ? ['-D_GLIBCXX_ASSERTIONS'] : []
sources = {'_cyutility': utility}
checker_sources = {}
foreach file : kernels
  name = fs.replace_suffix(file, '').replace('/', '.')
  source = custom_target(
    input: file,
    output: name + '.cpp',
    depfile: name + '.cpp.dep',
    depends: declarations,
    command: [
      cython, '-3', '--cplus', '--depfile', '-X', ','.join(directives),
      '-I', meson.current_build_dir(), '--module-name', package + '.' + name,
      '--shared', package + '._cyutility', '@INPUT@', '-o', '@OUTPUT@',
    ],
  )
  if file.startswith('checker/')
    checker_sources += {fs.stem(file): source}
  else
    sources += {name: source}
  endif
endforeach

foreach name, source : sources
  py.extension_module(
    name, source, cpp_args: cpp_args, install: true, subdir: 'sage_spherecog/_kernels',
  )
endforeach
subdir('checker')
