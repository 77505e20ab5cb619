// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef ISAC_SCENARIO_H
#define ISAC_SCENARIO_H

// What isac-wifi and isac-dmg share: their flags, and a run with its summary.

#include "isac-flags.h"
#include "isac-hall.h"
#include "isac-traffic.h"

#include "ns3/command-line.h"
#include "ns3/isac-sensing-summary.h"

namespace ns3::isac::example
{

struct Scenario
{
    Traffic traffic;
    uint32_t contenders{0};
    Time duration{Seconds(10)};
    Time window{MilliSeconds(100)};
    std::string estimator{"all"};
    bool sensing{true};
    bool aids{false};
    uint32_t antennas{4};
    std::string layout{"fixed"};
    bool paths{false};
    Text output{"isac-out"}; ///< empty for no files
};

/// Add a scenario's flags to a program's own, parse them all, and check the scenario's.
void ParseFlags(CommandLine& commandLine, int argc, char* argv[], Scenario& scenario);

/// A helper with the hall's scatterers and the scenario's settings.
SensingHelper MakeSensing(const Hall& hall, const Scenario& scenario);

/// Install observers if the scenario senses, with their streams and files.
ObserverContainer InstallSensing(const SensingHelper& sensing,
                                 Ptr<NetDevice> receiver,
                                 const Scenario& scenario);

/// Simulate, print the summary, write summary.csv, and destroy the simulation.
void RunAndReport(const ObserverContainer& observers, const Flows& flows, const Scenario& scenario);

/// The first random stream of each part, so that none depends on what else a run contains.
enum Streams : int64_t
{
    LAYOUT_STREAM = 0,
    SENSING_STREAM = 100,
    TRAFFIC_STREAM = 10000,
    NETWORK_STREAM = 20000
};

} // namespace ns3::isac::example

#endif // ISAC_SCENARIO_H
