// SPDX-License-Identifier: GPL-2.0-or-later

#include "isac-letter-traffic.h"

#include "isac-scenario.h"
#include "isac-wifi-network.h"

#include "ns3/simulator.h"

namespace ns3::isac::example::letter
{

namespace
{

constexpr int64_t WINDOW_MS = 48;
constexpr int64_t START_MS = 200; // by when the traffic is under way

/// Every window counts, even one that gets no packet.
void
Record(PacketTimes* times, const Ppdu& ppdu)
{
    const int64_t since = (ppdu.start - MilliSeconds(START_MS)).GetNanoSeconds();
    const int64_t length = WINDOW_MS * 1000000;
    if (ppdu.used && since >= 0 && since / length < static_cast<int64_t>(times->windows.size()))
    {
        times->windows[since / length].push_back(since % length / 1e9);
    }
}

} // namespace

std::vector<std::string>
GetTrafficNames()
{
    return {"periodic", "bursty", "tcp", "saturated", "contended", "congested"};
}

Box
SimulateTraffic(const std::string& name, std::size_t windows)
{
    const auto times = std::make_shared<PacketTimes>();
    times->name = name;
    times->windows.resize(windows);

    // The observer only has to choose the packets, so it gets the least work that it can have.
    Scenario scenario;
    scenario.aids = true;
    scenario.antennas = 1;
    scenario.estimator = "static-rx";
    scenario.output = "";
    scenario.contenders = name == "contended" || name == "congested" ? 4 : 0;
    scenario.traffic.kind = scenario.contenders > 0 ? "periodic" : name;
    scenario.traffic.capacity = GetCapacity({});
    if (name == "congested")
    {
        scenario.traffic.contenderLoad = scenario.traffic.capacity / scenario.contenders;
    }
    const Time duration = MilliSeconds(START_MS + WINDOW_MS * windows + 10); // the last PPDU ends

    const Hall hall(MakeHall(), scenario.contenders, duration);
    const NetDeviceContainer devices =
        InstallWifi(hall.accessPoint, hall.GetStations(), {}, NETWORK_STREAM);
    const Flows flows(devices, scenario.traffic, TRAFFIC_STREAM);
    InstallSensing(MakeSensing(hall, scenario), devices.Get(1), scenario)
        .Get(0)
        ->TraceConnectWithoutContext("Ppdu", MakeBoundCallback(&Record, times.get()));
    Simulator::Stop(duration);
    Simulator::Run();
    Simulator::Destroy();

    Box box{"traffic", DOPPLER, {BAND_5, 4, WINDOW_MS, 10, 3}};
    box.setting.traffic = times;
    return box;
}

} // namespace ns3::isac::example::letter
