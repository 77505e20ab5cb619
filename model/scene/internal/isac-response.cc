// SPDX-License-Identifier: GPL-2.0-or-later

#include "isac-response.h"

#include <algorithm>

namespace ns3::isac::internal
{

namespace
{

constexpr double SAMPLES_PER_RIPPLE = 8;
constexpr double MOST_SAMPLES = 4096; // in one band
constexpr double LEAST_POWER = 1e-30; // so that a level in dB stays finite

} // namespace

std::vector<double>
GetBandPowers(const std::vector<Path>& paths, double lowest, double width, std::size_t bands)
{
    double earliest = INFINITY;
    double latest = 0;
    for (const Path& path : paths)
    {
        earliest = std::min(earliest, path.delay);
        latest = std::max(latest, path.delay);
    }
    const double ripples = width * std::max(latest - earliest, 0.0);
    const auto samples = static_cast<std::size_t>(
        std::clamp(std::ceil(SAMPLES_PER_RIPPLE * ripples), 1.0, MOST_SAMPLES));
    const double spacing = width / samples;

    std::vector<std::complex<double>> terms;
    std::vector<std::complex<double>> turns;
    for (const Path& path : paths)
    {
        terms.push_back(path.gain * std::polar(1.0, -TWO_PI * (lowest + spacing / 2) * path.delay));
        turns.push_back(std::polar(1.0, -TWO_PI * spacing * path.delay));
    }
    std::vector<double> powers(bands, LEAST_POWER);
    for (double& power : powers)
    {
        for (std::size_t sample = 0; sample < samples; ++sample)
        {
            std::complex<double> response;
            for (std::size_t i = 0; i < terms.size(); ++i)
            {
                response += terms[i];
                terms[i] *= turns[i];
            }
            power += std::norm(response) / samples;
        }
    }
    return powers;
}

} // namespace ns3::isac::internal
