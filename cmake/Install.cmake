# Presets, RTL and the report's assets are compiled in, so the program needs none of the files that stand beside it.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

# All that `cmake --install` needs, and no tests.
add_custom_target(installable)
add_dependencies(installable farsim farsim_api manual)

install(TARGETS farsim)
install(FILES ${PROJECT_BINARY_DIR}/farsim.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${PROJECT_BINARY_DIR}/farsim.bash RENAME farsim
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(DIRECTORY configs DESTINATION ${CMAKE_INSTALL_DATADIR}/farsim)
install(FILES README.md CONTRIBUTING.md DESTINATION ${CMAKE_INSTALL_DOCDIR} OPTIONAL)
install(DIRECTORY docs examples tools/api/example DESTINATION ${CMAKE_INSTALL_DOCDIR})

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/farsim)
install(TARGETS farsim_api EXPORT farsim INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY tools/api/include/farsim TYPE INCLUDE)
install(EXPORT farsim NAMESPACE farsim:: FILE farsimConfig.cmake DESTINATION ${package_dir})
write_basic_package_version_file(farsimConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/farsimConfigVersion.cmake DESTINATION ${package_dir})

include(cmake/Python.cmake)

set(CPACK_GENERATOR DEB)
set(CPACK_SOURCE_GENERATOR "")
set(CPACK_PACKAGE_CONTACT "The farsim project" CACHE STRING "The maintainer that the package names")
set(CPACK_PACKAGE_DESCRIPTION
    "Tells how long the long-range Coulomb forces take on a simulated machine,\nhow wrong they are, and what the hardware costs. With libraries for C++, C and Python.")
set(CPACK_STRIP_FILES ON)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
    OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
# dpkg-shlibdeps finds the libraries. `farsim cosim` compiles RTL as it runs.
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "verilator (>= 5.006), g++, python3 (>= 3.9), python3-numpy")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "bash-completion, python3-pandas, yosys, opensta, qflow-tech-osu018, slurm-client")
include(CPack)
