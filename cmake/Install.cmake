# The library congest::congest, and the rules for `cmake --install` and `cpack`.

add_library(congest_public INTERFACE)
add_library(congest::congest ALIAS congest_public)
set_target_properties(congest_public PROPERTIES EXPORT_NAME congest)
target_link_libraries(congest_public INTERFACE congest::experiments)
target_include_directories(congest_public INTERFACE "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>")

if(CONGEST_TESTS AND NOT CONGEST_SANITIZE)
  # Puts the examples under the project's warnings and linter.
  file(GLOB examples CONFIGURE_DEPENDS examples/own-protocol/*.cpp)
  add_library(congest_example OBJECT ${examples})
  congest_configure(congest_example)
  target_link_libraries(congest_example PRIVATE congest::congest)
endif()

if(NOT PROJECT_IS_TOP_LEVEL)
  set_target_properties(congest PROPERTIES EXCLUDE_FROM_ALL ON)
  return()
endif()

install(TARGETS congest)
install(TARGETS congest_public congest_experiments congest_oracles congest_protocols congest_sim
  congest_topologies congest_support EXPORT congest)
install(CODE "set(source_dir [[${PROJECT_SOURCE_DIR}]])
  set(include_dir [[${CMAKE_INSTALL_INCLUDEDIR}]])")
install(SCRIPT cmake/InstallHeaders.cmake)

install(DIRECTORY examples/specs DESTINATION "${CMAKE_INSTALL_DATADIR}/congest")
install(DIRECTORY examples DESTINATION "${CMAKE_INSTALL_DATADIR}/congest" PATTERN specs EXCLUDE
  PATTERN build EXCLUDE PATTERN results EXCLUDE)
set(schema "${PROJECT_BINARY_DIR}/spec.schema.json")
install(CODE "execute_process(COMMAND [[$<TARGET_FILE:congest>]] schema
  OUTPUT_FILE [[${schema}]] COMMAND_ERROR_IS_FATAL ANY)")
install(FILES "${schema}" DESTINATION "${CMAKE_INSTALL_DATADIR}/congest")
install(DIRECTORY docs TYPE DOC)
install(FILES README.md CHANGELOG.md TYPE DOC OPTIONAL)
install(FILES LICENSE TYPE DOC RENAME copyright)

include(CMakePackageConfigHelpers)
set(config_dir "${CMAKE_INSTALL_LIBDIR}/cmake/congest")
get_target_property(definitions congest_experiments COMPILE_DEFINITIONS)
set(with_mpi OFF)
if(CONGEST_WITH_MPI IN_LIST definitions)
  set(with_mpi ON)
endif()
configure_file(cmake/congestConfig.cmake.in package/congestConfig.cmake @ONLY)
write_basic_package_version_file(package/congestConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(DIRECTORY "${PROJECT_BINARY_DIR}/package/" DESTINATION "${config_dir}")
install(EXPORT congest NAMESPACE congest:: FILE congestTargets.cmake DESTINATION "${config_dir}")

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The congest authors")
set(CPACK_PACKAGE_DESCRIPTION
  "Sweeps distributed protocols over network topologies, plots their rounds and
messages, and proves approximation ratios against centralized solvers.")
set(CPACK_RESOURCE_FILE_LICENSE "${PROJECT_SOURCE_DIR}/LICENSE")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "gnuplot-nox | gnuplot, fonts-dejavu-core")
# What a project needs to link the library.
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "g++, cmake, pkg-config, libfmt-dev, libyaml-cpp-dev, \
libpugixml-dev, zlib1g-dev, libicu-dev, libarchive-dev, coinor-libcbc-dev, \
libbz2-dev, liblapack-dev, libopenmpi-dev")
include(CPack)
