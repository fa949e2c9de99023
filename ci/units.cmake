# Most files take longer to read their headers than to compile, so a folder is compiled as one unit.

# usage: moses_add_units(TARGET FOLDER [APART FILE...] [EXCEPT FILE...])
# Gives the target the .cc files under the folder: a unit for its own, and one for each subfolder.
# Those that are APART stay by themselves, and come last. All paths start from the present folder.
#
# CMake's own unity files name their sources by absolute paths. These are the same in any checkout
# and in a subproject, so ccache serves them all.
function(moses_add_units target folder)
  cmake_parse_arguments(PARSE_ARGV 2 arg "" "" "APART;EXCEPT")
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} ${folder}/*.cc)
  list(REMOVE_ITEM sources ${arg_APART} ${arg_EXCEPT} "")
  if(NOT MOSES_UNITY)
    target_sources(${target} PRIVATE ${sources} ${arg_APART})
    return()
  endif()
  file(RELATIVE_PATH here ${PROJECT_SOURCE_DIR} ${CMAKE_CURRENT_SOURCE_DIR})
  set(units "")
  foreach(source IN LISTS sources)
    string(REGEX MATCH "^${here}/([^/]+/)?" unit ${here}/${source})
    list(APPEND units ${unit})
    string(APPEND text_of_${unit} "#include \"${here}/${source}\"\n")
  endforeach()
  list(REMOVE_DUPLICATES units)
  foreach(unit IN LISTS units)
    set(path ${MOSES_UNITS}/${unit}unit.cc)
    file(CONFIGURE OUTPUT ${path} CONTENT "${text_of_${unit}}" @ONLY)
    target_sources(${target} PRIVATE ${path})
  endforeach()
  target_sources(${target} PRIVATE ${arg_APART})
endfunction()
set(MOSES_UNITS ${CMAKE_BINARY_DIR}/moses_units)
