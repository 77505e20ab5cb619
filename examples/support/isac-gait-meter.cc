// SPDX-License-Identifier: GPL-2.0-or-later

#include "isac-gait-meter.h"

#include "ns3/isac-units.h"

#include <algorithm>
#include <complex>

namespace ns3::isac::example
{

namespace
{

constexpr double LIMB_REACH = 1.2; // a limb's Doppler is within so many torsos' of the torso's
constexpr double SLOWEST_STEPS = 0.8;
constexpr double FASTEST_STEPS = 4;
constexpr double RATE_SPACING = 0.002;
constexpr double LEAST_SPAN = 1.5;

} // namespace

GaitSample
MeasureGait(double time, const std::vector<double>& dopplers, const std::vector<double>& spectrum)
{
    // A parabola through the logarithms of the three highest bins.
    const auto peak = std::max_element(spectrum.begin() + 1, spectrum.end() - 1);
    const double below = std::log((peak[-1] + 1e-30) / (*peak + 1e-30));
    const double above = std::log((peak[1] + 1e-30) / (*peak + 1e-30));
    const double offset = below + above < 0 ? (below - above) / (2 * (below + above)) : 0;
    const double torso = dopplers[peak - spectrum.begin()] + offset * (dopplers[1] - dopplers[0]);

    // Noise and sidelobes, which differ from window to window, would pass for limbs.
    std::vector<double> sorted = spectrum;
    std::sort(sorted.begin(), sorted.end());
    const double floor = sorted[sorted.size() / 2];
    double power = 0;
    double moment = 0;
    for (std::size_t bin = 0; bin < spectrum.size(); ++bin)
    {
        const double distance = std::abs(dopplers[bin] - torso);
        if (distance < LIMB_REACH * std::abs(torso))
        {
            const double excess = std::max(spectrum[bin] - floor, 0.0);
            power += excess;
            moment += excess * distance / std::abs(torso);
        }
    }
    return {time, torso, power > 0 ? moment / power : 0};
}

std::optional<double>
FindStepRate(const std::vector<GaitSample>& samples)
{
    if (samples.empty() || samples.back().time - samples.front().time < LEAST_SPAN)
    {
        return std::nullopt;
    }
    double mean = 0;
    for (const GaitSample& sample : samples)
    {
        mean += sample.spread / samples.size();
    }
    std::pair<double, double> best; // the power and the rate
    for (int i = 0; SLOWEST_STEPS + i * RATE_SPACING <= FASTEST_STEPS; ++i)
    {
        const double rate = SLOWEST_STEPS + i * RATE_SPACING;
        std::complex<double> sum;
        for (const GaitSample& sample : samples)
        {
            sum += (sample.spread - mean) * std::polar(1.0, -TWO_PI * rate * sample.time);
        }
        best = std::max(best, {std::norm(sum), rate});
    }
    return best.second;
}

} // namespace ns3::isac::example
