# SPDX-License-Identifier: GPL-2.0-or-later

# Finds an installed ns-3, and sets the variables that an ns-3 tree would: NS3_VER and lib<module>.
find_package(ns3 QUIET)
if(NOT ns3_FOUND)
  message(FATAL_ERROR "isac needs ns-3. Install the packages ns3 and libns3-dev, or clone isac into "
                      "the contrib folder of an ns-3 source tree."
  )
endif()
set(NS3_VER ${ns3_VERSION})
foreach(module core network mobility antenna propagation spectrum wifi internet applications
               flow-monitor
)
  if(TARGET ns3::lib${module})
    set(lib${module} ns3::lib${module})
  else()
    set(lib${module} ns3::${module})
  endif()
endforeach()

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
if(NOT CMAKE_CXX_STANDARD)
  if(NS3_VER VERSION_LESS 3.41)
    set(CMAKE_CXX_STANDARD 17)
  else()
    set(CMAKE_CXX_STANDARD 23)
  endif()
endif()
set(CMAKE_CXX_EXTENSIONS OFF)
