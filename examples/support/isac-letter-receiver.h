// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef ISAC_LETTER_RECEIVER_H
#define ISAC_LETTER_RECEIVER_H

#include "isac-letter-scene.h"

#include "ns3/isac-cramer-rao.h"
#include "ns3/isac-estimator.h"
#include "ns3/isac-radio.h"
#include "ns3/isac-waveform-sounder.h"

namespace ns3::isac::example::letter
{

/**
 * The letter's receiver: it sounds the channel, and is given the paths' taps, labels and noisy
 * angles. Make it on the main thread; any one thread may then use it.
 */
class Receiver
{
  public:
    /// The number of random streams that one takes.
    static constexpr int64_t STREAMS = 3;

    /// With waveform, it sends every training field; without, it works on taps.
    Receiver(const Setting& setting, bool waveform, int64_t stream);

    /// What it measures of a scene with packets at these times, in s.
    PathWindow Observe(const Scene& scene, const std::vector<double>& times);

  private:
    Cir Sound(const ChannelTruth& channel, double time, std::size_t taps);

    Setting m_setting;
    Ppdu m_ppdu;
    internal::Random m_angleErrors;
    internal::Random m_offsets; ///< of the waveform; the radio draws its own
    Ptr<Radio> m_radio;
    std::unique_ptr<WaveformSounder> m_sounder;
};

/// An estimator, by name, that knows the setting's limits.
Ptr<Estimator> MakeEstimator(const std::string& name, const Setting& setting);

/// The bound for what a Receiver measures.
CramerRaoBound GetBound(const Setting& setting,
                        const Scene& scene,
                        const std::vector<double>& times);

} // namespace ns3::isac::example::letter

#endif // ISAC_LETTER_RECEIVER_H
