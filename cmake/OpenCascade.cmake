# roadlint_link_open_cascade(TARGET TOOLKIT...): links those toolkits alone.
#
# The package's own configuration is not used: it wants the development files of every module,
# and of Tcl and TBB, and sets compile definitions on the whole folder.
find_path(OPEN_CASCADE_INCLUDE_DIR Standard_Version.hxx PATH_SUFFIXES opencascade REQUIRED)

function(roadlint_link_open_cascade target)
  target_include_directories(${target} SYSTEM PRIVATE ${OPEN_CASCADE_INCLUDE_DIR})
  foreach(toolkit IN LISTS ARGN)
    # Release 7.8 renamed the toolkits of STEP and IGES.
    string(REGEX REPLACE "^TK(STEP|IGES).*" "TKDE\\1" renamed ${toolkit})
    find_library(${toolkit}_LIBRARY NAMES ${toolkit} ${renamed} REQUIRED)
    target_link_libraries(${target} PRIVATE ${${toolkit}_LIBRARY})
  endforeach()
endfunction()
