// SPDX-License-Identifier: GPL-2.0-or-later

#include "isac-stopwatch.h"

#include "ns3/isac-error.h"

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <ctime>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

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

} // namespace

Cost
MeasureApart(const std::function<void()>& work, int tries)
{
    Cost least{INFINITY, INFINITY};
    for (int i = 0; i < tries; ++i)
    {
        std::fflush(nullptr);
        const pid_t child = fork();
        if (child == 0)
        {
            work();
            _exit(0);
        }
        int status = 0;
        rusage usage{};
        if (child < 0 || wait4(child, &status, 0, &usage) != child || status != 0)
        {
            Fail("a measurement did not finish. Its own message, if any, is above.");
        }
        least.seconds =
            std::min(least.seconds, ToSeconds(usage.ru_utime) + ToSeconds(usage.ru_stime));
        least.megabytes = std::min(least.megabytes, static_cast<double>(usage.ru_maxrss) / 1024);
    }
    return least;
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
