pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)

add_library(test_support STATIC support.c)
target_link_libraries(test_support PUBLIC bicmlab_static PkgConfig::CMOCKA)
target_compile_options(test_support PUBLIC -Wall)
target_compile_definitions(test_support PUBLIC SOURCE_DIR="${PROJECT_SOURCE_DIR}")

# One program per test_*.c. One that finds ../shared absent is reported as skipped.
file(GLOB programs CONFIGURE_DEPENDS test_*.c)
foreach(source IN LISTS programs)
    get_filename_component(program ${source} NAME_WE)
    string(REPLACE test_ "" name ${program})
    add_executable(${program} ${source})
    target_link_libraries(${program} PRIVATE test_support)
    add_test(NAME ${name} COMMAND ${program})
    set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77)
endforeach()

# These need many frames, and reach no code that the others do not: the sanitizers skip them.
set_tests_properties(coded_design error_rates reference_curves PROPERTIES LABELS statistics)

# For another processor it links the bare archive: see tests/neon.sh.
add_executable(kernels kernels.c)
target_include_directories(kernels PRIVATE $<TARGET_PROPERTY:bicmlab_base,INTERFACE_INCLUDE_DIRECTORIES>)
target_compile_definitions(kernels PRIVATE $<TARGET_PROPERTY:bicmlab_base,INTERFACE_COMPILE_DEFINITIONS>)
if(CMAKE_CROSSCOMPILING)
    add_dependencies(kernels bicmlab_static)
    target_link_libraries(kernels PRIVATE $<TARGET_FILE:bicmlab_static> -fopenmp m)
else()
    target_link_libraries(kernels PRIVATE bicmlab_static)
endif()
add_test(NAME kernels COMMAND kernels)

if(MPI_C_FOUND)
    set(launcher ${MPIEXEC_EXECUTABLE})
endif()
function(add_script name script)
    add_test(NAME ${name} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/${script}.sh $<TARGET_FILE:bicmlab> ${ARGN})
    set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77)
endfunction()
add_script(command command)
add_script(long_runs long_runs)
add_script(stored stored)
add_script(validation_checks validation_checks)
add_script(ranks ranks ${launcher})
add_script(slurm slurm)
add_script(python readers python)
add_script(octave readers octave)
if(NOT BICMLAB_SANITIZE)
    add_script(install install)
endif()

find_program(python python3)
if(python)
    add_test(NAME page COMMAND ${python} -B ${CMAKE_CURRENT_SOURCE_DIR}/test_page.py)
endif()

# The long validations: one program per validate_*.c, and the studies in validate.sh.
file(GLOB programs CONFIGURE_DEPENDS validate_*.c)
set(validations)
foreach(source IN LISTS programs)
    get_filename_component(program ${source} NAME_WE)
    add_executable(${program} ${source})
    target_link_libraries(${program} PRIVATE test_support)
    list(APPEND validations $<TARGET_FILE:${program}>)
endforeach()
add_custom_target(validate USES_TERMINAL
    COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/validate.sh $<TARGET_FILE:bicmlab> ${PROJECT_BINARY_DIR}/validation
            $<TARGET_FILE:test_reference_curves> ${validations})
