# SPDX-License-Identifier: GPL-2.0-or-later

# With this project, an installed isac-campaign builds the user's scenario ISAC_SCRIPT.
cmake_minimum_required(VERSION 3.21)
set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type")
project(isac-scenario LANGUAGES CXX)
find_package(isac REQUIRED)
include(link-ns3.cmake)

add_executable(isac-script ${ISAC_SCRIPT})
target_link_libraries(isac-script PRIVATE isac::isac)
isac_link_all_ns3(isac-script)
