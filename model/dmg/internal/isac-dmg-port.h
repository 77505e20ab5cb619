// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef ISAC_DMG_PORT_H
#define ISAC_DMG_PORT_H

#include "../../internal/isac-compat.h"
#include "isac-dmg-signal.h"

#include "ns3/antenna-model.h"
#include "ns3/spectrum-phy.h"

#include <functional>
#include <map>

namespace ns3::isac
{

/// Joins a DmgPhy to a SpectrumChannel. It has no receive antenna: the PHY applies that gain,
/// because it changes beam while a signal lasts.
class DmgPort : public SpectrumPhy
{
  public:
    /// Gain in dBi toward a direction in the world frame.
    using Pattern = std::function<double(const Vector&)>;

    /// Takes each signal as it arrives.
    using Listener = std::function<void(const DmgSignal&)>;

    /**
     * @param frequency the centre of the 2.16 GHz channel, in Hz
     * @param listener takes each signal in that channel
     */
    DmgPort(double frequency, Listener listener);

    ~DmgPort() override;

    /**
     * Put a PPDU on the channel.
     * @param frame its content
     * @param power the power into the antenna, in W
     * @param pattern the antenna
     */
    void Send(const std::shared_ptr<const DmgFrame>& frame, double power, Pattern pattern);

    /**
     * @param address any address
     * @return the mobility of the device on this channel that has it, or null
     */
    Ptr<MobilityModel> FindPeer(Mac48Address address);

    /// @return the channel
    Ptr<SpectrumChannel> GetSpectrumChannel() const;

    /// @cond
    // The interface of SpectrumPhy, which documents it.
    void SetDevice(Ptr<NetDevice> device) override;
    Ptr<NetDevice> GetDevice() const override;
    void SetMobility(Ptr<MobilityModel> mobility) override;
    Ptr<MobilityModel> GetMobility() const override;
    void SetChannel(Ptr<SpectrumChannel> channel) override;
    Ptr<const SpectrumModel> GetRxSpectrumModel() const override;
    void StartRx(Ptr<SpectrumSignalParameters> parameters) override;

    /// @endcond

    /// @return no antenna
    ISAC_SPECTRUM_PHY_GET_ANTENNA() const override
    {
        return nullptr;
    }

  private:
    class TxAntenna;

    void DoDispose() override;

    Ptr<const SpectrumModel> m_band;                    ///< The one band of the channel
    Listener m_listener;                                ///< Takes arriving signals
    Ptr<TxAntenna> m_txAntenna;                         ///< The pattern of the latest transmission
    Ptr<NetDevice> m_device;                            ///< The owner
    Ptr<SpectrumChannel> m_channel;                     ///< The medium
    mutable Ptr<MobilityModel> m_mobility;              ///< The node's, found on first use
    std::map<Mac48Address, Ptr<MobilityModel>> m_peers; ///< The answers of FindPeer so far
};

} // namespace ns3::isac

#endif // ISAC_DMG_PORT_H
