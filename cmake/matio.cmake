# MATLAB's .mat files are read through matio. Without it they are refused, and all else works.
# pkg-config would find this machine's library for a cross build too, so there it is off by default.
if(CMAKE_CROSSCOMPILING)
    set(matio_default OFF)
else()
    set(matio_default ON)
endif()
option(BICMLAB_MATIO "Read .mat files through matio, if it is found" ${matio_default})

if(BICMLAB_MATIO)
    pkg_check_modules(MATIO QUIET IMPORTED_TARGET matio>=1.5.18)
endif()
if(BICMLAB_MATIO AND MATIO_FOUND)
    # Being linked, it also enters the Debian package's dependencies, through dpkg-shlibdeps.
    target_compile_definitions(bicmlab_base INTERFACE BL_HAVE_MATIO)
    target_link_libraries(bicmlab_base INTERFACE PkgConfig::MATIO)
else()
    message(STATUS "Building without matio: .mat files will be refused")
endif()
