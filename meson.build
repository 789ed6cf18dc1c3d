project(
  'sage-spherecog',
  'cpp', 'cython',
  meson_version: '>=1.2',
  default_options: ['cpp_std=c++17', 'buildtype=release'],
)

py = import('python').find_installation(pure: false)

# A checkout that has been worked in holds files that must not reach a wheel.
litter = run_command(py, files('tools/build_products.py'), 'sage_spherecog', check: true)
litter = ['__pycache__'] + litter.stdout().splitlines()

install_subdir(
  'sage_spherecog',
  install_dir: py.get_install_dir(),
  exclude_directories: litter,
  exclude_files: litter,
)

subdir('cython_src')
