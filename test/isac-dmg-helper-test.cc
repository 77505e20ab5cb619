// SPDX-License-Identifier: GPL-2.0-or-later

#include "isac-dmg-test-network.h"
#include "isac-test.h"

#include "ns3/config.h"
#include "ns3/double.h"
#include "ns3/isac-dmg-mcs.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

#include <cstdlib>
#include <fstream>

using namespace ns3;
using namespace ns3::isac;
using test::DmgNetwork;
using test::FailureOf;

namespace
{

test::Suite g_suite("isac-dmg-helper");

/// The error from running a network after one setting.
std::string
FailureWith(void (DmgHelper::*set)(const std::string&, const AttributeValue&),
            const std::string& name,
            const AttributeValue& value,
            uint32_t packetBytes = 100)
{
    return FailureOf([&] {
        DmgHelper helper;
        (helper.*set)(name, value);
        DmgNetwork net(helper, DmgNetwork::Ring(1, 3));
        net.Send(Time(), 1, 0, 1, packetBytes);
        DmgNetwork::Run(MilliSeconds(4));
    });
}

/// The error from adding a service period beside one from 10 to 20 ms.
std::string
FailureOfPeriod(int64_t startUs, int64_t durationUs, uint32_t destination = 0)
{
    return FailureOf([=] {
        const DmgNetwork net(DmgHelper(), DmgNetwork::Ring(1, 3));
        DmgHelper::AddServicePeriod(net.Device(0),
                                    net.Device(1),
                                    MilliSeconds(10),
                                    MilliSeconds(10));
        DmgHelper::AddServicePeriod(net.Device(1),
                                    net.Device(destination),
                                    MicroSeconds(startUs),
                                    MicroSeconds(durationUs));
    });
}

ISAC_TEST(BadAttributes, "A setting out of range stops with the allowed range")
{
    const auto phy = &DmgHelper::SetPhyAttribute;
    const auto mac = &DmgHelper::SetMacAttribute;
    const auto schedule = &DmgHelper::SetScheduleAttribute;
    ISAC_EXPECT_CONTAINS(FailureWith(mac, "Mcs", UintegerValue(13)), "0 to 12");
    ISAC_EXPECT_CONTAINS(FailureWith(mac, "TrnUnits", UintegerValue(17)), "0 to 16");
    ISAC_EXPECT_CONTAINS(FailureWith(mac, "MaxAmpduSize", UintegerValue(262144)), "0 to 262143");
    ISAC_EXPECT_CONTAINS(FailureWith(mac, "CwMin", UintegerValue(2047)), "0 to 1023");
    ISAC_EXPECT_CONTAINS(FailureWith(phy, "ChannelNumber", UintegerValue(0)), "1 to 6");
    ISAC_EXPECT_CONTAINS(FailureWith(phy, "ChannelNumber", UintegerValue(7)), "1 to 6");
    ISAC_EXPECT_CONTAINS(FailureWith(phy, "FrameErrorRate", DoubleValue(2)), "0:1");
    ISAC_EXPECT_CONTAINS(FailureWith(phy, "Power", DoubleValue(2)), "TxPower");
    ISAC_EXPECT_CONTAINS(FailureWith(&DmgHelper::SetAntennaAttribute, "Beamwidth", DoubleValue(0)),
                         "0.1:360");
    ISAC_EXPECT_CONTAINS(FailureWith(schedule, "BeaconInterval", TimeValue(MilliSeconds(100))),
                         "times 1024 us");
    ISAC_EXPECT_CONTAINS(FailureWith(schedule, "BeaconInterval", TimeValue(MicroSeconds(2048))),
                         "2569 us");
}

ISAC_TEST(BadSizes, "A frame size out of range stops with the allowed range")
{
    const auto mac = &DmgHelper::SetMacAttribute;
    NS_TEST_EXPECT_MSG_EQ(FailureWith(mac, "Mcs", UintegerValue(0), 985), "", "the longest");
    ISAC_EXPECT_CONTAINS(FailureWith(mac, "Mcs", UintegerValue(0), 986), "0 to 985");
    ISAC_EXPECT_CONTAINS(FailureWith(mac, "Mcs", UintegerValue(1), 1501), "0 to 1500");
    ISAC_EXPECT_CONTAINS(FailureOf([] { CreateObject<DmgNetDevice>()->SetMtu(7928); }),
                         "1 to 7927");
    ISAC_EXPECT_CONTAINS(FailureOf([] { DmgMcs(0).GetChips(13); }), "14 to 1023");
    ISAC_EXPECT_CONTAINS(FailureOf([] { DmgMcs(1).GetChips(96118); }), "1 to 96117");
}

ISAC_TEST(BadPeriods, "A service period out of range stops with the allowed range")
{
    NS_TEST_EXPECT_MSG_EQ(FailureOfPeriod(2569, 7431), "", "it may touch its neighbours");
    ISAC_EXPECT_CONTAINS(FailureOfPeriod(2568, 100), "2569 us to 102400 us");
    ISAC_EXPECT_CONTAINS(FailureOfPeriod(102000, 401), "2569 us to 102400 us");
    ISAC_EXPECT_CONTAINS(FailureOfPeriod(30000, 32768), "1 to 32767 us");
    ISAC_EXPECT_CONTAINS(FailureOfPeriod(30000, 0), "1 to 32767 us");
    ISAC_EXPECT_CONTAINS(FailureOfPeriod(19999, 100), "overlaps");
    ISAC_EXPECT_CONTAINS(FailureOfPeriod(5000, 30000), "overlaps");
    ISAC_EXPECT_CONTAINS(FailureOfPeriod(30000, 100, 1), "two different devices");
}

ISAC_TEST(BadNetworks, "A network that cannot work stops with the remedy")
{
    const auto unplaced = [] {
        DmgHelper().Install(CreateObject<Node>(), CreateObject<Node>());
        DmgNetwork::Run(MilliSeconds(1));
    };
    ISAC_EXPECT_CONTAINS(FailureOf(unplaced), "Install a mobility model");
    DmgHelper helper;
    const DmgNetwork net(helper, DmgNetwork::Ring(1, 3));
    const auto node = CreateObject<Node>();
    ISAC_EXPECT_CONTAINS(FailureOf([&] { helper.InstallStations(node, net.Device(1)); }),
                         "InstallAp");
    ISAC_EXPECT_CONTAINS(FailureOf([&] { helper.SetAntenna("ns3::Node"); }), "not an AntennaModel");
    helper.SetPhyAttribute("ChannelNumber", UintegerValue(1));
    ISAC_EXPECT_CONTAINS(FailureOf([&] { helper.InstallStations(node, net.Device(0)); }),
                         "same ChannelNumber");
    DmgNetwork::Run(MilliSeconds(1));
    const auto late = [&] {
        DmgHelper::AddServicePeriod(net.Device(0), net.Device(1), MilliSeconds(5), MilliSeconds(1));
    };
    ISAC_EXPECT_CONTAINS(FailureOf(late), "static");
}

ISAC_TEST(Paths, "Config paths reach the parts of a device")
{
    DmgNetwork net(DmgHelper(), DmgNetwork::Ring(1, 3));
    const std::string device = "/NodeList/*/DeviceList/*/$ns3::isac::DmgNetDevice/";
    Config::Set(device + "Mac/Mcs", UintegerValue(7));
    Config::Set(device + "Phy/Antenna/$ns3::isac::DmgSectorAntenna/MaxGain", DoubleValue(21));
    net.Send(Time(), 1, 0, 1);
    DmgNetwork::Run(MilliSeconds(4));
    NS_TEST_EXPECT_MSG_EQ(net.Sent(DmgFrameKind::DATA).at(0).mcs, 7U, "MCS");
    NS_TEST_EXPECT_MSG_EQ_TOL(net.Device(0)->GetPhy()->GetGainDb({1, 0, 0}, {3, 0, 0}),
                              21,
                              1e-9,
                              "gain");
}

ISAC_TEST(Capture, "tshark decodes every kind of frame in a capture, with a good FCS")
{
    if (std::system("command -v tshark >/dev/null") != 0)
    {
        Skip("tshark is not installed");
        return;
    }
    const std::string file = CreateTempDirFilename("dmg.pcap");
    {
        DmgHelper helper;
        helper.SetMacAttribute("RetryLimit", UintegerValue(2));
        DmgNetwork net(helper, {{0, 0, 0}, {3, 0, 0}, {5000, 0, 0}});
        helper.EnablePcap(file, net.Device(0), false, true);
        net.Send(MilliSeconds(3), 1, 0, 5);
        net.Send(MilliSeconds(4), 0, 1, 1);
        net.Send(MilliSeconds(5), 0, 2, 1);
        DmgNetwork::Run(MilliSeconds(20));
        Simulator::Destroy();
    }
    const std::string command = "tshark -n -r '" + file +
                                "' -o wlan.check_checksum:TRUE -T fields -E separator=, "
                                "-e wlan.fc.type_subtype -e wlan.fcs.status -e "
                                "radiotap.channel.freq -e llc.type -e wlan.ba.bm -e _ws.malformed "
                                "2>/dev/null >'" +
                                file + ".txt'";
    NS_TEST_ASSERT_MSG_EQ(std::system(command.c_str()), 0, command);
    std::ifstream text(file + ".txt");
    std::map<std::string, uint32_t> counts;
    for (std::string line; std::getline(text, line);)
    {
        ++counts[line];
    }
    NS_TEST_EXPECT_MSG_EQ(counts.size(), 5U, "kinds of frame");
    NS_TEST_EXPECT_MSG_EQ(counts["0x0030,1,60480,,,"], 32U, "DMG beacons");
    NS_TEST_EXPECT_MSG_EQ(counts["0x0028,1,60480,0x88b5,,"], 5U + 1 + 2, "QoS data");
    NS_TEST_EXPECT_MSG_EQ(counts["0x0019,1,60480,,1f00000000000000,"], 1U, "BlockAck");
    NS_TEST_EXPECT_MSG_EQ(counts["0x001d,1,60480,,,"], 1U, "ACK");
    NS_TEST_EXPECT_MSG_EQ(counts["0x0018,1,60480,,,"], 32U, "BlockAckReq");
}

} // namespace
