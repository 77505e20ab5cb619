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

/// The costs of two pieces of work.
struct Comparison
{
    Cost first;
    Cost second;

    double GetRatio() const
    {
        return second.seconds / first.seconds;
    }
};

/**
 * Compare two pieces of work, each run in a process of its own, and return the try with the median
 * ratio. A shared machine's speed swings within a second, so the two take turns on one core, and
 * the first, which may be run several times in a row, should last about as long as the second.
 */
Comparison MeasureSideBySide(const std::function<void()>& first,
                             const std::function<void()>& second,
                             int tries,
                             int firstRepeats = 1);

/// The CPU time in s of one call of something short: the least of five batches' means.
double MeasureCall(const std::function<void()>& call);

} // namespace ns3::isac::example

#endif // ISAC_STOPWATCH_H
