# SPDX-License-Identifier: GPL-2.0-or-later

# Links a user's script to every library of the installed ns-3, since it may use any module.
# As in ns-3's default profile, the script's own NS_LOG and NS_ASSERT lines are compiled in.
function(isac_link_all_ns3 script)
  target_compile_definitions(${script} PRIVATE NS3_LOG_ENABLE NS3_ASSERT_ENABLE)
  get_property(targets DIRECTORY PROPERTY IMPORTED_TARGETS)
  list(FILTER targets INCLUDE REGEX "^ns3::")
  foreach(target ${targets})
    get_target_property(type ${target} TYPE)
    if(type STREQUAL "SHARED_LIBRARY")
      target_link_libraries(${script} PRIVATE ${target})
    endif()
  endforeach()
endfunction()
