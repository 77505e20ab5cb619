// SPDX-License-Identifier: GPL-2.0-or-later

#include "isac-dmg-network.h"

#include "ns3/isac-dmg-helper.h"
#include "ns3/isac-dmg-mcs.h"
#include "ns3/uinteger.h"

namespace ns3::isac::example
{

Scenario
MakeDmgScenario()
{
    Scenario scenario;
    scenario.duration = Seconds(2);
    scenario.window = MilliSeconds(32);
    scenario.traffic.load = 50e6;
    scenario.traffic.contenderLoad = 300e6;
    scenario.traffic.burst = MilliSeconds(1);
    scenario.traffic.start = MilliSeconds(5);
    return scenario;
}

NetDeviceContainer
InstallDmg(Ptr<Node> accessPoint,
           const NodeContainer& stations,
           const DmgNetwork& network,
           int64_t stream)
{
    DmgHelper dmg;
    dmg.SetMacAttribute("Mcs", UintegerValue(network.mcs));
    dmg.SetMacAttribute("TrnUnits", UintegerValue(network.trnUnits));
    NetDeviceContainer devices = dmg.Install(accessPoint, stations);
    DmgHelper::AssignStreams(devices, stream);
    if (network.servicePeriods)
    {
        // A fifth of the time after the beacon header, in slices. Between them the link contends.
        for (int64_t start = 2600; start + 400 <= 102400; start += 2000)
        {
            DmgHelper::AddServicePeriod(devices.Get(0),
                                        devices.Get(1),
                                        MicroSeconds(start),
                                        MicroSeconds(400));
        }
    }
    return devices;
}

double
GetCapacity(const DmgNetwork& network)
{
    // Headers and contention add a little over 60 us to each A-MPDU of 64 packets.
    constexpr double AMPDU_BITS = 64 * 1448 * 8;
    return AMPDU_BITS / (AMPDU_BITS / DmgMcs(network.mcs).GetDataRate() + 50e-6);
}

} // namespace ns3::isac::example
