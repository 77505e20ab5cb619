// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef ISAC_WAVEFORM_SOUNDER_H
#define ISAC_WAVEFORM_SOUNDER_H

#include "ns3/isac-cir.h"
#include "ns3/isac-path.h"

#include <memory>

namespace ns3::isac
{

/**
 * @ingroup isac
 * Measures a channel between two antennas by sending the training field sample by sample. Radio
 * gives the same taps far sooner; this is its proof.
 *
 * | Sounding | Waveform |
 * |---|---|
 * | GOLAY, processing gain 1024 | the 802.11ad channel estimation field after its STF |
 * | GOLAY, processing gain 768 | an 802.11ay TRN subfield between two others |
 * | FLAT_OFDM | one BPSK symbol with as many tones as the processing gain |
 * | from MakeWifiSounding | BPSK pilots on the tones of GetTonePlan |
 *
 * Chips are turned by a quarter turn each, shaped and filtered with a square-root raised cosine,
 * and correlated. Every path of an OFDM symbol is taken to lie within the guard interval. The
 * channel does not change during a field.
 */
class WaveformSounder
{
  public:
    /**
     * @param sounding one of the training fields above
     * @param stream the random stream of the pilots and the noise
     */
    WaveformSounder(const Sounding& sounding, int64_t stream);
    ~WaveformSounder();

    /**
     * @param paths with their delays on the receiver's clock, and its phase offset in their gains
     * @param snrDb of a path of gain 1 in the field's bandwidth, in dB; infinite for no noise
     * @param firstTap the delay of the first tap to keep, in taps
     * @param taps how many to keep
     * @return what the receiver measures, without a time or a carrier frequency
     */
    Cir Sound(const std::vector<Path>& paths, double snrDb, long firstTap, std::size_t taps);

  private:
    struct State;

    std::unique_ptr<State> m_state; ///< the waveform, the generator and the last echoes
};

} // namespace ns3::isac

#endif // ISAC_WAVEFORM_SOUNDER_H
