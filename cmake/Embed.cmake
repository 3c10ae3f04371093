# roadlint_embed_list(TARGET NAME FILE...): builds text files into the program. The target's sources
# get them as string literals, divided by commas, with #include "embedded/NAME.inc".
function(roadlint_embed_list target name)
  set(output ${CMAKE_CURRENT_BINARY_DIR}/generated/embedded/${name}.inc)
  file(WRITE ${output}.new "")
  set(separator "")
  foreach(file IN LISTS ARGN)
    get_filename_component(path ${file} ABSOLUTE)
    file(READ ${path} text)
    file(APPEND ${output}.new "${separator}R\"embedded(${text})embedded\"\n")
    set(separator ",")
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${path})
  endforeach()
  file(COPY_FILE ${output}.new ${output} ONLY_IF_DIFFERENT)
  target_include_directories(${target} PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated)
endfunction()

# roadlint_embed(TARGET FILE): the same for one file, under its own name.
function(roadlint_embed target file)
  get_filename_component(name ${file} NAME)
  roadlint_embed_list(${target} ${name} ${file})
endfunction()
