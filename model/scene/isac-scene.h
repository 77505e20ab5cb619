// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef ISAC_SCENE_H
#define ISAC_SCENE_H

#include "isac-path.h"

#include "ns3/channel.h"
#include "ns3/object.h"

namespace ns3::isac
{

/**
 * @ingroup isac
 * A source of the true paths between two devices.
 */
class Scene : public Object
{
  public:
    /// @return the TypeId
    static TypeId GetTypeId();

    /**
     * @param tx the transmitter
     * @param rx the receiver
     * @param frequency of the carrier, in Hz
     * @param bandwidth of the PPDU, in Hz
     * @return the channel now
     */
    virtual ChannelTruth GetChannel(const Endpoint& tx,
                                    const Endpoint& rx,
                                    double frequency,
                                    double bandwidth) const = 0;

    /**
     * @param stream the first random stream to use
     * @return the number of streams used
     */
    virtual int64_t AssignStreams(int64_t stream);

    /**
     * Let this scene's paths fade the data too, with a SpectrumPropagationLossModel on top of the
     * channel's path loss. Call it for every channel whose devices sense this scene, or for none.
     * @param channel a SpectrumChannel that has no such model yet
     */
    void EnableFading(Ptr<Channel> channel);

  protected:
    /**
     * With fading, the PHY's SNR holds the scene already. GetChannel ends with this call, so that
     * the radio does not count it twice.
     * @param channel has its paths, and gets its referencePower
     * @param bandwidth of the PPDU, in Hz
     */
    void SetReferencePower(ChannelTruth& channel, double bandwidth) const;

  private:
    bool m_fades{false}; ///< whether EnableFading has been called
};

} // namespace ns3::isac

#endif // ISAC_SCENE_H
