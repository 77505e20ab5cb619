// SPDX-License-Identifier: GPL-2.0-or-later

// Uses no symbol of the module, so a linker left to itself may drop the library.

#include "ns3/type-id.h"

#include <iostream>

int
main()
{
    ns3::TypeId type;
    if (!ns3::TypeId::LookupByNameFailSafe("ns3::isac::CoherentEstimator", &type))
    {
        std::cerr << "The isac library is not loaded.\n";
        return 1;
    }
    return 0;
}
