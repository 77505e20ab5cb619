// SPDX-License-Identifier: GPL-2.0-or-later

#include "isac-error.h"

#include "ns3/fatal-impl.h"

#include <cstdio>
#include <cstdlib>
#include <iostream>

namespace ns3::isac
{

void
Fail(const std::string& message)
{
    std::cout.flush();
    std::cerr << "isac: error: " << message << std::endl;
    FatalImpl::FlushStreams();
    std::fflush(nullptr);
    // Static destructors would tear down a simulator that may be in the middle of an event.
    std::_Exit(EXIT_FAILURE);
}

} // namespace ns3::isac
