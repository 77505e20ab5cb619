// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef ISAC_SCENE_H
#define ISAC_SCENE_H

#include "isac-path.h"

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
};

} // namespace ns3::isac

#endif // ISAC_SCENE_H
