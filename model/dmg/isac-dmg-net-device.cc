// SPDX-License-Identifier: GPL-2.0-or-later

#include "isac-dmg-net-device.h"

#include "ns3/isac-error.h"
#include "ns3/net-device-queue-interface.h"
#include "ns3/node.h"
#include "ns3/pointer.h"
#include "ns3/spectrum-channel.h"
#include "ns3/uinteger.h"

namespace ns3::isac
{

NS_OBJECT_ENSURE_REGISTERED(DmgNetDevice);

TypeId
DmgNetDevice::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::isac::DmgNetDevice")
            .SetParent<NetDevice>()
            .SetGroupName("Isac")
            .AddAttribute("Mtu",
                          "The longest packet in octets, 1 to 7927.",
                          UintegerValue(1500),
                          MakeUintegerAccessor(&DmgNetDevice::SetMtu, &DmgNetDevice::GetMtu),
                          MakeUintegerChecker<uint16_t>())
            .AddAttribute("Phy",
                          "The PHY.",
                          TypeId::ATTR_GET,
                          PointerValue(),
                          MakePointerAccessor(&DmgNetDevice::GetPhy),
                          MakePointerChecker<DmgPhy>())
            .AddAttribute("Mac",
                          "The MAC.",
                          TypeId::ATTR_GET,
                          PointerValue(),
                          MakePointerAccessor(&DmgNetDevice::GetMac),
                          MakePointerChecker<DmgMac>());
    return tid;
}

DmgNetDevice::DmgNetDevice() = default;

DmgNetDevice::~DmgNetDevice() = default;

void
DmgNetDevice::Assemble(Ptr<DmgPhy> phy,
                       Ptr<DmgMac> mac,
                       Ptr<SpectrumChannel> channel,
                       Ptr<DmgSchedule> schedule,
                       Ptr<DmgMac> accessPoint)
{
    m_phy = phy;
    m_mac = mac;
    mac->Attach(this, schedule, accessPoint);
    phy->Attach(this, PeekPointer(mac), channel);
    if (const auto queues = GetObject<NetDeviceQueueInterface>())
    {
        m_flowControl = queues->GetTxQueue(0);
    }
}

void
DmgNetDevice::DoInitialize()
{
    if (!m_mac)
    {
        Fail("This DmgNetDevice has no PHY and no MAC. Create devices with DmgHelper.");
    }
    m_phy->Initialize();
    m_mac->Initialize();
    NetDevice::DoInitialize();
}

void
DmgNetDevice::DoDispose()
{
    if (m_mac)
    {
        m_mac->Dispose();
        m_phy->Dispose();
    }
    m_mac = nullptr;
    m_phy = nullptr;
    m_node = nullptr;
    m_flowControl = nullptr;
    m_receive.Nullify();
    m_promiscReceive.Nullify();
    NetDevice::DoDispose();
}

bool
DmgNetDevice::Send(Ptr<Packet> packet, const Address& destination, uint16_t protocol)
{
    if (packet->GetSize() > m_mtu)
    {
        Fail("An 802.11ad device cannot send a packet of ",
             packet->GetSize(),
             " octets. It allows 0 to ",
             m_mtu,
             ": send less, or raise its Mtu.");
    }
    return m_mac->Enqueue(packet->Copy(), Mac48Address::ConvertFrom(destination), protocol);
}

bool
DmgNetDevice::SendFrom(Ptr<Packet> packet,
                       const Address& source,
                       const Address& destination,
                       uint16_t protocol)
{
    if (Mac48Address::ConvertFrom(source) != m_address)
    {
        Fail("An 802.11ad device sends only from its own address. Route to it; do not bridge it.");
    }
    return Send(packet, destination, protocol);
}

void
DmgNetDevice::Deliver(Ptr<Packet> packet, uint16_t protocol, Mac48Address from, Mac48Address to)
{
    if (!m_promiscReceive.IsNull())
    {
        const PacketType group = to.IsBroadcast() ? PACKET_BROADCAST : PACKET_MULTICAST;
        m_promiscReceive(this,
                         packet->Copy(),
                         protocol,
                         from,
                         to,
                         to.IsGroup() ? group : PACKET_HOST);
    }
    if (!m_receive.IsNull())
    {
        m_receive(this, packet, protocol, from);
    }
}

void
DmgNetDevice::SetQueueFull(bool full)
{
    if (!m_flowControl)
    {
        return;
    }
    if (full)
    {
        m_flowControl->Stop();
    }
    else
    {
        m_flowControl->Wake();
    }
}

bool
DmgNetDevice::SetMtu(const uint16_t mtu)
{
    constexpr uint16_t most = 7935 - 8; // The longest frame body, less LLC/SNAP
    if (mtu < 1 || mtu > most)
    {
        Fail("An 802.11ad device cannot have an Mtu of ", mtu, ". Choose from 1 to ", most, ".");
    }
    m_mtu = mtu;
    return true;
}

uint16_t
DmgNetDevice::GetMtu() const
{
    return m_mtu;
}

Ptr<DmgPhy>
DmgNetDevice::GetPhy() const
{
    return m_phy;
}

Ptr<DmgMac>
DmgNetDevice::GetMac() const
{
    return m_mac;
}

Ptr<Channel>
DmgNetDevice::GetChannel() const
{
    return m_phy ? m_phy->GetChannel() : nullptr;
}

Ptr<Node>
DmgNetDevice::GetNode() const
{
    return m_node;
}

void
DmgNetDevice::SetNode(Ptr<Node> node)
{
    m_node = node;
}

void
DmgNetDevice::SetIfIndex(const uint32_t index)
{
    m_ifIndex = index;
}

uint32_t
DmgNetDevice::GetIfIndex() const
{
    return m_ifIndex;
}

void
DmgNetDevice::SetAddress(Address address)
{
    m_address = Mac48Address::ConvertFrom(address);
}

Address
DmgNetDevice::GetAddress() const
{
    return m_address;
}

Address
DmgNetDevice::GetBroadcast() const
{
    return Mac48Address::GetBroadcast();
}

Address
DmgNetDevice::GetMulticast(Ipv4Address group) const
{
    return Mac48Address::GetMulticast(group);
}

Address
DmgNetDevice::GetMulticast(Ipv6Address group) const
{
    return Mac48Address::GetMulticast(group);
}

void
DmgNetDevice::SetReceiveCallback(ReceiveCallback callback)
{
    m_receive = callback;
}

void
DmgNetDevice::SetPromiscReceiveCallback(PromiscReceiveCallback callback)
{
    m_promiscReceive = callback;
}

void
DmgNetDevice::AddLinkChangeCallback(Callback<void> /* callback */)
{
    // Without association, the link never changes.
}

bool
DmgNetDevice::IsLinkUp() const
{
    return true;
}

bool
DmgNetDevice::IsBroadcast() const
{
    return true;
}

bool
DmgNetDevice::IsMulticast() const
{
    return true;
}

bool
DmgNetDevice::NeedsArp() const
{
    return true;
}

bool
DmgNetDevice::IsBridge() const
{
    return false;
}

bool
DmgNetDevice::IsPointToPoint() const
{
    return false;
}

bool
DmgNetDevice::SupportsSendFrom() const
{
    return false;
}

} // namespace ns3::isac
