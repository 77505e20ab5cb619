// SPDX-License-Identifier: GPL-2.0-or-later

#include "isac-traffic.h"

#include "ns3/arp-cache.h"
#include "ns3/bulk-send-helper.h"
#include "ns3/config.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-interface.h"
#include "ns3/ipv4-l3-protocol.h"
#include "ns3/on-off-helper.h"
#include "ns3/onoff-application.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/packet-sink.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

namespace ns3::isac::example
{

namespace
{

constexpr uint32_t PACED_BYTES = 1250;
constexpr uint32_t FULL_BYTES = 1448;
constexpr uint16_t MAIN_PORT = 5000;
constexpr uint16_t CONTENDER_PORT = 5001;

/// A broadcast ARP request is not repeated for a second, so one collision would empty a short run.
void
FillArpCaches(const NetDeviceContainer& devices, const Ipv4InterfaceContainer& addresses)
{
    for (uint32_t i = 0; i < devices.GetN(); ++i)
    {
        const auto [ip, interface] = addresses.Get(i);
        const Ptr<ArpCache> cache =
            ip->GetObject<Ipv4L3Protocol>()->GetInterface(interface)->GetArpCache();
        for (uint32_t j = 0; j < devices.GetN(); ++j)
        {
            ArpCache::Entry* entry = cache->Add(addresses.GetAddress(j));
            entry->SetMacAddress(devices.Get(j)->GetAddress());
            entry->MarkPermanent();
        }
    }
}

/// UDP at a rate in bit/s: steady, or in bursts and pauses of exponential lengths with a mean.
ApplicationContainer
SendUdp(Ptr<Node> sender,
        const Address& to,
        double rate,
        uint32_t bytes,
        Time burst,
        int64_t stream)
{
    OnOffHelper source("ns3::UdpSocketFactory", to);
    source.SetConstantRate(DataRate(static_cast<uint64_t>(rate)), bytes);
    if (burst.IsStrictlyPositive())
    {
        const StringValue length(
            "ns3::ExponentialRandomVariable[Mean=" + std::to_string(burst.GetSeconds()) + "]");
        source.SetAttribute("OnTime", length);
        source.SetAttribute("OffTime", length);
    }
    ApplicationContainer application = source.Install(sender);
    DynamicCast<OnOffApplication>(application.Get(0))->AssignStreams(stream);
    return application;
}

ApplicationContainer
SendMainFlow(Ptr<Node> sender, const Address& to, const Traffic& traffic, int64_t stream)
{
    if (traffic.kind == "tcp")
    {
        BulkSendHelper source("ns3::TcpSocketFactory", to);
        source.SetAttribute("SendSize", UintegerValue(10 * FULL_BYTES));
        return source.Install(sender);
    }
    if (traffic.kind == "saturated")
    {
        return SendUdp(sender, to, traffic.capacity, FULL_BYTES, Time(0), stream);
    }
    const bool bursty = traffic.kind == "bursty";
    return SendUdp(sender,
                   to,
                   (bursty ? 2 : 1) * traffic.load,
                   PACED_BYTES,
                   bursty ? traffic.burst : Time(0),
                   stream);
}

} // namespace

Flows::Flows(const NetDeviceContainer& devices, const Traffic& traffic, int64_t stream)
    : m_start(traffic.start)
{
    NodeContainer nodes;
    for (uint32_t i = 0; i < devices.GetN(); ++i)
    {
        nodes.Add(devices.Get(i)->GetNode());
    }
    Config::SetDefault("ns3::TcpSocket::SegmentSize", UintegerValue(FULL_BYTES));
    Config::SetDefault("ns3::TcpSocket::ConnTimeout", TimeValue(MilliSeconds(100)));
    InternetStackHelper internet;
    internet.SetIpv6StackInstall(false);
    internet.Install(nodes);
    stream += internet.AssignStreams(nodes, stream);
    const Ipv4InterfaceContainer addresses =
        Ipv4AddressHelper("10.1.0.0", "255.255.0.0").Assign(devices);
    FillArpCaches(devices, addresses);

    const uint32_t receiver = traffic.uplink ? 0 : 1;
    const InetSocketAddress main(addresses.GetAddress(receiver), MAIN_PORT);
    const std::string protocol =
        traffic.kind == "tcp" ? "ns3::TcpSocketFactory" : "ns3::UdpSocketFactory";
    m_sink = DynamicCast<PacketSink>(
        PacketSinkHelper(protocol, main).Install(nodes.Get(receiver)).Get(0));
    ApplicationContainer sources = SendMainFlow(nodes.Get(1 - receiver), main, traffic, stream);

    const InetSocketAddress shared(addresses.GetAddress(0), CONTENDER_PORT);
    PacketSinkHelper("ns3::UdpSocketFactory", shared).Install(nodes.Get(0));
    for (uint32_t i = 2; i < nodes.GetN(); ++i)
    {
        sources.Add(SendUdp(nodes.Get(i),
                            shared,
                            traffic.contenderLoad,
                            FULL_BYTES,
                            Time(0),
                            stream + 2 * i));
    }
    // The main flow starts first, so that its connection is not set up against a full channel.
    for (uint32_t i = 0; i < sources.GetN(); ++i)
    {
        sources.Get(i)->SetStartTime(traffic.start + MilliSeconds(i));
    }
}

Flows::~Flows() = default;

double
Flows::GetThroughput() const
{
    const double seconds = (Simulator::Now() - m_start).GetSeconds();
    return seconds > 0 ? 8.0 * m_sink->GetTotalRx() / seconds : 0;
}

} // namespace ns3::isac::example
