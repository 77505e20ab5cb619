// SPDX-License-Identifier: GPL-2.0-or-later

#include "isac-test.h"

#include "ns3/config.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/simulator.h"

#include <array>
#include <cstdio>
#include <iostream>
#include <sys/wait.h>
#include <unistd.h>

namespace ns3::isac::test
{

Suite::Suite(const std::string& name)
    : TestSuite(name)
{
}

bool
Suite::Add(TestCase* testCase)
{
    AddTestCase(testCase);
    return true;
}

Case::Case(const std::string& name)
    : TestCase(name)
{
}

void
Case::Skip(const std::string& reason) const
{
    std::cout << "SKIP " << GetName() << ": " << reason << std::endl;
}

void
Case::DoSetup()
{
    RngSeedManager::SetSeed(1);
    RngSeedManager::SetRun(1);
}

void
Case::DoTeardown()
{
    Simulator::Destroy();
    Config::Reset();
}

void
After(Time delay, const std::function<void()>& action)
{
    void (*call)(const std::function<void()>&) = [](const std::function<void()>& due) { due(); };
    Simulator::Schedule(delay, call, action);
}

std::string
FailureOf(const std::function<void()>& action)
{
    std::array<int, 2> ends{};
    std::cout.flush();
    std::fflush(nullptr);
    if (pipe(ends.data()) != 0)
    {
        return "";
    }
    const pid_t child = fork();
    if (child == 0)
    {
        dup2(ends[1], STDERR_FILENO);
        action();
        _exit(0);
    }
    close(ends[1]);
    std::string message;
    std::array<char, 256> buffer{};
    for (ssize_t count = 0; (count = read(ends[0], buffer.data(), buffer.size())) > 0;)
    {
        message.append(buffer.data(), count);
    }
    close(ends[0]);
    int status = 0;
    waitpid(child, &status, 0);
    return WIFEXITED(status) && WEXITSTATUS(status) == 1 ? message : "";
}

} // namespace ns3::isac::test
