# The target bicmlab_hdf5. HDF5's Autotools builds, which most clusters have, install no pkg-config file.
add_library(bicmlab_hdf5 INTERFACE)
if(NOT HDF5_ROOT)
    pkg_search_module(HDF5_MODULE IMPORTED_TARGET hdf5-serial hdf5)
endif()
if(HDF5_MODULE_FOUND AND NOT HDF5_ROOT)
    target_link_libraries(bicmlab_hdf5 INTERFACE PkgConfig::HDF5_MODULE)
    return()
endif()

find_package(HDF5 REQUIRED COMPONENTS C)
target_include_directories(bicmlab_hdf5 SYSTEM INTERFACE ${HDF5_INCLUDE_DIRS})
target_link_libraries(bicmlab_hdf5 INTERFACE ${HDF5_LIBRARIES})
if(HDF5_IS_PARALLEL) # its header includes mpi.h
    find_package(MPI REQUIRED COMPONENTS C)
    target_link_libraries(bicmlab_hdf5 INTERFACE MPI::MPI_C)
endif()
