# pip builds this, through scikit-build-core.
find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
set_directory_properties(PROPERTIES COMPILE_OPTIONS -ffp-contract=off)  # nanobind's own sources are not ours to warn about.
find_package(nanobind CONFIG REQUIRED)

nanobind_add_module(_core NB_SUPPRESS_WARNINGS core.cpp)
set_target_properties(_core PROPERTIES UNITY_BUILD OFF INSTALL_RPATH_USE_LINK_PATH ON)
target_compile_options(_core PRIVATE -Wall -Wextra -Wshadow $<$<BOOL:${CUTDENSITY_STRICT}>:-Werror>)
target_link_libraries(_core PRIVATE cutdensity_commands)
install(TARGETS _core LIBRARY DESTINATION cutdensity)
