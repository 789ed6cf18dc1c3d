kernels = [
  'annealing',
  'contraction',
  'edge_words',
  'elimination',
  'excursion',
  'flow',
  'journal',
  'links',
  'low_index',
  'morse',
  'packing',
  'pairing',
  'psl_quotients',
  'ridges',
  'shelling',
  'subdivision',
  'tietze',
  'triangulation',
  'watch',
]

package = 'sage_spherecog._kernels'
fs = import('fs')
cython = meson.get_compiler('cython').cmd_array()

# Cython looks for declarations in folders named after the package, so they are copied there.
headers = []
foreach name : kernels + ['buffer', 'common', 'tables']
  if fs.exists(name + '.pxd')
    headers += name + '.pxd'
  endif
endforeach
declarations = custom_target(
  input: headers,
  output: 'declarations.stamp',
  command: [py, files('stage_declarations.py'), '@OUTPUT@', '@INPUT@'],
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
sources = {
  '_cyutility': custom_target(
    output: '_cyutility.cpp',
    command: [cython, '-3', '--cplus', '--generate-shared=@OUTPUT@'],
  ),
}
foreach name : kernels
  sources += {
    name: custom_target(
      input: name + '.pyx',
      output: name + '.cpp',
      depfile: name + '.cpp.dep',
      depends: declarations,
      command: [
        cython, '-3', '--cplus', '--depfile', '-X', ','.join(directives),
        '-I', meson.current_build_dir(), '--module-name', package + '.' + name,
        '--shared', package + '._cyutility', '@INPUT@', '-o', '@OUTPUT@',
      ],
    ),
  }
endforeach

foreach name, source : sources
  py.extension_module(
    name,
    source,
    cpp_args: checked ? ['-D_GLIBCXX_ASSERTIONS'] : [],
    install: true,
    subdir: 'sage_spherecog/_kernels',
  )
endforeach
