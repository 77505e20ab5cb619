// SPDX-License-Identifier: GPL-2.0-or-later

// Senses a walking person on the 802.11ad traffic of a walking station, in a room.

#include "support/isac-dmg-network.h"
#include "support/isac-flags.h"

#include "ns3/isac-dmg-mcs.h"
#include "ns3/isac-units.h"

#include <iostream>

using namespace ns3;
using namespace ns3::isac;
using namespace ns3::isac::example;

namespace
{

void
Simulate(Scenario scenario, const DmgNetwork& network)
{
    const double tap = SPEED_OF_LIGHT / DmgMcs::CHIP_RATE;
    const Layout layout =
        scenario.layout == "fixed"
            ? MakeRoom()
            : MakeRandomLayout(MakeRoom().size, tap, 20, scenario.duration, LAYOUT_STREAM);
    const Hall room(layout, scenario.contenders, scenario.duration);

    const NetDeviceContainer devices =
        InstallDmg(room.accessPoint, room.GetStations(), network, NETWORK_STREAM);
    scenario.traffic.capacity = GetCapacity(network);
    const Flows flows(devices, scenario.traffic, TRAFFIC_STREAM);

    const ObserverContainer observers =
        InstallSensing(MakeSensing(room, scenario), devices.Get(1), scenario);

    std::cout << "Link:      802.11ad, 60.48 GHz, MCS " << network.mcs << ", "
              << (network.servicePeriods ? "with service periods" : "by contention") << '\n';
    RunAndReport(observers, flows, scenario);
}

} // namespace

int
main(int argc, char* argv[])
{
    Scenario scenario = MakeDmgScenario();
    DmgNetwork network;
    std::string access = "contention";
    CommandLine commandLine(__FILE__);
    commandLine.Usage("Senses a walking person on the 802.11ad traffic of a walking station.");
    commandLine.AddValue("mcs", "The MCS of the data, 1 to 12", network.mcs);
    commandLine.AddValue("trn", "The number of TRN units on each data PPDU", network.trnUnits);
    commandLine.AddValue("access", "contention, service-period, or compare to run both", access);
    ParseFlags(commandLine, argc, argv, scenario);
    // The control PHY, MCS 0, cannot carry a full IP packet.
    RequireRange("mcs", network.mcs, 1, 12);
    RequireRange("trn", network.trnUnits, 0, 16);
    RequireChoice("access", access, {"contention", "service-period", "compare"});

    network.servicePeriods = access == "service-period";
    Simulate(scenario, network);
    if (access == "compare")
    {
        std::cout << '\n';
        network.servicePeriods = true;
        scenario.output += "/service-period";
        Simulate(scenario, network);
    }
    return 0;
}
