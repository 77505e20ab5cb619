# SPDX-License-Identifier: GPL-2.0-or-later

# A user's own project, which .ci/check-install builds against an installation.
cmake_minimum_required(VERSION 3.13)
project(isac-consumer LANGUAGES CXX)
find_package(isac 1 REQUIRED)

foreach(program isac-consumer isac-by-type-id)
  add_executable(${program} ${program}.cc)
  target_link_libraries(${program} PRIVATE isac::isac)
endforeach()
