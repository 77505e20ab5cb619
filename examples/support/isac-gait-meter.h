// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef ISAC_GAIT_METER_H
#define ISAC_GAIT_METER_H

// Reads a person's gait from a spectrogram.

#include <optional>
#include <vector>

namespace ns3::isac::example
{

/// What one column of a spectrogram shows.
struct GaitSample
{
    double time{0};   ///< in s
    double torso{0};  ///< the strongest line, in Hz
    double spread{0}; ///< the limbs' mean distance from it, as a share of it
};

/// The spectrum is a power for each of some evenly spaced Dopplers.
GaitSample MeasureGait(double time,
                       const std::vector<double>& dopplers,
                       const std::vector<double>& spectrum);

/// The limbs spread out once in each step. Returns that rate in Hz, given 1.5 s of samples or more.
std::optional<double> FindStepRate(const std::vector<GaitSample>& samples);

} // namespace ns3::isac::example

#endif // ISAC_GAIT_METER_H
