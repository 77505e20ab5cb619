// SPDX-License-Identifier: GPL-2.0-or-later

// The adapter for ns-3's WifiNetDevice. It is found by its TypeId, so it needs no header.

#include "../../internal/isac-compat.h"
#include "isac-wifi-air.h"

#include "ns3/buffer.h"
#include "ns3/channel.h"
#include "ns3/isac-link-adapter.h"
#include "ns3/simulator.h"
#include "ns3/wifi-mac-header.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"

#include <algorithm>
#include <array>
#include <list>
#include <utility>

namespace ns3::isac::internal
{

namespace
{

// A reception ends when its transmission does, plus the time of flight: here up to 300 km. The
// PPDUs of an uplink OFDMA exchange may also end a little early.
constexpr int64_t LATEST_NS = 1000000;
constexpr int64_t EARLIEST_NS = -2000;

/// Whether a received MPDU, which in an aggregate follows a delimiter, can be part of a PSDU.
bool
IsPartOf(const Packet& mpdu, bool isAggregate, const WifiTransmission::Psdu& psdu)
{
    if (isAggregate != psdu.isAggregate || (!isAggregate && mpdu.GetSize() != psdu.bytes))
    {
        return false;
    }
    // The addresses start at byte 4 of the MAC header.
    std::array<uint8_t, 20> bytes{};
    mpdu.CopyData(bytes.data(), bytes.size());
    Mac48Address receiver;
    Mac48Address transmitter;
    receiver.CopyFrom(&bytes[isAggregate ? 8 : 4]);
    transmitter.CopyFrom(&bytes[isAggregate ? 14 : 10]);
    return receiver == psdu.receiver &&
           (psdu.transmitter == Mac48Address() || transmitter == psdu.transmitter);
}

/**
 * ns-3 reuses only packet buffers of the largest size that it has seen. The sniffer's copies of
 * MPDUs would be those, and would pass to queued packets that need a twentieth of the room, which
 * grows a saturated run by 17 MB. One larger buffer keeps them out of reuse.
 */
void
KeepSnifferBuffersFromReuse()
{
    constexpr uint32_t ABOVE_ANY_MPDU = 16384;
    Buffer().AddAtEnd(ABOVE_ANY_MPDU);
}

} // namespace

class WifiAdapter : public LinkAdapter
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::isac::WifiAdapter")
                                .SetParent<LinkAdapter>()
                                .SetGroupName("Isac")
                                .AddConstructor<WifiAdapter>();
        return tid;
    }

    bool Accepts(Ptr<NetDevice> device) const override
    {
        return PeekPointer(DynamicCast<WifiNetDevice>(device)) != nullptr;
    }

  private:
    /// A PPDU on the air that one of the device's PHYs may yet receive.
    struct Incoming
    {
        int64_t end;
        WifiTransmission::Psdu psdu;
        Ppdu ppdu;
        std::optional<ChannelTruth> channel;
    };

    struct Receiver
    {
        /// Called for each good MPDU, at the end of its PPDU.
        void OnMpdu(Ptr<const Packet> mpdu,
                    uint16_t /* frequency */,
                    WifiTxVector /* txVector */,
                    MpduInfo info,
                    SignalNoiseDbm power,
                    uint16_t /* station */)
        {
            const bool isAggregate = info.type != NORMAL_MPDU;
            if (!isAggregate ||
                std::exchange(lastAggregate, info.mpduRefNumber) != info.mpduRefNumber)
            {
                adapter->Receive(incoming, *mpdu, isAggregate, power.signal - power.noise);
            }
        }

        WifiAdapter* adapter;
        Ptr<WifiPhy> phy;
        std::string suffix; // of its links' names
        std::vector<Incoming> incoming;
        std::optional<uint32_t> lastAggregate{};
    };

    void Attach(Ptr<NetDevice> device) override
    {
        m_device = DynamicCast<WifiNetDevice>(device);
        KeepSnifferBuffersFromReuse();
        for (const auto& [phy, name] : WifiAir::GetPhys(device))
        {
            // ns-3's channel would crash on a peer with no mobility model, and not say why.
            const Ptr<Channel> channel = phy->GetChannel();
            for (std::size_t i = 0; channel && i < channel->GetNDevices(); ++i)
            {
                if (const Ptr<NetDevice> peer = channel->GetDevice(i))
                {
                    RequireMobility(peer);
                }
            }
            m_receivers.push_back({this, phy, "->" + name, {}});
            // State/RxOk would fire once a PPDU, but for it ns-3 joins the whole A-MPDU into one
            // packet, which costs more time and far more memory.
            phy->TraceConnectWithoutContext("MonitorSnifferRx",
                                            MakeCallback(&Receiver::OnMpdu, &m_receivers.back()));
        }
        WifiAir::Get().AddListener(
            PeekPointer(device),
            [self = Ptr<WifiAdapter>(this)](const WifiTransmission& transmission) {
                self->OnTransmit(transmission);
            });
    }

    void DoDispose() override
    {
        m_device = nullptr;
        for (Receiver& receiver : m_receivers)
        {
            receiver.phy = nullptr;
            receiver.incoming.clear();
        }
        LinkAdapter::DoDispose();
    }

    void OnTransmit(const WifiTransmission& transmission)
    {
        if (!m_device)
        {
            return;
        }
        const int64_t now = transmission.ppdu.start.GetNanoSeconds();
        for (Receiver& receiver : m_receivers)
        {
            auto& incoming = receiver.incoming;
            incoming.erase(
                std::remove_if(incoming.begin(),
                               incoming.end(),
                               [now](const Incoming& old) { return now > old.end + LATEST_NS; }),
                incoming.end());
            if (receiver.phy->GetOperatingChannel().IsSet() &&
                std::abs(receiver.phy->GetFrequency() * 1e6 - transmission.ppdu.frequency) <
                    (receiver.phy->GetChannelWidth() * 1e6 + transmission.ppdu.width) / 2)
            {
                Expect(receiver, transmission);
            }
        }
    }

    void Expect(Receiver& receiver, const WifiTransmission& transmission) const
    {
        const auto& psdus = transmission.psdus;
        auto psdu = std::find_if(psdus.begin(), psdus.end(), [this](const auto& some) {
            return some.receiver.IsGroup() ||
                   compat::HasAddress(*m_device->GetMac(), some.receiver);
        });
        Ppdu ppdu = transmission.ppdu;
        ppdu.overheard = psdu == psdus.end();
        psdu = ppdu.overheard ? psdus.begin() : psdu;
        ppdu.link = transmission.name + receiver.suffix;
        ppdu.psduBytes = psdu->bytes;
        ppdu.mpdus = psdu->mpdus;
        ppdu.mcs = psdu->mcs;
        ppdu.streams = psdus.size() == 1 ? psdu->streams : 1;
        // A 20 MHz ACK on a wide link resolves too little to be used unasked.
        const double channelWidth = receiver.phy->GetChannelWidth() * 1e6;
        if (ppdu.width > channelWidth || (ppdu.use == Ppdu::FALLBACK && ppdu.width < channelWidth &&
                                          ppdu.width != GetWantedWidth()))
        {
            ppdu.use = Ppdu::NEVER;
        }
        std::optional<ChannelTruth> channel = SampleChannel(ppdu, transmission.device);
        const int64_t end = (ppdu.start + ppdu.duration).GetNanoSeconds();
        receiver.incoming.push_back({end, *psdu, std::move(ppdu), std::move(channel)});
    }

    /// Deliver the PPDU whose first good MPDU this is.
    void Receive(std::vector<Incoming>& incoming,
                 const Packet& mpdu,
                 bool isAggregate,
                 double snrDb) const
    {
        // Of the PPDUs that it can be part of, it is the one that ended last.
        const int64_t now = Simulator::Now().GetNanoSeconds();
        auto match = incoming.end();
        for (auto candidate = incoming.begin(); candidate != incoming.end(); ++candidate)
        {
            if (now - candidate->end >= EARLIEST_NS &&
                (match == incoming.end() || candidate->end > match->end) &&
                IsPartOf(mpdu, isAggregate, candidate->psdu))
            {
                match = candidate;
            }
        }
        if (match == incoming.end())
        {
            // Its transmitter was created after the observer began.
            WifiAir::Get().Scan();
            return;
        }
        Incoming received = std::move(*match);
        incoming.erase(match);
        received.ppdu.snrDb = snrDb;
        Deliver(std::move(received.ppdu), std::move(received.channel));
    }

    Ptr<WifiNetDevice> m_device;
    std::list<Receiver> m_receivers;
};

NS_OBJECT_ENSURE_REGISTERED(WifiAdapter);

} // namespace ns3::isac::internal
