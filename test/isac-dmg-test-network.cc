// SPDX-License-Identifier: GPL-2.0-or-later

#include "isac-dmg-test-network.h"

#include "ns3/constant-velocity-mobility-model.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace ns3::isac::test
{

namespace
{

/// A packet's uid, which TCP segments share, and the octets where IPv4 has its identification.
uint64_t
Identify(Ptr<const Packet> packet)
{
    std::array<uint8_t, 6> head{};
    packet->CopyData(head.data(), head.size());
    return packet->GetUid() << 16 | head[4] << 8 | head[5];
}

} // namespace

DmgNetwork::DmgNetwork(DmgHelper helper, const std::vector<Vector>& positions)
    : logs(positions.size()),
      m_saturated(positions.size())
{
    for (const Vector& position : positions)
    {
        const auto node = CreateObject<Node>();
        const auto mobility = CreateObject<ConstantVelocityMobilityModel>();
        mobility->SetPosition(position);
        node->AggregateObject(mobility);
        devices.Add(devices.GetN() == 0 ? helper.InstallAp(node)
                                        : helper.InstallStations(node, devices.Get(0)));
        Watch(devices.GetN() - 1);
    }
    DmgHelper::AssignStreams(devices, 1);
}

void
DmgNetwork::Watch(uint32_t index)
{
    using Payload = Ptr<const Packet>;
    const Ptr<DmgPhy> phy = Device(index)->GetPhy();
    const Ptr<DmgMac> mac = Device(index)->GetMac();
    Log* log = &logs[index];
    const auto refill = [this, index] {
        if (m_saturated[index])
        {
            Offer(index, 0, 1, 1492);
        }
    };
    ConnectLambda<const DmgPpdu&>(phy, "TxBegin", [this](const DmgPpdu& ppdu) {
        ppdus.push_back(ppdu);
    });
    ConnectLambda<const DmgPpdu&, double, DmgBeam>(
        phy,
        "RxOk",
        [log](const DmgPpdu& ppdu, double sinrDb, DmgBeam beam) {
            log->receptions.push_back({ppdu, sinrDb, beam});
        });
    ConnectLambda<const DmgPpdu&>(mac, "ResponseTimeout", [log](const DmgPpdu&) {
        ++log->timeouts;
    });
    ConnectLambda<Payload>(mac, "MacTx", [this, index](Payload packet) {
        fates[Identify(packet)].from = index;
    });
    ConnectLambda<Payload>(mac, "MacRx", [this, log](Payload packet) {
        ++fates[Identify(packet)].delivered;
        log->delivered.push_back(Identify(packet));
    });
    ConnectLambda<Payload>(mac, "TxDone", [this, log, refill](Payload packet) {
        ++fates[Identify(packet)].done;
        ++log->done;
        refill();
    });
    ConnectLambda<Payload, DmgDropReason>(
        mac,
        "Drop",
        [this, log, refill](Payload packet, DmgDropReason reason) {
            ++fates[Identify(packet)].dropped;
            ++log->drops[reason];
            if (reason == DmgDropReason::RETRY_LIMIT)
            {
                refill();
            }
        });
}

std::vector<Vector>
DmgNetwork::Ring(uint32_t stations, double radius)
{
    std::vector<Vector> positions{Vector()};
    for (uint32_t i = 0; i < stations; ++i)
    {
        const double azimuth = 2 * M_PI * i / stations;
        positions.emplace_back(radius * std::cos(azimuth), radius * std::sin(azimuth), 0);
    }
    return positions;
}

Ptr<DmgNetDevice>
DmgNetwork::Device(uint32_t index) const
{
    return DynamicCast<DmgNetDevice>(devices.Get(index));
}

void
DmgNetwork::Send(Time when, uint32_t from, uint32_t to, uint32_t count, uint32_t bytes)
{
    Simulator::ScheduleWithContext(Device(from)->GetNode()->GetId(),
                                   when - Simulator::Now(),
                                   &DmgNetwork::Offer,
                                   this,
                                   from,
                                   to,
                                   count,
                                   bytes);
}

void
DmgNetwork::Offer(uint32_t from, uint32_t to, uint32_t count, uint32_t bytes) const
{
    constexpr uint16_t experimental = 0x88b5;
    const Address address = to == GROUP ? Device(from)->GetBroadcast() : Device(to)->GetAddress();
    for (uint32_t i = 0; i < count; ++i)
    {
        Device(from)->Send(Create<Packet>(bytes), address, experimental);
    }
}

void
DmgNetwork::Saturate(uint32_t station)
{
    m_saturated[station] = true;
    Send(Simulator::Now(), station, 0, 200);
}

void
DmgNetwork::Run(Time duration)
{
    Simulator::Stop(duration);
    Simulator::Run();
}

std::vector<DmgPpdu>
DmgNetwork::Sent(DmgFrameKind kind) const
{
    std::vector<DmgPpdu> sent;
    std::copy_if(ppdus.begin(), ppdus.end(), std::back_inserter(sent), [kind](const DmgPpdu& ppdu) {
        return ppdu.kind == kind;
    });
    return sent;
}

} // namespace ns3::isac::test
