# Appends to the variable `out` a line of a version script for each class and free function that a
# header declares in its one namespace. They are told by starting in the first column.
function(roadlint_symbols_of header out)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${header})
  file(READ ${header} text)
  string(REGEX REPLACE "\\[\\[[a-z_]+\\]\\] " "" text "${text}")
  string(REGEX MATCH "\nnamespace ([a-z:]+) {" _ "${text}")
  string(REPLACE "::" ";" scopes "${CMAKE_MATCH_1}")
  set(scope "")
  foreach(name IN LISTS scopes)
    string(LENGTH ${name} length)
    string(APPEND scope ${length}${name})
  endforeach()

  set(lines "${${out}}")
  string(REGEX MATCHALL "\nclass [A-Za-z]+|\n([a-zA-Z][^\n(=;/]*[ &*])?[a-z_0-9]+\\(" found "${text}")
  foreach(declaration IN LISTS found)
    string(REGEX MATCH "([A-Za-z_0-9]+)\\(?$" _ "${declaration}")
    string(LENGTH ${CMAKE_MATCH_1} length)
    set(mangled ${scope}${length}${CMAKE_MATCH_1})
    if(declaration MATCHES "^\nclass")
      string(APPEND lines "    _ZN${mangled}*; _ZNK${mangled}*; _ZT[ISV]N${mangled}E;\n")
    elseif(NOT lines MATCHES "_ZN${mangled}\\*")
      string(APPEND lines "    _ZN${mangled}*;\n")
    endif()
  endforeach()
  set(${out} "${lines}" PARENT_SCOPE)
endfunction()

# roadlint_export(TARGET PUBLIC HEADER... PRIVATE HEADER...): the shared library exports the C API
# and what these headers declare. A CAD host may have loaded other versions of our libraries'
# templates, so all else is hidden. What is private binds only to hosts of the same release.
function(roadlint_export target)
  cmake_parse_arguments(PARSE_ARGV 1 headers "" "" "PUBLIC;PRIVATE")
  foreach(kind PUBLIC PRIVATE)
    set(symbols_${kind} "")
    foreach(header IN LISTS headers_${kind})
      cmake_path(ABSOLUTE_PATH header)
      roadlint_symbols_of(${header} symbols_${kind})
    endforeach()
  endforeach()
  set(script ${CMAKE_CURRENT_BINARY_DIR}/exports.map)
  file(CONFIGURE OUTPUT ${script} CONTENT [[
ROADLINT_1 {
  global:
    roadlint_*;
${symbols_PUBLIC}  local: *;
};
ROADLINT_PRIVATE_${PROJECT_VERSION} {
  global:
${symbols_PRIVATE}};
]])
  target_link_options(${target} PRIVATE LINKER:--version-script=${script})
  set_property(TARGET ${target} APPEND PROPERTY LINK_DEPENDS ${script})
endfunction()
