find_library(Z3_LIBRARY z3 REQUIRED)

qmpc_layer(engine FOLDERS properties/engine QUICK LINKS qmpc_views rapidcheck ${Z3_LIBRARY})
set(folders costs blocks paper extensions audit)
list(TRANSFORM folders PREPEND properties/)
qmpc_layer(properties FOLDERS ${folders} QUICK LINKS qmpc_engine)

# The audit's page shows the code that it judged.
list(TRANSFORM folders APPEND /*pp OUTPUT_VARIABLE statements)
file(GLOB_RECURSE embedded CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}
     spec/*pp impl/*pp adversaries/simulators/*pp ${statements})
list(FILTER embedded EXCLUDE REGEX /tests/)
list(APPEND embedded docs/map.md docs/errata.md cli/html/page.css)
add_custom_command(OUTPUT embedded.cpp
  COMMAND ${CMAKE_COMMAND} "-DFILES=${embedded}" -DOUTPUT=${PROJECT_BINARY_DIR}/embedded.cpp
          -P cmake/embed.cmake
  DEPENDS ${embedded} cmake/embed.cmake
  WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
  COMMENT "Embedding the sources" VERBATIM)
add_library(qmpc_embedded STATIC ${PROJECT_BINARY_DIR}/embedded.cpp)
target_include_directories(qmpc_embedded PRIVATE ${PROJECT_SOURCE_DIR})

qmpc_layer(cli FOLDERS cli WITHOUT cli/common LINKS qmpc_common qmpc_properties qmpc_embedded CLI11::CLI11)
target_compile_options(qmpc_cli PRIVATE -O0)


# mimalloc is for speed alone, and the sanitizers bring their own allocator.
add_library(qmpc_allocator INTERFACE)
if(LINUX AND NOT CMAKE_BUILD_TYPE MATCHES "Sanitize|Fuzz|Hunt")
  add_library(qmpc_new OBJECT cli/process/allocator.cpp)
  qmpc_strict(qmpc_new)
  target_include_directories(qmpc_new PRIVATE ${PROJECT_SOURCE_DIR})
  target_compile_options(qmpc_new PRIVATE -ftls-model=initial-exec)
  target_sources(qmpc_allocator INTERFACE $<TARGET_OBJECTS:qmpc_new>)
  find_library(MIMALLOC_LIBRARY mimalloc)
  find_path(MIMALLOC_INCLUDE mimalloc.h PATH_SUFFIXES mimalloc)
  if(MIMALLOC_LIBRARY AND MIMALLOC_INCLUDE)
    target_compile_definitions(qmpc_new PRIVATE QMPC_MIMALLOC)
    target_include_directories(qmpc_new SYSTEM PRIVATE ${MIMALLOC_INCLUDE})
    target_link_libraries(qmpc_allocator INTERFACE ${MIMALLOC_LIBRARY})
  endif()
endif()

file(GLOB_RECURSE all_code CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}
     spec/*pp impl/*pp adversaries/*pp runs/*pp properties/*pp library/*pp cli/*pp)
add_custom_command(OUTPUT includes-checked
  COMMAND ${CMAKE_COMMAND} "-DFILES=${all_code}" -P cmake/check_includes.cmake
  COMMAND ${CMAKE_COMMAND} -E touch ${PROJECT_BINARY_DIR}/includes-checked
  DEPENDS ${all_code} cmake/check_includes.cmake
  WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
  COMMENT "Checking what each folder includes" VERBATIM)
add_executable(qmpc cli/process/main.cpp includes-checked)
qmpc_strict(qmpc)
qmpc_link_optimised_first(qmpc)
target_link_libraries(qmpc PRIVATE qmpc_cli qmpc_allocator)

if(QMPC_MPI)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI COMPONENTS CXX)
endif()
if(QMPC_MPI AND MPI_FOUND)
  target_sources(qmpc PRIVATE cli/process/mpi_cluster.cpp)
  target_compile_definitions(qmpc PRIVATE QMPC_MPI)
  target_link_libraries(qmpc PRIVATE MPI::MPI_CXX)
endif()
