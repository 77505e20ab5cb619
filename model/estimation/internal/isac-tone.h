// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef ISAC_TONE_H
#define ISAC_TONE_H

#include "isac-periodogram.h"

#include <complex>

namespace ns3::isac::internal
{

/// How well a path's rate is known.
enum class Clarity
{
    ABSENT,    ///< nothing stands out of the noise
    AMBIGUOUS, ///< another rate fits about as well, or none in the range fits
    CLEAR
};

/// The rotation that best explains a series.
struct Tone
{
    Clarity clarity{Clarity::ABSENT};
    double rate{0};           ///< at time 0, in Hz
    double chirp{0};          ///< the change of the rate, in Hz/s; 0 unless it is significant
    double amplitude{0};      ///< on the scale of the series
    double phaseVariance{0};  ///< of one packet, in rad^2
    double freedom{0};        ///< of phaseVariance
    double leverage{0};       ///< the rate's variance in Hz^2 for each rad^2 of phaseVariance
    double misfitVariance{0}; ///< what unsteady motion or another path adds to it, in Hz^2
};

/// Finds the maximum-likelihood rate of series that share their packet times.
class ToneFinder
{
  public:
    /// For ascending times in s that span some time, and rates within +-maxRate Hz.
    ToneFinder(const std::vector<double>& times, double maxRate);

    /// The tone within +-maxRate, at the mean packet time, of a series that is 0 where absent.
    Tone Find(const std::vector<std::complex<double>>& series, double maxRate) const;

    const Periodogram& GetPeriodogram() const
    {
        return m_periodogram;
    }

  private:
    Eigen::ArrayXd m_times;
    Periodogram m_periodogram;
};

} // namespace ns3::isac::internal

#endif // ISAC_TONE_H
