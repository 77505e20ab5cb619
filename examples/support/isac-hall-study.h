// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef ISAC_HALL_STUDY_H
#define ISAC_HALL_STUDY_H

// Scene, radio, detection and estimation together, on a scripted link, over many random halls.

#include "isac-hall.h"
#include "isac-recording.h"
#include "isac-scripted-link.h"

#include <functional>

namespace ns3::isac::example
{

struct ScriptedRun
{
    Ppdu ppdu{MakePpdu()};
    Time duration{MilliSeconds(500)};
    Time gap{MicroSeconds(1600)}; ///< the mean between packets, here that of a saturated link
    double jitter{0.2};           ///< each gap is uniform within this share of the mean
    /// Changes the helper's settings, after the layout's scatterers have been added.
    std::function<void(SensingHelper&)> configure;
};

/// Simulate a layout from start to Simulator::Destroy.
Recording Simulate(const Layout& layout, const ScriptedRun& run);

/// So many halls of 30 x 20 m, or rooms of 10 x 8 m at 60 GHz, whose paths are so many taps apart.
/// They take the values of RngRun from the current one up; adjust may change each before it runs.
Tally StudyHalls(int count,
                 double taps,
                 const ScriptedRun& run,
                 const std::function<void(Layout&)>& adjust = {});

/// So many halls whose devices are fixed, and known to be. A second person starts within 1 m of the
/// line of sight, or 0.6 m from the station, and so beats with it.
Tally StudyPassersBy(int count, ScriptedRun run, bool besideStation, bool oneAntenna);

/// So many single windows in halls made to be awkward: scatterers in line, on the line of sight, on
/// a device or on one another, anyone at rest, few or bunched packets, any width and any SNR.
Tally StudyAwkwardHalls(int count);

/// In how many of so many halls two people, who pass 0.3 m apart on any headings, keep their names.
/// If resolvable, their paths begin and end a tap from each other and from the line of sight.
int StudyCrossings(int count, const ScriptedRun& run, bool resolvable);

} // namespace ns3::isac::example

#endif // ISAC_HALL_STUDY_H
