# cmake -DFILES=... -P cmake/check_includes.cmake
# Fails if a file includes a later layer, or if a real protocol includes a functionality.
set(order spec impl adversaries properties library cli)
foreach(file IN LISTS FILES)
  string(REGEX MATCH "^[^/]*" layer ${file})
  list(FIND order ${layer} own_rank)
  file(STRINGS ${file} lines REGEX "^#include \"")
  foreach(line IN LISTS lines)
    string(REGEX REPLACE "^#include \"([^/]*)/.*" "\\1" included "${line}")
    list(FIND order "${included}" rank)
    if(rank EQUAL -1 OR rank GREATER own_rank OR file MATCHES "^library/include/")
      message(FATAL_ERROR "${file} reaches above its layer: ${line}")
    endif()
    if(layer STREQUAL "impl" AND NOT file MATCHES "^impl/hybrid/"
       AND line MATCHES "spec/functionalities/|impl/hybrid/")
      message(FATAL_ERROR "${file} is a real protocol and uses a functionality: ${line}")
    endif()
  endforeach()
endforeach()
