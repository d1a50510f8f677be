# Writes the files of configs/ as the entries of the array in io/reader/bundled.cpp.
file(GLOB bundled RELATIVE ${PROJECT_SOURCE_DIR}/configs CONFIGURE_DEPENDS configs/*.json configs/records/*.json)
set(entries "")
foreach(path IN LISTS bundled)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS configs/${path})
  file(READ configs/${path} text)
  string(REGEX REPLACE "\\.json$" "" name ${path})
  string(APPEND entries "BundledConfig{\"${name}\"sv, R\"json(${text})json\"sv},\n")
endforeach()
file(WRITE ${PROJECT_BINARY_DIR}/generated/bundled_configs.new "${entries}")
file(COPY_FILE ${PROJECT_BINARY_DIR}/generated/bundled_configs.new ${PROJECT_BINARY_DIR}/generated/bundled_configs.inc
  ONLY_IF_DIFFERENT)
