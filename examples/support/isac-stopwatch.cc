// SPDX-License-Identifier: GPL-2.0-or-later

#include "isac-stopwatch.h"

#include "ns3/isac-error.h"

#include <algorithm>
#include <cstdio>
#include <ctime>
#include <sched.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>
#include <vector>

namespace ns3::isac::example
{

namespace
{

double
ToSeconds(const timeval& time)
{
    return static_cast<double>(time.tv_sec) + 1e-6 * static_cast<double>(time.tv_usec);
}

double
CpuSeconds()
{
    return static_cast<double>(std::clock()) / CLOCKS_PER_SEC;
}

/// Keep this process, and those that it starts, on the core that it is on.
void
StayOnThisCore()
{
#ifdef __linux__
    cpu_set_t cores;
    CPU_ZERO(&cores);
    CPU_SET(sched_getcpu(), &cores);
    sched_setaffinity(0, sizeof(cores), &cores);
#endif
}

pid_t
Start(const std::function<void()>& work)
{
    std::fflush(nullptr);
    const pid_t child = fork();
    if (child == 0)
    {
        work();
        _exit(0);
    }
    return child;
}

Cost
Finish(pid_t child)
{
    int status = 0;
    rusage usage{};
    if (child < 0 || wait4(child, &status, 0, &usage) != child || status != 0)
    {
        Fail("a measurement did not finish. Its own message, if any, is above.");
    }
    return {ToSeconds(usage.ru_utime) + ToSeconds(usage.ru_stime),
            static_cast<double>(usage.ru_maxrss) / 1024};
}

} // namespace

Comparison
MeasureSideBySide(const std::function<void()>& first,
                  const std::function<void()>& second,
                  int tries,
                  int firstRepeats)
{
    StayOnThisCore();
    std::vector<Comparison> results(tries);
    for (Comparison& result : results)
    {
        const pid_t other = Start(second);
        for (int i = 0; i < firstRepeats; ++i)
        {
            const Cost cost = Finish(Start(first));
            result.first = {result.first.seconds + cost.seconds / firstRepeats, cost.megabytes};
        }
        result.second = Finish(other);
    }
    std::sort(results.begin(), results.end(), [](const Comparison& a, const Comparison& b) {
        return a.GetRatio() < b.GetRatio();
    });
    return results[tries / 2];
}

double
MeasureCall(const std::function<void()>& call)
{
    const auto batch = [&call](int calls) {
        const double start = CpuSeconds();
        for (int i = 0; i < calls; ++i)
        {
            call();
        }
        return CpuSeconds() - start;
    };
    int calls = 1;
    while (batch(calls) < 0.02)
    {
        calls *= 2;
    }
    return std::min({batch(calls), batch(calls), batch(calls), batch(calls), batch(calls)}) / calls;
}

} // namespace ns3::isac::example
