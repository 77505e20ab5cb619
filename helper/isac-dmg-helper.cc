// SPDX-License-Identifier: GPL-2.0-or-later

#include "isac-dmg-helper.h"

#include "ns3/isac-dmg-sector-antenna.h"
#include "ns3/isac-error.h"
#include "ns3/multi-model-spectrum-channel.h"
#include "ns3/net-device-queue-interface.h"
#include "ns3/pointer.h"
#include "ns3/propagation-delay-model.h"
#include "ns3/propagation-loss-model.h"
#include "ns3/simulator.h"

#include <fstream>

namespace ns3::isac
{

namespace
{

/// ObjectFactory::Set, with errors that give the remedy.
void
SetChecked(ObjectFactory& factory, const std::string& name, const AttributeValue& value)
{
    const TypeId type = factory.GetTypeId();
    TypeId::AttributeInformation attribute;
    if (!type.LookupAttributeByName(name, &attribute))
    {
        std::string known;
        for (size_t i = 0; i < type.GetAttributeN(); ++i)
        {
            known += " " + type.GetAttribute(i).name;
        }
        Fail(type.GetName(), " has no attribute ", name, ". It has:", known, ".");
    }
    if (!attribute.checker->CreateValidValue(value))
    {
        Fail(type.GetName(),
             "::",
             name,
             " cannot take this value. It allows ",
             attribute.checker->GetUnderlyingTypeInformation(),
             ", as an ",
             attribute.checker->GetValueTypeName(),
             ".");
    }
    factory.Set(name, value);
}

Ptr<DmgNetDevice>
AsDmg(Ptr<NetDevice> device, const std::string& role)
{
    const auto dmg = DynamicCast<DmgNetDevice>(device);
    if (!dmg)
    {
        Fail("The ", role, " is not an 802.11ad device. Pass one that DmgHelper installed.");
    }
    return dmg;
}

Ptr<SpectrumChannel>
CreateFreeSpace(double frequency)
{
    const auto loss = CreateObject<FriisPropagationLossModel>();
    loss->SetFrequency(frequency);
    const auto channel = CreateObject<MultiModelSpectrumChannel>();
    channel->AddPropagationLossModel(loss);
    channel->SetPropagationDelayModel(CreateObject<ConstantSpeedPropagationDelayModel>());
    return channel;
}

/// Write one MPDU behind a radiotap header with the flags and, where it fits, the frequency.
void
WriteCapture(Ptr<PcapFileWrapper> file,
             const DmgNetDevice* only,
             const DmgPpdu& ppdu,
             const std::vector<uint8_t>& mpdu)
{
    if (only)
    {
        const Mac48Address own = Mac48Address::ConvertFrom(only->GetAddress());
        if (ppdu.transmitter != own && ppdu.receiver != own && !ppdu.receiver.IsGroup())
        {
            return;
        }
    }
    constexpr uint8_t hasFlags = 0x02;
    constexpr uint8_t hasChannel = 0x08;
    constexpr uint8_t endsWithFcs = 0x10;
    const auto megahertz = static_cast<uint32_t>(ppdu.frequency / 1e6);
    const auto low = static_cast<uint8_t>(megahertz);
    const auto high = static_cast<uint8_t>(megahertz >> 8);
    std::vector<uint8_t>
        record{0, 0, 14, 0, hasFlags | hasChannel, 0, 0, 0, endsWithFcs, 0, low, high, 0, 0};
    if (megahertz > UINT16_MAX)
    {
        record = {0, 0, 9, 0, hasFlags, 0, 0, 0, endsWithFcs};
    }
    std::copy(mpdu.begin(), mpdu.end(), std::back_inserter(record));
    file->Write(Simulator::Now(), record.data(), record.size());
}

} // namespace

DmgHelper::DmgHelper()
{
    m_phy.SetTypeId(DmgPhy::GetTypeId());
    m_mac.SetTypeId(DmgMac::GetTypeId());
    m_schedule.SetTypeId(DmgSchedule::GetTypeId());
}

void
DmgHelper::SetPhyAttribute(const std::string& name, const AttributeValue& value)
{
    SetChecked(m_phy, name, value);
}

void
DmgHelper::SetMacAttribute(const std::string& name, const AttributeValue& value)
{
    SetChecked(m_mac, name, value);
}

void
DmgHelper::SetScheduleAttribute(const std::string& name, const AttributeValue& value)
{
    SetChecked(m_schedule, name, value);
}

void
DmgHelper::SetAntennaAttribute(const std::string& name, const AttributeValue& value)
{
    if (!m_antenna.IsTypeIdSet())
    {
        m_antenna.SetTypeId(DmgSectorAntenna::GetTypeId());
    }
    SetChecked(m_antenna, name, value);
}

void
DmgHelper::SetAntennaType(const std::string& type)
{
    TypeId id;
    if (!TypeId::LookupByNameFailSafe(type, &id) || !id.IsChildOf(AntennaModel::GetTypeId()))
    {
        Fail(type, " is not an AntennaModel. Name one, such as ns3::isac::DmgSectorAntenna.");
    }
    m_antenna = ObjectFactory(type);
}

void
DmgHelper::SetChannel(Ptr<SpectrumChannel> channel)
{
    m_channel = channel;
}

void
DmgHelper::DisableFlowControl()
{
    m_flowControl = false;
}

NetDeviceContainer
DmgHelper::InstallAp(Ptr<Node> node)
{
    const auto phy = m_phy.Create<DmgPhy>();
    Ptr<SpectrumChannel>& channel =
        m_channel ? m_channel : m_defaultChannels[phy->GetChannelNumber()];
    if (!channel)
    {
        channel = CreateFreeSpace(phy->GetFrequency());
    }
    return {AddDevice(node, phy, channel, nullptr)};
}

NetDeviceContainer
DmgHelper::InstallStations(const NodeContainer& nodes, Ptr<NetDevice> accessPoint) const
{
    const Ptr<DmgNetDevice> ap = AsDmg(accessPoint, "access point");
    if (!ap->GetMac()->IsAccessPoint())
    {
        Fail("Stations cannot join another station. Pass the device that InstallAp returned.");
    }
    NetDeviceContainer devices;
    for (auto node = nodes.Begin(); node != nodes.End(); ++node)
    {
        const auto phy = m_phy.Create<DmgPhy>();
        if (phy->GetChannelNumber() != ap->GetPhy()->GetChannelNumber())
        {
            Fail("A station on channel ",
                 phy->GetChannelNumber(),
                 " cannot join an access point on channel ",
                 ap->GetPhy()->GetChannelNumber(),
                 ". Give both the same ChannelNumber.");
        }
        devices.Add(AddDevice(*node, phy, ap->GetPhy()->GetChannel(), ap->GetMac()));
    }
    return devices;
}

NetDeviceContainer
DmgHelper::Install(Ptr<Node> accessPoint, const NodeContainer& stations)
{
    NetDeviceContainer devices = InstallAp(accessPoint);
    devices.Add(InstallStations(stations, devices.Get(0)));
    return devices;
}

Ptr<NetDevice>
DmgHelper::AddDevice(Ptr<Node> node,
                     Ptr<DmgPhy> phy,
                     Ptr<SpectrumChannel> channel,
                     Ptr<DmgMac> accessPoint) const
{
    if (m_antenna.IsTypeIdSet())
    {
        phy->SetAttribute("Antenna", PointerValue(m_antenna.Create<AntennaModel>()));
    }
    const auto device = CreateObject<DmgNetDevice>();
    device->SetAddress(Mac48Address::Allocate());
    if (m_flowControl)
    {
        device->AggregateObject(CreateObject<NetDeviceQueueInterface>());
    }
    const auto mac = m_mac.Create<DmgMac>();
    const auto schedule =
        accessPoint ? accessPoint->GetSchedule() : m_schedule.Create<DmgSchedule>();
    device->Assemble(phy, mac, channel, schedule, accessPoint ? accessPoint : mac);
    node->AddDevice(device);
    return device;
}

void
DmgHelper::AddServicePeriod(Ptr<NetDevice> source,
                            Ptr<NetDevice> destination,
                            Time start,
                            Time duration)
{
    const Ptr<DmgSchedule> schedule = AsDmg(source, "source")->GetMac()->GetSchedule();
    if (AsDmg(destination, "destination")->GetMac()->GetSchedule() != schedule)
    {
        Fail("A service period cannot join two networks. Name two devices of one access point.");
    }
    schedule->AddServicePeriod(Mac48Address::ConvertFrom(source->GetAddress()),
                               Mac48Address::ConvertFrom(destination->GetAddress()),
                               start,
                               duration);
}

int64_t
DmgHelper::AssignStreams(const NetDeviceContainer& devices, int64_t stream)
{
    int64_t used = 0;
    for (auto device = devices.Begin(); device != devices.End(); ++device)
    {
        if (const auto dmg = DynamicCast<DmgNetDevice>(*device))
        {
            used += dmg->GetPhy()->AssignStreams(stream + used);
            used += dmg->GetMac()->AssignStreams(stream + used);
        }
    }
    return used;
}

void
DmgHelper::EnablePcapInternal(std::string prefix,
                              Ptr<NetDevice> device,
                              bool promiscuous,
                              bool explicitFilename)
{
    const auto dmg = DynamicCast<DmgNetDevice>(device);
    if (!dmg)
    {
        return;
    }
    PcapHelper pcap;
    const std::string name = explicitFilename ? prefix : pcap.GetFilenameFromDevice(prefix, device);
    if (!std::ofstream(name, std::ios::app))
    {
        Fail("Cannot write the capture ", name, ". Choose a folder that exists and is writable.");
    }
    const auto file = pcap.CreateFile(name, std::ios::out, PcapHelper::DLT_IEEE802_11_RADIO);
    const DmgNetDevice* only = promiscuous ? nullptr : PeekPointer(dmg);
    dmg->GetPhy()->TraceConnectWithoutContext("Sniffer",
                                              MakeBoundCallback(&WriteCapture, file, only));
}

} // namespace ns3::isac
