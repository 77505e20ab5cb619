// SPDX-License-Identifier: GPL-2.0-or-later

#include "isac-dmg-port.h"

#include "ns3/isac-error.h"
#include "ns3/mobility-model.h"
#include "ns3/net-device.h"
#include "ns3/node.h"
#include "ns3/simulator.h"
#include "ns3/spectrum-channel.h"
#include "ns3/spectrum-signal-parameters.h"
#include "ns3/spectrum-value.h"

namespace ns3::isac
{

namespace
{

constexpr double CHANNEL_WIDTH = 2.16e9;

/// An 802.11ad PPDU on a SpectrumChannel.
struct DmgSignalParameters : public SpectrumSignalParameters
{
    /// @return a copy for one receiver
    Ptr<SpectrumSignalParameters> Copy() ISAC_SIGNAL_COPY_CONST override
    {
        return Create<DmgSignalParameters>(*this);
    }

    std::shared_ptr<const DmgFrame> frame; ///< The content
};

/// The model that all devices on a frequency share, which spares the channel any conversion.
Ptr<const SpectrumModel>
GetBand(double frequency)
{
    static std::map<double, Ptr<const SpectrumModel>> bands;
    Ptr<const SpectrumModel>& band = bands[frequency];
    if (!band)
    {
        band = Create<SpectrumModel>(
            Bands{{frequency - CHANNEL_WIDTH / 2, frequency, frequency + CHANNEL_WIDTH / 2}});
    }
    return band;
}

} // namespace

/// Shows a Pattern to the channel as an AntennaModel.
class DmgPort::TxAntenna : public AntennaModel
{
  public:
    /**
     * @param angles a direction in the world frame; not a number between devices at one spot
     * @return the gain, in dBi
     */
    double GetGainDb(Angles angles) override
    {
        const double azimuth = angles.GetAzimuth();
        const double inclination = angles.GetInclination();
        if (std::isnan(azimuth) || std::isnan(inclination))
        {
            return pattern(Vector());
        }
        const double level = std::sin(inclination);
        return pattern(
            {level * std::cos(azimuth), level * std::sin(azimuth), std::cos(inclination)});
    }

    Pattern pattern; ///< The gain by direction
};

DmgPort::DmgPort(double frequency, Listener listener)
    : m_band(GetBand(frequency)),
      m_listener(std::move(listener)),
      m_txAntenna(CreateObject<TxAntenna>())
{
}

DmgPort::~DmgPort() = default;

void
DmgPort::DoDispose()
{
    m_listener = nullptr;
    m_device = nullptr;
    m_channel = nullptr;
    m_peers.clear();
    SpectrumPhy::DoDispose();
}

void
DmgPort::Send(const std::shared_ptr<const DmgFrame>& frame, double power, Pattern pattern)
{
    m_txAntenna->pattern = std::move(pattern);
    const auto parameters = Create<DmgSignalParameters>();
    parameters->psd = Create<SpectrumValue>(m_band);
    *parameters->psd = power / CHANNEL_WIDTH;
    parameters->duration = frame->ppdu.duration;
    parameters->txPhy = this;
    parameters->txAntenna = m_txAntenna;
    parameters->frame = frame;
    m_channel->StartTx(parameters);
}

void
DmgPort::StartRx(Ptr<SpectrumSignalParameters> parameters)
{
    const auto dmg = DynamicCast<DmgSignalParameters>(parameters);
    if (!m_listener || (dmg && dmg->frame->ppdu.frequency != m_band->Begin()->fc))
    {
        return;
    }
    DmgSignal signal;
    signal.start = Simulator::Now();
    signal.end = signal.start + parameters->duration;
    signal.power = Integral(*parameters->psd);
    if (const Ptr<MobilityModel> source = parameters->txPhy->GetMobility())
    {
        signal.direction = source->GetPosition() - GetMobility()->GetPosition();
    }
    signal.frame = dmg ? dmg->frame : nullptr;
    m_listener(signal);
}

Ptr<MobilityModel>
DmgPort::FindPeer(Mac48Address address)
{
    if (const auto known = m_peers.find(address); known != m_peers.end())
    {
        return known->second;
    }
    for (size_t i = 0; i < m_channel->GetNDevices(); ++i)
    {
        const Ptr<NetDevice> device = m_channel->GetDevice(i);
        if (device && device->GetInstanceTypeId() == m_device->GetInstanceTypeId() &&
            Mac48Address::ConvertFrom(device->GetAddress()) == address)
        {
            return m_peers[address] = device->GetNode()->GetObject<MobilityModel>();
        }
    }
    return nullptr;
}

Ptr<SpectrumChannel>
DmgPort::GetSpectrumChannel() const
{
    return m_channel;
}

void
DmgPort::SetDevice(Ptr<NetDevice> device)
{
    m_device = device;
}

Ptr<NetDevice>
DmgPort::GetDevice() const
{
    return m_device;
}

void
DmgPort::SetMobility(Ptr<MobilityModel> mobility)
{
    m_mobility = mobility;
}

Ptr<MobilityModel>
DmgPort::GetMobility() const
{
    if (!m_mobility && m_device)
    {
        m_mobility = m_device->GetNode()->GetObject<MobilityModel>();
        if (!m_mobility)
        {
            Fail("Node ",
                 m_device->GetNode()->GetId(),
                 " has an 802.11ad device but no position. Install a mobility model on it.");
        }
    }
    return m_mobility;
}

void
DmgPort::SetChannel(Ptr<SpectrumChannel> channel)
{
    m_channel = channel;
    channel->AddRx(this);
}

Ptr<const SpectrumModel>
DmgPort::GetRxSpectrumModel() const
{
    return m_band;
}

} // namespace ns3::isac
