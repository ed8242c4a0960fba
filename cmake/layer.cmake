function(qmpc_strict target)
  target_compile_options(${target} PRIVATE
    -Wall -Wextra -Wpedantic -Wconversion -Wsign-conversion -Wshadow -Wold-style-cast
    -Wnon-virtual-dtor -Woverloaded-virtual -Wcast-qual -Wimplicit-fallthrough
    $<$<BOOL:${PROJECT_IS_TOP_LEVEL}>:-Werror>)
endfunction()

# Most of the compiler's time goes into the same templates in every file, so each folder is compiled
# as one unit. The price: file-local names must differ within a folder.
function(qmpc_compile_by_folder target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${QMPC_UNITY} UNITY_BUILD_MODE GROUP)
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
  foreach(file IN LISTS ARGN)
    cmake_path(GET file PARENT_PATH folder)
    cmake_path(GET folder FILENAME folder)
    set_source_files_properties(${file} PROPERTIES UNITY_GROUP ${folder})
  endforeach()
endfunction()

# One static library for each top-level folder, which links only to the layers below it.
# check_includes.cmake holds its #include lines to the same order.
function(qmpc_layer name)
  file(GLOB_RECURSE files CONFIGURE_DEPENDS ${name}/*.cpp ${name}/*.hpp)
  list(FILTER files EXCLUDE REGEX "/${name}/(tests/|main\\.cpp)")
  set(stamp ${PROJECT_BINARY_DIR}/${name}.includes-checked)
  add_custom_command(OUTPUT ${stamp}
    COMMAND ${CMAKE_COMMAND} -DROOT=${PROJECT_SOURCE_DIR} -DLAYER=${name}
            -P ${PROJECT_SOURCE_DIR}/cmake/check_includes.cmake
    COMMAND ${CMAKE_COMMAND} -E touch ${stamp}
    DEPENDS ${files} ${PROJECT_SOURCE_DIR}/cmake/check_includes.cmake
    COMMENT "Checking what ${name}/ includes")
  add_library(qmpc_${name} STATIC ${files} ${stamp})
  qmpc_strict(qmpc_${name})
  target_include_directories(qmpc_${name} PUBLIC ${PROJECT_SOURCE_DIR})
  target_link_libraries(qmpc_${name} PUBLIC ${ARGN})
  qmpc_compile_by_folder(qmpc_${name} ${files})
endfunction()
