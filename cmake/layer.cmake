# Most of the compiler's time goes into the same templates in every file, so each folder is compiled
# as one unit. The price: file-local names must differ within a folder.
function(qmpc_compile_by_folder target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${QMPC_UNITY} UNITY_BUILD_MODE GROUP)
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
  foreach(file IN LISTS ARGN)
    # All tests under one top folder are one unit.
    string(REGEX REPLACE "/(.*/)?tests/.*|/[^/]*$" "" folder ${file})
    string(REPLACE / _ folder ${folder})
    set_source_files_properties(${file} PROPERTIES UNITY_GROUP ${folder})
  endforeach()
endfunction()

# The linker keeps the first copy that it meets of each inline function. Without this, the protocols
# would call the copies from the layers that are built with little optimisation.
function(qmpc_link_optimised_first target)
  foreach(layer IN ITEMS qmpc_impl qmpc_adversaries qmpc_views qmpc_runs)
    target_link_options(${target} PRIVATE $<TARGET_OBJECTS:${layer}>)
  endforeach()
endfunction()

# A library of some folders, which links only to the layers below it. check_includes.cmake holds its
# #include lines to the same order. Runs spend little time in a QUICK one, so it is built for a
# short build. The SHARED one is the one that users link to.
function(qmpc_layer name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "QUICK;SHARED" "" "FOLDERS;WITHOUT;LINKS")
  set(target qmpc_${name})
  list(TRANSFORM arg_FOLDERS APPEND "/*.[ch]pp" OUTPUT_VARIABLE patterns)
  file(GLOB_RECURSE files CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} ${patterns})
  list(FILTER files EXCLUDE REGEX "/(tests|bench|process)/|main\\.cpp")
  if(arg_WITHOUT)
    list(FILTER files EXCLUDE REGEX "^${arg_WITHOUT}/")
  endif()
  if(arg_SHARED)
    add_library(${target} SHARED ${files})
    target_link_libraries(${target} PRIVATE ${arg_LINKS})
    target_include_directories(${target} PUBLIC
      $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/${name}/include>)
    target_compile_features(${target} PUBLIC cxx_std_20)
    qmpc_link_optimised_first(${target})
  else()
    add_library(${target} STATIC ${files})
    target_link_libraries(${target} PUBLIC ${arg_LINKS})
    target_include_directories(${target} PUBLIC ${PROJECT_SOURCE_DIR})
  endif()
  if(arg_QUICK)
    target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-Og>)
  endif()
  qmpc_strict(${target})
  qmpc_compile_by_folder(${target} ${files})
endfunction()
