cmake_minimum_required(VERSION 3.22)
project(example LANGUAGES CXX)

if(CUTDENSITY_REPOSITORY)
  include(FetchContent)
  FetchContent_Declare(cutdensity GIT_REPOSITORY ${CUTDENSITY_REPOSITORY} GIT_TAG main)
  FetchContent_MakeAvailable(cutdensity)
else()
  find_package(cutdensity 1 REQUIRED)
endif()

add_executable(example example.cpp)
target_link_libraries(example PRIVATE cutdensity::cutdensity)
