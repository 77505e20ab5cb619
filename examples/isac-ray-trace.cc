// SPDX-License-Identifier: GPL-2.0-or-later

// Senses a ray-traced channel, from a NIST Q-D file, on the traffic of an 802.11ad link.

#include "support/isac-dmg-network.h"
#include "support/isac-flags.h"

#include "ns3/config.h"
#include "ns3/double.h"
#include "ns3/isac-dmg-mcs.h"
#include "ns3/isac-error.h"
#include "ns3/isac-qd-reader.h"
#include "ns3/isac-ray-trace-scene.h"
#include "ns3/isac-units.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <iostream>

using namespace ns3;
using namespace ns3::isac;
using namespace ns3::isac::example;

namespace
{

constexpr const char* GENERATED = "generated";

/// Two seconds of two devices 4 m apart, two fixed reflectors, and a target that walks away.
RayTrace
GenerateTrace(Time step, double frequency)
{
    const Vector tx(0, 0, 1.5);
    const Vector rx(4, 0, 1.5);
    const Walk target{{2, 1.5, 1.2}, {3, 4.5, 1.2}, 1};
    const auto toward = [](const Vector& way) {
        return DirectionOf(AzimuthOf(way), ElevationOf(way));
    };
    const auto makeRay = [&](const Vector& point, double lossDb) {
        const double length = CalculateDistance(tx, point) + CalculateDistance(point, rx);
        const double freeSpace = SPEED_OF_LIGHT / frequency / (2 * TWO_PI * length);
        return Ray{length / SPEED_OF_LIGHT,
                   20 * std::log10(freeSpace) - lossDb,
                   toward(point - tx),
                   toward(point - rx)};
    };
    RayTrace trace{"the generated trace", {}};
    for (Time time; time < Seconds(2); time += step)
    {
        trace.steps.push_back({makeRay({2, 0, 1.5}, 0),
                               makeRay({2, 0, 3}, 10),
                               makeRay({2, -3, 1.5}, 10),
                               makeRay(target.At(time.GetSeconds()), 20)});
    }
    return trace;
}

RayTrace
ReadTrace(const std::string& input, const QdLink& link)
{
    const bool isDefault = link.tx == 0 && link.rx == 1 && link.paaTx == 0 && link.paaRx == 0;
    try
    {
        return ReadQdFile(input, isDefault ? std::nullopt : std::optional(link));
    }
    catch (const InputError& error)
    {
        Fail(error.what());
    }
}

/// A Q-D file has no positions, so the devices are put at the two ends of its shortest ray.
Layout
PlaceDevices(const RayTrace& trace)
{
    const Ray shortest = trace.GetShortestRay();
    const double length = std::max(shortest.delay * SPEED_OF_LIGHT, 0.1);
    const Vector way = DirectionOf(0, ElevationOf(shortest.departure));
    return {{{0, 0, 0}}, {{length * way.x, 0, length * way.z}}, {}, {}, {}};
}

/// The 802.11ad channel whose carrier is nearest.
uint32_t
ChooseChannel(double frequency)
{
    const double spacing = GetDmgChannelFrequency(2) - GetDmgChannelFrequency(1);
    const double channel = 1 + std::round((frequency - GetDmgChannelFrequency(1)) / spacing);
    return static_cast<uint32_t>(std::clamp(channel, 1.0, 6.0));
}

} // namespace

int
main(int argc, char* argv[])
{
    Scenario scenario = MakeDmgScenario();
    scenario.duration = Time(0);
    scenario.estimator = "coherent";
    DmgNetwork network;
    Text input{GENERATED};
    Time step = MilliSeconds(2);
    double frequency = 60e9;
    QdLink link;
    std::string moving = "none";
    bool fading = false;
    bool npy = false;
    bool spectrogram = false;
    CommandLine commandLine(__FILE__);
    commandLine.Usage("Senses a ray-traced channel on the traffic of an 802.11ad link.");
    commandLine.AddValue("input", "A NIST Q-D file, JSON or text, or 'generated'", input);
    commandLine.AddValue("step", "From one step of the trace to the next", step);
    commandLine.AddValue("frequency", "The carrier of the trace, in Hz", frequency);
    commandLine.AddValue("tx", "The transmitter's number in the file", link.tx);
    commandLine.AddValue("rx", "The receiver's number in the file", link.rx);
    commandLine.AddValue("paaTx", "The transmitter's array in the file", link.paaTx);
    commandLine.AddValue("paaRx", "The receiver's array in the file", link.paaRx);
    commandLine.AddValue("moving", "The traced device that moves: none or rx", moving);
    commandLine.AddValue("traffic", "periodic, bursty, saturated or tcp", scenario.traffic.kind);
    commandLine.AddValue("mcs", "The MCS of the data, 1 to 12", network.mcs);
    commandLine.AddValue("duration", "The simulated time; 0 for the trace's", scenario.duration);
    commandLine.AddValue("window", "The length of a window", scenario.window);
    commandLine.AddValue("estimator", "An estimator's name, or all", scenario.estimator);
    commandLine.AddValue("fading", "Let the rays fade the data too", fading);
    commandLine.AddValue("paths", "Also write paths.csv, for isac-replay", scenario.paths);
    commandLine.AddValue("npy", "Also write each packet's responses for NumPy", npy);
    commandLine.AddValue("spectrogram", "Also write the spectrogram", spectrogram);
    commandLine.AddValue("output", "The folder for the files", scenario.output);
    commandLine.Parse(argc, argv);
    RequireRange("step", step.GetSeconds() * 1e3, 0.01, 1e5, "ms");
    RequireRange("frequency", frequency, 57e9, 71e9, " Hz, the band of 802.11ad");
    RequireRange("mcs", network.mcs, 1, 12);
    RequireRange("duration", scenario.duration.GetSeconds(), 0, 1e6, "s");
    RequireRange("window", scenario.window.GetSeconds() * 1e3, 0.01, 1e5, "ms");
    RequireChoice("moving", moving, {"none", "rx"});
    RequireChoice("traffic", scenario.traffic.kind, {"periodic", "bursty", "saturated", "tcp"});

    RayTrace trace = input == GENERATED ? GenerateTrace(step, frequency) : ReadTrace(input, link);
    const std::size_t steps = trace.steps.size();
    const Time length = step * static_cast<int64_t>(steps);
    if (scenario.duration > length)
    {
        Fail(trace.name,
             ": the trace ends after step ",
             steps - 1,
             ", at ",
             length.GetSeconds(),
             " s, before the simulation does. Use a shorter --duration, or check --step.");
    }
    scenario.duration = scenario.duration.IsZero() ? length : scenario.duration;

    const Layout layout = PlaceDevices(trace);
    trace.Align(layout.accessPoint.from, layout.station.from);
    const Hall room(layout, 0, scenario.duration);
    const auto scene =
        CreateObjectWithAttributes<RayTraceScene>("Frequency", DoubleValue(frequency));
    scene->AddLink(room.accessPoint->GetId(), room.station->GetId(), std::move(trace), step);

    Config::SetDefault("ns3::isac::DmgPhy::ChannelNumber", UintegerValue(ChooseChannel(frequency)));
    const NetDeviceContainer devices =
        InstallDmg(room.accessPoint, room.GetStations(), network, NETWORK_STREAM);
    scenario.traffic.capacity = GetCapacity(network);
    const Flows flows(devices, scenario.traffic, TRAFFIC_STREAM);

    Config::SetDefault("ns3::isac::Estimator::Moving", StringValue(moving));
    SensingHelper sensing = MakeSensing(room, scenario);
    sensing.SetScene(scene);
    if (fading)
    {
        sensing.EnableFading(devices.Get(0)->GetChannel());
    }
    const ObserverContainer observers = InstallSensing(sensing, devices.Get(1), scenario);
    if (npy)
    {
        SensingHelper::EnableNpy(scenario.output, observers);
    }
    if (spectrogram)
    {
        SensingHelper::EnableSpectrogram(scenario.output, observers);
    }

    std::cout << "Trace:     " << input << ", " << steps << " steps of " << step.GetSeconds() * 1e3
              << " ms at " << frequency / 1e9 << " GHz\nLink:      802.11ad, MCS " << network.mcs
              << '\n';
    if (moving != "none")
    {
        std::cout << "Note:      a trace's true Doppler includes the receiver's motion, so the "
                     "errors below do not apply\n";
    }
    RunAndReport(observers, flows, scenario);
    return 0;
}
