// SPDX-License-Identifier: GPL-2.0-or-later

// Senses a walking person on the 802.11ax traffic of a walking station, in a hall.

#include "support/isac-flags.h"
#include "support/isac-scenario.h"
#include "support/isac-wifi-network.h"

#include "ns3/isac-units.h"

#include <iostream>

using namespace ns3;
using namespace ns3::isac;
using namespace ns3::isac::example;

int
main(int argc, char* argv[])
{
    Scenario scenario;
    WifiNetwork network;
    CommandLine commandLine(__FILE__);
    commandLine.Usage("Senses a walking person on the 802.11ax traffic of a walking station.");
    commandLine.AddValue("band", "2.4, 5 or 6, in GHz", network.band);
    commandLine.AddValue("width", "20, 40, 80 or 160, in MHz", network.width);
    commandLine.AddValue("mcs", "The HE MCS of the data", network.mcs);
    commandLine.AddValue("maxAmpdu",
                         "The A-MPDU limit in bytes; 0 turns aggregation off",
                         network.maxAmpdu);
    commandLine.AddValue("spectrum",
                         "Use SpectrumWifiPhy rather than YansWifiPhy",
                         network.spectrum);
    ParseFlags(commandLine, argc, argv, scenario);
    RequireRange("mcs", network.mcs, 0, 11);
    RequireRange("width", network.width, 20, 160);
    RequireRange("maxAmpdu", network.maxAmpdu, 0, 6500631);

    const double tap = SPEED_OF_LIGHT / (network.width * 1e6);
    const Layout layout =
        scenario.layout == "fixed"
            ? MakeHall()
            : MakeRandomLayout(MakeHall().size, tap, 70, scenario.duration, LAYOUT_STREAM);
    const Hall hall(layout, scenario.contenders, scenario.duration);

    const NetDeviceContainer devices =
        InstallWifi(hall.accessPoint, hall.GetStations(), network, NETWORK_STREAM);
    scenario.traffic.capacity = GetCapacity(network);
    const Flows flows(devices, scenario.traffic, TRAFFIC_STREAM);

    const ObserverContainer observers =
        InstallSensing(MakeSensing(hall, scenario), devices.Get(1), scenario);

    std::cout << "Link:      802.11ax, " << network.band << " GHz, " << network.width
              << " MHz, MCS " << network.mcs << '\n';
    RunAndReport(observers, flows, scenario);
    return 0;
}
