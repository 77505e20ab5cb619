// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef ISAC_RADIO_H
#define ISAC_RADIO_H

#include "ns3/isac-array-geometry.h"
#include "ns3/isac-cir.h"
#include "ns3/isac-path.h"
#include "ns3/isac-ppdu.h"
#include "ns3/object.h"

#include <memory>

namespace ns3::isac
{

/**
 * @ingroup isac
 * A receiver's channel estimator: true paths in, an impulse response with clock offsets and noise
 * out. It works on taps, with the same result as sending the training field would give.
 */
class Radio : public Object
{
  public:
    /// @return the TypeId
    static TypeId GetTypeId();

    Radio();
    ~Radio() override;

    /**
     * @param stream the first random stream to use
     * @return the number of streams used
     */
    int64_t AssignStreams(int64_t stream);

    /**
     * @param ppdu a received PPDU with a supported training field
     * @param channel the true channel at its start
     * @param rx the receiver's antennas
     * @param tx the transmitter's antennas that have a training stream each
     * @return what the receiver measures
     */
    Cir Sound(const Ppdu& ppdu,
              const ChannelTruth& channel,
              const ArrayGeometry& rx = {},
              const ArrayGeometry& tx = {});

  private:
    struct State;

    Time m_timingOffset;            ///< the most, either way
    double m_carrierOffset{0};      ///< in Hz
    double m_carrierOffsetStd{0};   ///< in Hz
    double m_phaseOffsetStd{0};     ///< in degrees
    double m_maxExcessPath{0};      ///< in m
    bool m_noise{true};             ///< whether noise is added
    int64_t m_stream{0};            ///< the random stream
    std::unique_ptr<State> m_state; ///< the generator and the work space
};

} // namespace ns3::isac

#endif // ISAC_RADIO_H
