// SPDX-License-Identifier: GPL-2.0-or-later

#include "isac-wifi-air.h"

#include "../../internal/isac-compat.h"

#include "ns3/isac-link-adapter.h"
#include "ns3/node-list.h"
#include "ns3/node.h"
#include "ns3/simulation-singleton.h"
#include "ns3/simulator.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy-state-helper.h"
#include "ns3/wifi-phy.h"
#include "ns3/wifi-psdu.h"

namespace ns3::isac::internal
{

namespace
{

Sounding
SoundingOf(WifiModulationClass modulation, double width)
{
    const Sounding::Format format = modulation >= WIFI_MOD_CLASS_HE   ? Sounding::HE_LTF
                                    : modulation >= WIFI_MOD_CLASS_HT ? Sounding::HT_LTF
                                                                      : Sounding::NON_HT_LTF;
    return MakeWifiSounding(format, width);
}

Ppdu::Use
UseOf(const WifiConstPsduMap& psdus, const WifiTxVector& txVector, const Ppdu& ppdu)
{
    const WifiModulationClass modulation = txVector.GetModulationClass();
    if (modulation < WIFI_MOD_CLASS_ERP_OFDM || psdus.begin()->second->GetHeader(0).IsMgt() ||
        !IsSupported(ppdu.sounding))
    {
        return Ppdu::NEVER;
    }
    if (txVector.IsMu())
    {
        // The training field of an OFDMA PPDU lies only on the resource units in use.
        double covered = 0;
        for (const auto& psdu : psdus)
        {
            covered += compat::GetRuWidth(txVector.GetRu(psdu.first));
        }
        return covered * 1e6 >= ppdu.width ? Ppdu::NORMAL : Ppdu::NEVER;
    }
    return modulation >= WIFI_MOD_CLASS_HT ? Ppdu::NORMAL : Ppdu::FALLBACK;
}

} // namespace

/// Watches one PHY's transmissions.
struct WifiAir::Transmitter
{
    // The trace passes its arguments by value, and a callback must match it exactly.
    void OnTransmit(WifiConstPsduMap psdus, WifiTxVector txVector, double /* power */)
    {
        Ppdu& ppdu = latest.ppdu;
        const auto channelWidth = phy->GetChannelWidth();
        const auto width = std::min(txVector.GetChannelWidth(), channelWidth);
        ppdu.start = Simulator::Now();
        ppdu.width = width * 1e6;
        const bool isPart = width < channelWidth && static_cast<int>(width) % 20 == 0 &&
                            static_cast<int>(channelWidth) % 20 == 0;
        ppdu.frequency =
            1e6 * (isPart ? phy->GetOperatingChannel().GetPrimaryChannelCenterFrequency(width)
                          : phy->GetFrequency());
        ppdu.sounding = SoundingOf(txVector.GetModulationClass(), ppdu.width);
        ppdu.use = UseOf(psdus, txVector, ppdu);

        latest.psdus.clear();
        for (const auto& [station, psdu] : psdus)
        {
            const WifiMacHeader& header = psdu->GetHeader(0);
            const WifiMode mode = txVector.GetMode(station);
            latest.psdus.push_back(
                {header.GetAddr1(),
                 header.GetAddr2(),
                 psdu->GetSize(),
                 static_cast<uint32_t>(psdu->GetNMpdus()),
                 mode.GetModulationClass() >= WIFI_MOD_CLASS_HT ? mode.GetMcsValue() : -1,
                 txVector.GetNss(station),
                 psdu->IsAggregate()});
        }
    }

    /// The PHY enters TX straight after that trace, and says for how long. Computing it is slow.
    void OnState(Time /* start */, Time duration, WifiPhyState state)
    {
        if (state == WifiPhyState::TX)
        {
            latest.ppdu.duration = duration;
            for (const auto& [device, listener] : air.m_listeners)
            {
                if (device != PeekPointer(latest.device))
                {
                    listener(latest);
                }
            }
        }
    }

    const WifiAir& air;
    const WifiPhy* phy;
    WifiTransmission latest;
};

WifiAir&
WifiAir::Get()
{
    return *SimulationSingleton<WifiAir>::Get();
}

std::vector<std::pair<Ptr<WifiPhy>, std::string>>
WifiAir::GetPhys(Ptr<NetDevice> device)
{
    std::vector<std::pair<Ptr<WifiPhy>, std::string>> named;
    if (const auto wifi = DynamicCast<WifiNetDevice>(device))
    {
        const auto phys = compat::GetPhys(*wifi);
        for (std::size_t i = 0; i < phys.size(); ++i)
        {
            if (phys[i])
            {
                named.emplace_back(phys[i],
                                   LinkAdapter::GetName(device) +
                                       (phys.size() > 1 ? 'p' + std::to_string(i) : ""));
            }
        }
    }
    return named;
}

void
WifiAir::Scan()
{
    for (auto node = NodeList::Begin(); node != NodeList::End(); ++node)
    {
        for (uint32_t i = 0; i < (*node)->GetNDevices(); ++i)
        {
            const Ptr<NetDevice> device = (*node)->GetDevice(i);
            if (m_listeners.size() == 1 && m_listeners[0].first == PeekPointer(device))
            {
                continue;
            }
            for (const auto& [phy, name] : GetPhys(device))
            {
                auto& transmitter = m_transmitters[PeekPointer(phy)];
                if (!transmitter)
                {
                    transmitter = std::make_shared<Transmitter>(
                        Transmitter{*this, PeekPointer(phy), {device, name, {}, {}}});
                    phy->TraceConnectWithoutContext(
                        "PhyTxPsduBegin",
                        MakeCallback(&Transmitter::OnTransmit, transmitter.get()));
                    phy->GetState()->TraceConnectWithoutContext(
                        "State",
                        MakeCallback(&Transmitter::OnState, transmitter.get()));
                }
            }
        }
    }
}

void
WifiAir::AddListener(const NetDevice* device, Listener listener)
{
    m_listeners.emplace_back(device, std::move(listener));
    Scan();
}

} // namespace ns3::isac::internal
