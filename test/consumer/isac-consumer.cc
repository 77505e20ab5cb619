// SPDX-License-Identifier: GPL-2.0-or-later

// The module's public interface, as a script outside the repository uses it.

#include "ns3/command-line.h"
#include "ns3/constant-velocity-mobility-model.h"
#include "ns3/isac-module.h"
#include "ns3/mobility-helper.h"
#include "ns3/packet.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/yans-wifi-helper.h"

#include <iostream>

using namespace ns3;

namespace
{

int g_estimates = 0;

void
OnEstimate(const isac::Estimate&)
{
    ++g_estimates;
}

void
Walk(Ptr<Node> node, const Vector& position, const Vector& velocity)
{
    auto mobility = CreateObject<ConstantVelocityMobilityModel>();
    mobility->SetPosition(position);
    mobility->SetVelocity(velocity);
    node->AggregateObject(mobility);
}

void
SendPeriodically(Ptr<NetDevice> from, Ptr<NetDevice> to)
{
    from->Send(Create<Packet>(1000), to->GetAddress(), 0x0800);
    Simulator::Schedule(MicroSeconds(500), &SendPeriodically, from, to);
}

/// Set up an 802.11ax link with downlink traffic, and return the station's device.
NetDeviceContainer
InstallLink(Ptr<Node> accessPoint, Ptr<Node> station)
{
    WifiHelper wifi;
    wifi.SetStandard(WIFI_STANDARD_80211ax);
    wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager", "DataMode", StringValue("HeMcs4"));
    YansWifiPhyHelper phy;
    phy.SetChannel(YansWifiChannelHelper::Default().Create());
    phy.Set("ChannelSettings", StringValue("{0, 160, BAND_5GHZ, 0}"));
    WifiMacHelper mac;
    mac.SetType("ns3::ApWifiMac");
    const NetDeviceContainer sender = wifi.Install(phy, mac, accessPoint);
    mac.SetType("ns3::StaWifiMac");
    NetDeviceContainer receiver = wifi.Install(phy, mac, station);
    Simulator::Schedule(MilliSeconds(300), &SendPeriodically, sender.Get(0), receiver.Get(0));
    return receiver;
}

} // namespace

int
main(int argc, char* argv[])
{
    std::string output = "out";
    CommandLine cmd(__FILE__);
    cmd.AddValue("output", "Folder for the results", output);
    cmd.Parse(argc, argv);

    NodeContainer nodes(3);
    Ptr<Node> walker = nodes.Get(2);
    Walk(nodes.Get(0), Vector(0, 0, 1.5), Vector());
    Walk(nodes.Get(1), Vector(8, 0, 1.5), Vector(0.5, 0.6, 0));
    Walk(walker, Vector(4, 5, 1.5), Vector(0.3, -1, 0));
    const NetDeviceContainer stationDevices = InstallLink(nodes.Get(0), nodes.Get(1));

    isac::SensingHelper sensing;
    sensing.AddScatterer(Vector(4, 9, 1.5), 2.0);
    sensing.AddScatterer(Vector(15, -4, 1.5), 4.0);
    sensing.AddScatterer(Vector(-2, -11, 1.5), 6.0);
    sensing.AddScatterer(walker->GetObject<MobilityModel>(), 1.0);
    sensing.SetObserverAttribute("Window", TimeValue(MilliSeconds(100)));
    sensing.SetEstimator("ns3::isac::CoherentEstimator");
    isac::ObserverContainer observers = sensing.Install(stationDevices);
    sensing.AssignStreams(observers, 100);
    sensing.EnableCsv(output, observers);
    observers.Get(0)->TraceConnectWithoutContext("Estimate", MakeCallback(&OnEstimate));

    Simulator::Stop(Seconds(1));
    Simulator::Run();
    Simulator::Destroy();
    std::cout << g_estimates << " estimates\n";
    return g_estimates > 0 ? 0 : 1;
}
