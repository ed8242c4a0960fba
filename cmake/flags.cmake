set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2")
if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  add_compile_options(-O1)  # Inside a project that names no build type.
endif()

# These four are built with Clang.
set(sanitizers "-fsanitize=address,undefined -fno-sanitize-recover=all")
set(CMAKE_CXX_FLAGS_COVERAGE "-O1 -fprofile-instr-generate -fcoverage-mapping")
set(CMAKE_CXX_FLAGS_SANITIZE "-O1 ${sanitizers}")
set(CMAKE_CXX_FLAGS_HUNT "-O1 ${sanitizers} -D_GLIBCXX_ASSERTIONS")
set(CMAKE_CXX_FLAGS_FUZZ "-O1 ${sanitizers} -fsanitize=fuzzer-no-link")

# GCC 12 is the compiler that the warnings are tuned to, and only there are they errors.
function(qmpc_strict target)
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    target_compile_options(${target} PRIVATE
      -Wall -Wextra -Wpedantic -Wconversion -Wsign-conversion -Wshadow -Wold-style-cast
      -Wnon-virtual-dtor -Woverloaded-virtual -Wcast-qual -Wimplicit-fallthrough
      $<$<AND:$<BOOL:${PROJECT_IS_TOP_LEVEL}>,$<VERSION_LESS:${CMAKE_CXX_COMPILER_VERSION},13>>:-Werror>)
  else()
    target_compile_options(${target} PRIVATE -Wno-deprecated-declarations)  # Within libstdc++.
  endif()
endfunction()
