include(CMakePackageConfigHelpers)

# `./run` builds only the main program, so what else the build would make is optional here.
install(TARGETS cutdensity)
if(CUTDENSITY_RECHECK)
  install(TARGETS cutdensity-recheck OPTIONAL)
endif()
if(CUTDENSITY_MPI)  # Only by `cmake --install --component mpi`, so that the package does not depend on MPI.
  install(TARGETS cutdensity-mpi COMPONENT mpi EXCLUDE_FROM_ALL)
endif()
install(DIRECTORY configs io/schemas DESTINATION ${CMAKE_INSTALL_DATADIR}/cutdensity)
# The manual, with all that it links to.
install(DIRECTORY docs results DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(DIRECTORY io/schemas DESTINATION ${CMAKE_INSTALL_DOCDIR}/io)
install(FILES README.md LICENSE CITATION.cff DESTINATION ${CMAKE_INSTALL_DOCDIR})

install(DIRECTORY ${PROJECT_BINARY_DIR}/include/cutdensity DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/cutdensity)
install(TARGETS cutdensity_library EXPORT cutdensity-targets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(EXPORT cutdensity-targets NAMESPACE cutdensity:: DESTINATION ${package_dir})
write_basic_package_version_file(cutdensity-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES packaging/cutdensity-config.cmake ${PROJECT_BINARY_DIR}/cutdensity-config-version.cmake
  DESTINATION ${package_dir})

# A program of the build writes these, so a cross build needs an emulator for them.
if(NOT CMAKE_CROSSCOMPILING OR CMAKE_CROSSCOMPILING_EMULATOR)
  add_executable(cutdensity-manual packaging/manual.cpp)
  target_link_libraries(cutdensity-manual PRIVATE cutdensity_commands)
  set(completion ${PROJECT_SOURCE_DIR}/packaging/completion.bash)
  add_custom_command(OUTPUT cutdensity.1 cutdensity.bash DEPENDS cutdensity-manual ${completion}
    COMMAND cutdensity-manual cutdensity.1 ${completion} cutdensity.bash)
  add_custom_target(cutdensity-pages ALL DEPENDS cutdensity.1 cutdensity.bash)
  foreach(program IN ITEMS cutdensity cutdensity-recheck)
    install(FILES ${PROJECT_BINARY_DIR}/cutdensity.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1 RENAME ${program}.1
      OPTIONAL)
    install(FILES ${PROJECT_BINARY_DIR}/cutdensity.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions
      RENAME ${program} OPTIONAL)
  endforeach()
endif()

set(CPACK_GENERATOR DEB)
set(CUTDENSITY_MAINTAINER "The cutdensity developers <maintainers@cutdensity.example>" CACHE STRING
  "The Debian package's Maintainer field")
set(CPACK_PACKAGE_CONTACT ${CUTDENSITY_MAINTAINER})
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "prover of approximation ratios for Multiway Cut")
set(CPACK_PACKAGE_DESCRIPTION "Given a mixture of rounding schemes, cutdensity certifies the largest cut
density over the simplex, in exact or outward-rounded arithmetic. It also
searches for better mixtures, and runs them on graphs.")
set(CPACK_STRIP_FILES ON)
set(CPACK_PRE_BUILD_SCRIPTS ${PROJECT_SOURCE_DIR}/packaging/debian_policy.cmake)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "pkg-config, libfmt-dev, libgmp-dev, libmpfr-dev, libhwy-dev, coinor-libclp-dev, zlib1g-dev")
include(CPack)
