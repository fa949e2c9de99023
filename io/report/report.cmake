# Gives moses_io the report's page: finds D3 now, and has embed.cmake join the files at build time.

# Each module comes after those that it needs.
set(d3_modules
  array axis collection color dispatch format hierarchy interpolate path polygon quadtree selection
  time time-format timer force scale shape)
list(TRANSFORM d3_modules PREPEND d3-)

find_path(MOSES_D3_DIR d3-force/dist/d3-force.min.js
  PATHS ${CMAKE_PREFIX_PATH} /usr/share /usr/local/share
  PATH_SUFFIXES nodejs share/nodejs lib/node_modules/d3/node_modules
  NO_CMAKE_FIND_ROOT_PATH
  DOC "The folder that holds D3's modules, such as d3-force/")

set(d3_scripts "")
set(d3_licences "")
foreach(module IN LISTS d3_modules)
  set(script ${MOSES_D3_DIR}/${module}/dist/${module}.min.js)
  set(licence ${MOSES_D3_DIR}/${module}/LICENSE)
  if(NOT EXISTS ${licence})
    set(licence ${MOSES_D3_DIR}/../doc/node-${module}/copyright)
  endif()
  if(NOT EXISTS ${script} OR NOT EXISTS ${licence})
    message(FATAL_ERROR
      "The report needs D3, and its module ${module} or that module's licence was not found. "
      "Install it with\n  sudo apt-get install --no-install-recommends node-d3\n"
      "or from conda-forge as d3, or set MOSES_D3_DIR to a folder that holds the modules of D3 version 5.")
  endif()
  list(APPEND d3_scripts ${script})
  list(APPEND d3_licences ${licence})
endforeach()

file(GLOB page_files CONFIGURE_DEPENDS ${CMAKE_CURRENT_LIST_DIR}/page/*)
set(page_source ${CMAKE_CURRENT_BINARY_DIR}/report_page.cc)
add_custom_command(
  OUTPUT ${page_source}
  COMMAND ${CMAKE_COMMAND} "-DD3_MODULES=${d3_modules}" "-DD3_SCRIPTS=${d3_scripts}"
    "-DD3_LICENCES=${d3_licences}" -DVERSION=${PROJECT_VERSION} -DOUTPUT=${page_source}
    -P ${CMAKE_CURRENT_LIST_DIR}/embed.cmake
  DEPENDS ${CMAKE_CURRENT_LIST_DIR}/embed.cmake ${page_files} ${d3_scripts} ${d3_licences}
  COMMENT "Embedding the report's page"
  VERBATIM)
set_source_files_properties(${page_source} PROPERTIES COMPILE_OPTIONS -Wno-overlength-strings)
target_sources(moses_io PRIVATE ${page_source})
