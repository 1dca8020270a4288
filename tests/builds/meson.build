project('shapes', 'c', default_options: ['c_std=c11', 'warning_level=3', 'werror=true'])
cc = meson.get_compiler('c')

found = ['-DSIZEOF_INT=@0@'.format(cc.sizeof('int'))]
if cc.has_header('unistd.h')
  found += '-DHAVE_UNISTD_H'
endif
foreach name : ['strdup', 'no_such_function']
  if cc.has_function(name)
    found += '-DHAVE_' + name.to_upper()
  endif
endforeach
assert(cc.has_argument('-fstack-protector-strong'))
assert(not cc.has_argument('-fstack-clash-protection'))

math = cc.find_library('m')
shapes = both_libraries('shapes', 'shapes.c', dependencies: math, gnu_symbol_visibility: 'hidden')
executable('with_shared', 'main.c', c_args: found, link_with: shapes.get_shared_lib())
executable('with_static', 'main.c', c_args: found, link_with: shapes.get_static_lib())
