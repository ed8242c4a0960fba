# cmake -DFILES=... -P cmake/check_includes.cmake
# Fails if a file includes a later folder of this list, so folders have no cycle. A folder's tests
# rank with it.
set(order spec spec/functionalities
    impl/runtime impl/runtime/algebra impl/runtime/circuits impl/runtime/net impl/runtime/simulator
    impl/blocks impl/blocks/sync impl/blocks/async
    impl/paper impl/paper/counting impl/paper/sync impl/paper/async impl/paper/quorums
    impl/extensions/certified impl/extensions/few_quorums impl/extensions/linear impl/extensions/baselines impl/extensions
    impl/hybrid adversaries adversaries/simulators runs runs/trials runs/formats
    properties/views properties/engine properties/costs properties/blocks
    properties/paper/quorums properties/paper/counting properties/paper/costs properties/paper/mpc
    properties/extensions properties/audit properties/fuzzing cli/common cli library)

function(rank_of path result)
  string(REGEX REPLACE "(/tests)?/[^/]*$" "" folder "${path}")
  if(NOT folder STREQUAL "cli/common")
    string(REGEX REPLACE "^(library|cli)/.*" "\\1" folder "${folder}")
  endif()
  list(FIND order "${folder}" rank)
  if(rank EQUAL -1)
    message(FATAL_ERROR "${path} is in no folder that cmake/check_includes.cmake lists")
  endif()
  set(${result} ${rank} PARENT_SCOPE)
endfunction()

foreach(file IN LISTS FILES)
  rank_of(${file} own_rank)
  file(STRINGS ${file} lines REGEX "^ *# *include *(\"|<(spec|impl|adversaries|runs|properties|cli)/)")
  foreach(line IN LISTS lines)
    string(REGEX REPLACE "^[^\"<]*[\"<]([^\">]*).*" "\\1" included "${line}")
    if(file MATCHES "/(blocks|paper)/" AND included MATCHES "/extensions/")
      message(FATAL_ERROR "${file} is of the paper and includes an extension: ${line}")
    endif()
    rank_of(${included} rank)
    if(rank GREATER own_rank OR file MATCHES "^library/include/")
      message(FATAL_ERROR "${file} reaches above its folder: ${line}")
    endif()
    if(file MATCHES "^impl/" AND NOT file MATCHES "^impl/(hybrid|runtime/simulator)/|/tests/"
       AND included MATCHES "^spec/functionalities/|^impl/runtime/simulator/")
      message(FATAL_ERROR "${file} is a real protocol and uses a functionality or the simulator: ${line}")
    endif()
  endforeach()
endforeach()
