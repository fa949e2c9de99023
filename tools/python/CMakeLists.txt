# The extension module moses._core. pyproject.toml builds it, and adds the package in moses/.
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
  OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
find_package(nanobind CONFIG REQUIRED)

# pip unpacks nanobind into a new folder for each build. Under one name, ccache knows it again.
file(CREATE_LINK ${NB_DIR} ${CMAKE_BINARY_DIR}/nanobind SYMBOLIC)
set(NB_DIR ${CMAKE_BINARY_DIR}/nanobind)

nanobind_add_module(_core NB_SUPPRESS_WARNINGS NB_DOMAIN moses)
moses_add_units(_core native)

# auditwheel counts on every system to have expat, but slim containers lack it.
find_library(MOSES_STATIC_EXPAT libexpat.a)
if(MOSES_STATIC_EXPAT AND SKBUILD)
  include(CheckSourceCompiles)
  set(CMAKE_REQUIRED_INCLUDES ${EXPAT_INCLUDE_DIRS})
  set(CMAKE_REQUIRED_LIBRARIES ${MOSES_STATIC_EXPAT} -shared)
  check_source_compiles(CXX "#include <expat.h>\nint main() { return !XML_ParserCreate(0); }"
    MOSES_STATIC_EXPAT_SUITS_A_MODULE)
endif()
if(MOSES_STATIC_EXPAT_SUITS_A_MODULE)
  target_link_libraries(_core PRIVATE ${MOSES_STATIC_EXPAT})
  target_link_options(_core PRIVATE LINKER:--as-needed)
endif()
target_link_libraries(_core PRIVATE moses_graph moses_engine moses_io moses_api moses_cli)

# With nothing else exported, no symbol of ours can meet one of another extension's.
moses_export_only(_core PyInit__core)

set_target_properties(_core PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS _core LIBRARY DESTINATION moses COMPONENT python EXCLUDE_FROM_ALL)
