// SPDX-License-Identifier: GPL-2.0-or-later

// The experiments of G. Ventura, Z. Bhalli, M. Rossi and J. Pegoraro, "Bistatic Doppler Frequency
// Estimation with Asynchronous Moving Devices for Integrated Sensing and Communications", on the
// module's radio and estimators, beside the Cramer-Rao bound.

#include "support/isac-flags.h"
#include "support/isac-letter-report.h"
#include "support/isac-letter-traffic.h"

#include "ns3/command-line.h"
#include "ns3/nstime.h"

#include <algorithm>
#include <iostream>
#include <thread>

using namespace ns3;
using namespace ns3::isac::example;

int
main(int argc, char* argv[])
{
    std::string figure = "all";
    isac::example::Text output = "isac-out";
    int64_t trials = 10000;
    int64_t threads = 0;
    bool waveform = false;

    CommandLine commandLine(__FILE__);
    commandLine.Usage("Reproduces the letter's figures, and writes letter.csv.");
    commandLine.AddValue("figure",
                         "all, 2a, 2b, 2c, 3a, 3b, period, lasting-angle, traffic or time",
                         figure);
    commandLine.AddValue("trials", "The number of random scenes for each box", trials);
    commandLine.AddValue("waveform", "Send every training field, which is far slower", waveform);
    commandLine.AddValue("threads", "The number of threads; 0 is one for each core", threads);
    commandLine.AddValue("output", "The folder to write to", output);
    commandLine.Parse(argc, argv);

    std::vector<std::string> figures = letter::GetFigureNames();
    figures.insert(figures.end(), {"traffic", "time", "all"});
    RequireChoice("figure", figure, figures);
    RequireRange("trials", trials, 1, 1e6);
    RequireRange("threads", threads, 0, 4096);

    // Until this call, ns-3 keeps a list of every Time, behind one lock.
    Time::SetResolution(Time::NS);

    std::vector<letter::Box> boxes;
    for (const std::string& name : letter::GetFigureNames())
    {
        if (figure == "all" || figure == name)
        {
            const std::vector<letter::Box> more = letter::GetBoxes(name);
            boxes.insert(boxes.end(), more.begin(), more.end());
        }
    }
    if (figure == "all" || figure == "traffic")
    {
        // Each window of packets serves many scenes.
        const std::size_t windows = std::clamp<int64_t>(trials / 20, 1, 100);
        for (const std::string& name : letter::GetTrafficNames())
        {
            std::cerr << "Simulating " << name << " traffic" << std::endl;
            boxes.push_back(letter::SimulateTraffic(name, windows));
        }
    }

    letter::RunOptions options;
    options.trials = trials;
    options.waveform = waveform;
    options.threads = threads > 0 ? threads : std::thread::hardware_concurrency();
    if (!boxes.empty())
    {
        letter::ReportErrors(boxes, options, output);
    }
    if (figure == "all" || figure == "time")
    {
        letter::ReportTimes(trials, output);
    }
    return 0;
}
