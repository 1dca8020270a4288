lib_LTLIBRARIES = libshapes.la
libshapes_la_SOURCES = shapes.c
libshapes_la_CFLAGS = -fvisibility=hidden

bin_PROGRAMS = with_shared with_static
with_shared_SOURCES = main.c
with_shared_LDADD = libshapes.la
with_static_SOURCES = main.c
with_static_LDADD = libshapes.la
with_static_LDFLAGS = -static
