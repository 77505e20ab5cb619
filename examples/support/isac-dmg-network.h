// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef ISAC_DMG_NETWORK_H
#define ISAC_DMG_NETWORK_H

#include "isac-scenario.h"

namespace ns3::isac::example
{

struct DmgNetwork
{
    uint32_t mcs{12};
    uint32_t trnUnits{0};
    /// Whether the main flow has service periods of its own, rather than contending.
    bool servicePeriods{false};
};

/// The defaults of a scenario at 60 GHz, where paths turn twelve times as fast as at 5 GHz.
Scenario MakeDmgScenario();

/// An 802.11ad network. Returns the access point's device, then the stations'.
NetDeviceContainer InstallDmg(Ptr<Node> accessPoint,
                              const NodeContainer& stations,
                              const DmgNetwork& network,
                              int64_t stream);

/// A little more than such a network carries, in bit/s.
double GetCapacity(const DmgNetwork& network);

} // namespace ns3::isac::example

#endif // ISAC_DMG_NETWORK_H
