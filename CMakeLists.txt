cmake_minimum_required(VERSION 3.18)
project(bicmlab VERSION 0.1.0 LANGUAGES C DESCRIPTION "Link simulator and constellation optimiser")

option(BICMLAB_TESTS "Build the tests (needs cmocka and Random123)" OFF)
option(BICMLAB_WERROR "Treat warnings as errors" OFF)
option(BICMLAB_MPI "Use MPI, if it is found" ON)
option(BICMLAB_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(BICMLAB_FUZZ "The same, with the libFuzzer targets (needs clang)" OFF)

if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

find_package(OpenMP REQUIRED COMPONENTS C)
find_package(PkgConfig REQUIRED)
pkg_check_modules(LIBRARIES REQUIRED IMPORTED_TARGET fftw3f gsl nlopt yaml-0.1)
find_package(Threads REQUIRED)
include(cmake/hdf5.cmake)

# Without fused multiply-add, every SIMD tier rounds alike and so gives the same counts.
# Vectors wider than the tier are passed to inline functions only, so their ABI does not matter.
add_compile_options(-ffp-contract=off -fno-math-errno -Wno-psabi $<$<C_COMPILER_ID:Clang,AppleClang>:-Wno-pass-failed>)
add_compile_definitions(_DEFAULT_SOURCE _XOPEN_SOURCE=700 BL_VERSION="${PROJECT_VERSION}")
if(BICMLAB_FUZZ)
    add_compile_options(-fsanitize=fuzzer-no-link -DBL_MAX_GAP=1024UL)
endif()
if(BICMLAB_SANITIZE OR BICMLAB_FUZZ)
    add_compile_options(-fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all -g1)
    add_link_options(-fsanitize=address,undefined)
endif()
set(warnings -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wdouble-promotion -Wformat=2 -Wvla
    -Wcast-qual -Wstrict-prototypes -Wmissing-prototypes -Wwrite-strings -Wundef
    $<$<BOOL:${BICMLAB_WERROR}>:-Werror>)

# What every part of the library is compiled with.
add_library(bicmlab_base INTERFACE)
target_include_directories(bicmlab_base INTERFACE include src .)
target_link_libraries(bicmlab_base INTERFACE PkgConfig::LIBRARIES bicmlab_hdf5 OpenMP::OpenMP_C Threads::Threads m)
include(cmake/matio.cmake)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.c optimizer/*.c)
file(GLOB_RECURSE kernels CONFIGURE_DEPENDS src/*_kernel.c)
file(GLOB_RECURSE tables CONFIGURE_DEPENDS data/*)
add_custom_command(OUTPUT embedded.c DEPENDS ${tables} cmake/embed.cmake VERBATIM
    COMMAND ${CMAKE_COMMAND} -DDATA_DIR=${PROJECT_SOURCE_DIR}/data -DOUTPUT=embedded.c
            -P ${PROJECT_SOURCE_DIR}/cmake/embed.cmake)
set_source_files_properties(${PROJECT_BINARY_DIR}/embedded.c PROPERTIES
    COMPILE_OPTIONS -Wno-overlength-strings)

# The portable tier holds all the sources; the others hold the kernels again.
set(objects)
function(add_tier name)
    cmake_parse_arguments(PARSE_ARGV 1 tier "" "" "SOURCES;OPTIONS")
    add_library(tier_${name} OBJECT ${tier_SOURCES})
    target_link_libraries(tier_${name} PRIVATE bicmlab_base)
    target_compile_options(tier_${name} PRIVATE ${warnings} ${tier_OPTIONS})
    set(objects ${objects} $<TARGET_OBJECTS:tier_${name}> PARENT_SCOPE)
endfunction()
add_tier(portable SOURCES ${sources} embedded.c)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64" AND NOT BICMLAB_FUZZ)
    target_compile_definitions(bicmlab_base INTERFACE BL_HAVE_X86_TIERS)
    add_tier(avx2 SOURCES ${kernels} OPTIONS -DBL_TIER_AVX2 -mavx2)
    add_tier(avx512 SOURCES ${kernels}
        OPTIONS -DBL_TIER_AVX512 -mavx512f -mavx512bw -mavx512dq -mavx512vl)
elseif(CMAKE_SYSTEM_PROCESSOR MATCHES "aarch64|arm64" AND NOT BICMLAB_FUZZ)
    target_compile_definitions(bicmlab_base INTERFACE BL_HAVE_NEON_TIER)
    add_tier(neon SOURCES ${kernels} OPTIONS -DBL_TIER_NEON)
endif()

# libbicmlab.so exports include/bicmlab only. The command and the tests link the archive.
add_library(bicmlab_shared SHARED ${objects})
target_link_libraries(bicmlab_shared PRIVATE bicmlab_base)
target_include_directories(bicmlab_shared INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
set_target_properties(bicmlab_shared PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 0 EXPORT_NAME bicmlab)
add_library(bicmlab_static STATIC ${objects})
target_link_libraries(bicmlab_static PUBLIC bicmlab_base)
set_target_properties(bicmlab_shared bicmlab_static PROPERTIES OUTPUT_NAME bicmlab)

file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.c)
add_executable(bicmlab ${cli_sources})
target_link_libraries(bicmlab PRIVATE bicmlab_static)
target_compile_options(bicmlab PRIVATE ${warnings})
if(BICMLAB_MPI)
    # Debian's openmpi-bin has the compiler wrapper but not the headers, and FindMPI stops on that.
    find_program(MPI_C_COMPILER mpicc)
    if(MPI_C_COMPILER)
        execute_process(COMMAND ${MPI_C_COMPILER} -E -include mpi.h -x c /dev/null
            RESULT_VARIABLE lacks_mpi_header OUTPUT_QUIET ERROR_QUIET)
    endif()
    if(NOT lacks_mpi_header)
        find_package(MPI QUIET COMPONENTS C)
    endif()
endif()
if(MPI_C_FOUND)
    target_compile_definitions(bicmlab PRIVATE BL_HAVE_MPI)
    target_link_libraries(bicmlab PRIVATE MPI::MPI_C)
endif()

include(cmake/install.cmake)

file(GLOB benchmarks CONFIGURE_DEPENDS bench/*.c)
foreach(source IN LISTS benchmarks)
    get_filename_component(name ${source} NAME_WE)
    add_executable(bench_${name} EXCLUDE_FROM_ALL ${source})
    target_link_libraries(bench_${name} PRIVATE bicmlab_static)
endforeach()

if(BICMLAB_FUZZ)
    add_executable(fuzz tests/fuzz/fuzz.c)
    target_link_libraries(fuzz PRIVATE bicmlab_static -fsanitize=fuzzer)
endif()

if(BICMLAB_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
