// SPDX-License-Identifier: GPL-2.0-or-later

// The uplink of a walking phone: the access point senses two people whose paths cross.
// It takes the departure angles from the phone's four training streams, and uses no aid.

#include "support/isac-flags.h"
#include "support/isac-scenario.h"
#include "support/isac-wifi-network.h"

#include "ns3/pointer.h"
#include "ns3/string.h"

#include <iomanip>
#include <iostream>

using namespace ns3;
using namespace ns3::isac;
using namespace ns3::isac::example;

namespace
{

void
PrintSome(const Estimate& estimate)
{
    const bool isEveryFifth = estimate.start.GetMilliSeconds() / 100 % 5 == 1;
    if (isEveryFifth && estimate.status == Status::OK)
    {
        std::cout << std::fixed << std::setprecision(1) << estimate.start.GetSeconds() << " s  "
                  << std::setw(4) << estimate.path << std::setprecision(2) << std::setw(8)
                  << estimate.doppler << " Hz, truly" << std::setw(8)
                  << estimate.trueDoppler.value_or(0) << std::defaultfloat << '\n';
    }
}

} // namespace

int
main(int argc, char* argv[])
{
    Scenario scenario;
    scenario.duration = Seconds(5);
    scenario.traffic.uplink = true;
    CommandLine commandLine(__FILE__);
    commandLine.Usage("Senses two people on the uplink of a walking phone.");
    commandLine.AddValue("duration", "The simulated time", scenario.duration);
    commandLine.AddValue("output", "The folder for the files", scenario.output);
    commandLine.Parse(argc, argv);
    RequireRange("duration", scenario.duration.GetSeconds(), 0.001, 1e6, "s");

    Layout layout = MakeHall();
    layout.people = {{{9, 18, 1.5}, {11, 12, 1.5}, 1.1}, {{8.5, 13, 1.5}, {13, 19, 1.5}, 1.0}};
    const Hall hall(layout, 0, scenario.duration);

    WifiNetwork network;
    network.streams = 4;
    const NetDeviceContainer devices =
        InstallWifi(hall.accessPoint, hall.station, network, NETWORK_STREAM);
    const Flows flows(devices, scenario.traffic, TRAFFIC_STREAM);

    // [uplink]
    SensingHelper sensing;
    hall.AddScatterers(sensing);
    sensing.SetEstimator("coherent", "Moving", StringValue("tx"));
    sensing.SetObserverAttribute("TransmitArray", PointerValue(CreateObject<AntennaArray>()));
    // [end]
    const ObserverContainer observers = InstallSensing(sensing, devices.Get(0), scenario);
    observers.Get(0)->TraceConnectWithoutContext("Estimate", MakeCallback(&PrintSome));

    RunAndReport(observers, flows, scenario);
    return 0;
}
