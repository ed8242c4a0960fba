# cmake -DROOT=... -DLAYER=... -P check_includes.cmake
# Fails if the layer includes a later one, or if a real protocol includes a functionality.
set(order spec impl adversaries properties cli)
list(FIND order ${LAYER} own_rank)
file(GLOB_RECURSE files RELATIVE ${ROOT} ${ROOT}/${LAYER}/*.cpp ${ROOT}/${LAYER}/*.hpp)
foreach(file IN LISTS files)
  file(STRINGS ${ROOT}/${file} lines REGEX "^#include \"")
  foreach(line IN LISTS lines)
    string(REGEX REPLACE "^#include \"([^/]*)/.*" "\\1" included "${line}")
    list(FIND order "${included}" rank)
    if(rank EQUAL -1 OR rank GREATER own_rank)
      message(FATAL_ERROR "${file} reaches above its layer: ${line}")
    endif()
    if(LAYER STREQUAL "impl" AND NOT file MATCHES "^impl/hybrid/"
       AND line MATCHES "spec/functionalities/|impl/hybrid/")
      message(FATAL_ERROR "${file} is a real protocol and uses a functionality: ${line}")
    endif()
  endforeach()
endforeach()
