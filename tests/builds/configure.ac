AC_INIT([shapes], [1.0])
AM_INIT_AUTOMAKE([foreign])
AC_PROG_CC
LT_INIT
AC_CHECK_HEADERS([unistd.h])
AC_CHECK_FUNCS([strdup no_such_function])
AC_CHECK_SIZEOF([int])
AC_SEARCH_LIBS([sqrt], [m])
AC_CONFIG_FILES([Makefile])
AC_OUTPUT
