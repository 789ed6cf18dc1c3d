project(
  'sage-spherecog',
  'cpp', 'cython',
  meson_version: '>=1.2',
  default_options: ['cpp_std=c++17', 'buildtype=release'],
)

py = import('python').find_installation(pure: false)

install_subdir(
  'sage_spherecog',
  install_dir: py.get_install_dir(),
  exclude_directories: ['__pycache__'],
)

subdir('cython_src')
