// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef ISAC_WIFI_NETWORK_H
#define ISAC_WIFI_NETWORK_H

#include "ns3/net-device-container.h"
#include "ns3/node-container.h"

namespace ns3::isac::example
{

struct WifiNetwork
{
    double band{5};      ///< 2.4, 5 or 6, in GHz
    uint32_t width{160}; ///< in MHz
    uint32_t mcs{4};
    uint32_t streams{1};
    uint32_t maxAmpdu{65535}; ///< in bytes; 0 turns aggregation off
    bool ofdma{false};    ///< whether the access point schedules OFDMA both ways; needs spectrum
    bool spectrum{false}; ///< whether to use SpectrumWifiPhy rather than YansWifiPhy
};

/// A stock 802.11ax network in free space. Returns the access point's device, then the stations'.
NetDeviceContainer InstallWifi(Ptr<Node> accessPoint,
                               const NodeContainer& stations,
                               const WifiNetwork& network,
                               int64_t stream);

/// A little more than such a network carries, in bit/s.
double GetCapacity(const WifiNetwork& network);

} // namespace ns3::isac::example

#endif // ISAC_WIFI_NETWORK_H
