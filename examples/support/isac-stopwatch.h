// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef ISAC_STOPWATCH_H
#define ISAC_STOPWATCH_H

#include <functional>

namespace ns3::isac::example
{

/// What a piece of work cost.
struct Cost
{
    double seconds{0};   ///< of CPU time
    double megabytes{0}; ///< of resident memory at its peak
};

/// The least cost of so many tries. Each runs in a process of its own, and so has its own peak.
Cost MeasureApart(const std::function<void()>& work, int tries);

/// The CPU time in s of one call of something short: the least of five batches' means.
double MeasureCall(const std::function<void()>& call);

} // namespace ns3::isac::example

#endif // ISAC_STOPWATCH_H
