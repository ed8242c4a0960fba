# CPack reads this once for each generator.
if(CPACK_GENERATOR STREQUAL DEB)
  find_program(file_tool file)
  find_program(dependency_tool dpkg-shlibdeps)
  if(NOT file_tool OR NOT dependency_tool)
    message(FATAL_ERROR "A .deb needs the packages `file` and `dpkg-dev`; ./check package deb installs them")
  endif()
endif()
