# libmoses_c.so holds all the layers, and exports only what moses/c.h declares.
add_library(moses_c SHARED)
moses_add_units(moses_c .)
add_library(moses::c ALIAS moses_c)
target_sources(moses_c PUBLIC FILE_SET HEADERS BASE_DIRS include FILES include/moses/c.h)
target_link_libraries(moses_c PRIVATE moses_api moses_graph moses_engine moses_io)
moses_use_precompiled(moses_c moses_common_headers)
# Later releases only add functions, so the soname stays.
set_target_properties(moses_c PROPERTIES
  EXPORT_NAME c SOVERSION 1 VERSION 1.${PROJECT_VERSION_MINOR}.${PROJECT_VERSION_PATCH})
moses_export_only(moses_c moses_*)

if(NOT MOSES_INSTALL)
  return()
endif()
install(TARGETS moses_c EXPORT mosesTargets FILE_SET HEADERS)

# Its paths start from its own folder, so an installed tree can be moved.
file(RELATIVE_PATH to_headers ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
file(WRITE ${CMAKE_CURRENT_BINARY_DIR}/moses_c.pc "\
libdir=\${pcfiledir}/..
includedir=\${pcfiledir}/${to_headers}

Name: moses_c
Description: ${PROJECT_DESCRIPTION}
Version: ${PROJECT_VERSION}
Cflags: -I\${includedir}
Libs: -L\${libdir} -lmoses_c
")
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/moses_c.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
