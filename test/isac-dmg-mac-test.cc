// SPDX-License-Identifier: GPL-2.0-or-later

#include "../model/dmg/internal/isac-dmg-backoff.h"
#include "isac-dmg-test-network.h"
#include "isac-test.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/random-variable-stream.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

#include <algorithm>

using namespace ns3;
using namespace ns3::isac;
using test::DmgNetwork;

namespace
{

test::Suite g_suite("isac-dmg-mac");

ISAC_TEST(Freeze, "The backoff freezes, and resumes after AIFS or EIFS")
{
    DmgBackoff backoff;
    backoff.SetAifsn(3);
    backoff.Restart(10);
    NS_TEST_EXPECT_MSG_EQ(backoff.GetAccessTime(Time()),
                          MicroSeconds(18 + 50),
                          "AIFS and 10 slots");
    backoff.Defer(MicroSeconds(29), MicroSeconds(100)); // Boundaries passed at 18, 23 and 28 us
    backoff.NotifyPpdu(MicroSeconds(100));
    NS_TEST_EXPECT_MSG_EQ(backoff.GetAccessTime(MicroSeconds(100)),
                          NanoSeconds(153000 + 16164),
                          "undecoded");
    backoff.NotifyDecoded(MicroSeconds(100));
    NS_TEST_EXPECT_MSG_EQ(backoff.GetAccessTime(MicroSeconds(100)),
                          MicroSeconds(100 + 18 + 35),
                          "decoded");
}

ISAC_TEST(Answers, "An answer follows after SIFS at the fastest mandatory MCS that is not faster")
{
    for (const uint32_t mcs : {0, 1, 3, 12})
    {
        DmgHelper helper;
        helper.SetMacAttribute("Mcs", UintegerValue(mcs));
        DmgNetwork net(helper, DmgNetwork::Ring(1, 3));
        net.Send(Time(), 0, 1, 2, 100);
        DmgNetwork::Run(MilliSeconds(4));
        const DmgPpdu data = net.Sent(DmgFrameKind::DATA).at(0);
        const DmgPpdu answer =
            net.Sent(mcs == 0 ? DmgFrameKind::ACK : DmgFrameKind::BLOCK_ACK).at(0);
        NS_TEST_EXPECT_MSG_EQ(answer.start - data.start - data.duration,
                              NanoSeconds(3010),
                              "SIFS and 3 m");
        NS_TEST_EXPECT_MSG_EQ(answer.mcs, std::min(mcs, 4U), "MCS");
        NS_TEST_EXPECT_MSG_EQ(net.logs[0].done, 2U, "confirmed");
        Simulator::Destroy();
    }
}

ISAC_TEST(Nav, "A station that decodes the data defers for an ACK that it cannot hear")
{
    DmgHelper helper;
    helper.SetMacAttribute("Mcs", UintegerValue(0));
    helper.SetMacAttribute("CwMin", UintegerValue(0));
    DmgNetwork net(helper, {{0, 0, 0}, {60, 0, 0}, {60, 3, 0}});
    net.Device(2)->GetPhy()->SetAttribute("CcaSensitivity", DoubleValue(-60));
    net.Send(MilliSeconds(3), 1, 0, 1, 100);
    net.Send(MicroSeconds(3020), 2, 1, 1, 100);
    DmgNetwork::Run(MilliSeconds(4));
    const std::vector<DmgPpdu> data = net.Sent(DmgFrameKind::DATA);
    NS_TEST_EXPECT_MSG_EQ(data.at(1).start - data[0].start - data[0].duration,
                          NanoSeconds(10 + 3000 + 13164 + 18000),
                          "3 m, SIFS, the ACK and AIFS");
}

ISAC_TEST(Drops, "A full queue and the retry limit each fire the drop trace")
{
    DmgHelper helper;
    helper.SetMacAttribute("MaxQueuePackets", UintegerValue(10));
    helper.SetMacAttribute("CwMin", UintegerValue(0));
    helper.SetMacAttribute("CwMax", UintegerValue(0));
    DmgNetwork net(helper, DmgNetwork::Ring(1, 5000));
    net.Send(Time(), 1, 0, 13);
    DmgNetwork::Run(MilliSeconds(50));
    NS_TEST_EXPECT_MSG_EQ(net.logs[1].drops[DmgDropReason::QUEUE_FULL], 3U, "full queue");
    NS_TEST_EXPECT_MSG_EQ(net.logs[1].drops[DmgDropReason::RETRY_LIMIT], 10U, "retry limit");
    const std::vector<DmgPpdu> data = net.Sent(DmgFrameKind::DATA);
    NS_TEST_ASSERT_MSG_EQ(data.size(), 7U, "attempts");
    NS_TEST_EXPECT_MSG_EQ(data[1].start - data[0].start - data[0].duration,
                          NanoSeconds(21364 + 18000),
                          "timeout and AIFS");
    NS_TEST_EXPECT_MSG_EQ(net.Sent(DmgFrameKind::BLOCK_ACK_REQUEST).size(), 32U, "then silence");
}

ISAC_TEST(Aggregation, "An A-MPDU stops at 64 frames, at MaxAmpduSize and at 2 ms")
{
    // MCS, limit, packet size and frames. At MCS 1, 96117 octets hold 13 subframes of 7044.
    const std::vector<std::vector<uint32_t>> cases{{12, 262143, 1492, 64},
                                                   {12, 3070, 1492, 2},
                                                   {12, 3069, 1492, 1},
                                                   {12, 0, 1492, 1},
                                                   {12, 262143, 7000, 37},
                                                   {1, 262143, 7000, 13}};
    for (const auto& values : cases)
    {
        DmgHelper helper;
        helper.SetMacAttribute("Mcs", UintegerValue(values[0]));
        helper.SetMacAttribute("MaxAmpduSize", UintegerValue(values[1]));
        DmgNetwork net(helper, DmgNetwork::Ring(1, 3));
        net.Device(1)->SetMtu(7927);
        net.Send(Time(), 1, 0, 100, values[2]);
        DmgNetwork::Run(MilliSeconds(3));
        NS_TEST_EXPECT_MSG_EQ(net.Sent(DmgFrameKind::DATA).at(0).mpdus,
                              values[3],
                              "limit " << values[1]);
        Simulator::Destroy();
    }
}

ISAC_TEST(Broadcast, "A broadcast reaches everyone once, across 30 m, and gets no answer")
{
    DmgNetwork net(DmgHelper(), DmgNetwork::Ring(2, 15));
    net.Send(Time(), 1, DmgNetwork::GROUP, 3);
    DmgNetwork::Run(MilliSeconds(5));
    NS_TEST_EXPECT_MSG_EQ(net.logs[0].delivered.size(), 3U, "access point");
    NS_TEST_EXPECT_MSG_EQ(net.logs[2].delivered.size(), 3U, "far station");
    NS_TEST_EXPECT_MSG_EQ(net.ppdus.size(), 32U + 3, "beacons and data");
}

ISAC_TEST(Periods, "No exchange leaves its period, and a service period carries only its link")
{
    DmgHelper helper;
    helper.SetScheduleAttribute("BeaconInterval", TimeValue(MicroSeconds(10240)));
    helper.SetMacAttribute("ServicePeriodsOnly", BooleanValue(true));
    DmgNetwork net(helper, DmgNetwork::Ring(3, 6));
    DmgHelper::AddServicePeriod(net.Device(1),
                                net.Device(0),
                                MicroSeconds(7000),
                                MicroSeconds(1000));
    DmgHelper::AddServicePeriod(net.Device(1),
                                net.Device(0),
                                MicroSeconds(4000),
                                MicroSeconds(1500));
    for (uint32_t station = 1; station <= 3; ++station)
    {
        net.Saturate(station);
    }
    DmgNetwork::Run(MicroSeconds(102400));

    const std::vector<int64_t> edges{0, 2569000, 4000000, 5500000, 7000000, 8000000, 10240000};
    const Mac48Address owner = Mac48Address::ConvertFrom(net.Device(1)->GetAddress());
    Time served;
    for (const DmgPpdu& ppdu : net.ppdus)
    {
        const int64_t offset = ppdu.start.GetNanoSeconds() % edges.back();
        const auto end = std::upper_bound(edges.begin(), edges.end(), offset);
        const auto period = end - edges.begin();
        const bool owners = ppdu.transmitter == owner || ppdu.receiver == owner;
        NS_TEST_ASSERT_MSG_LT(offset + ppdu.duration.GetNanoSeconds(), *end, "crosses an edge");
        NS_TEST_ASSERT_MSG_EQ((ppdu.kind == DmgFrameKind::BEACON), (period == 1), "beacon header");
        NS_TEST_ASSERT_MSG_EQ(owners, (period == 3 || period == 5), "service period");
        served += owners ? ppdu.duration + MicroSeconds(3) : Time();
    }
    // What is left of a period is shorter than one exchange of one frame, 12 us.
    NS_TEST_EXPECT_MSG_GT(served,
                          MicroSeconds(10 * (2500 - 2 * 12)),
                          "PPDUs and SIFS fill the periods");
    NS_TEST_EXPECT_MSG_EQ(net.logs[1].timeouts, 0U, "no collision");
    NS_TEST_EXPECT_MSG_GT(std::min(net.logs[2].done, net.logs[3].done),
                          1000U,
                          "the others contend");
}

ISAC_TEST(Accounting,
          "On random lossy networks each packet arrives once and in order, or is dropped")
{
    const auto random = CreateObject<UniformRandomVariable>();
    random->SetStream(1000);
    uint32_t drops = 0;
    for (uint32_t trial = 0; trial < 40; ++trial)
    {
        DmgHelper helper;
        helper.SetPhyAttribute("FrameErrorRate", DoubleValue(random->GetValue(0, 0.5)));
        helper.SetMacAttribute("Mcs", UintegerValue(trial % 13));
        helper.SetMacAttribute("RetryLimit", UintegerValue(random->GetInteger(1, 7)));
        helper.SetMacAttribute("MaxQueuePackets", UintegerValue(random->GetInteger(20, 300)));
        helper.SetMacAttribute("TrnUnits", UintegerValue(random->GetInteger(0, 2)));
        DmgNetwork net(helper, DmgNetwork::Ring(3, random->GetValue(1, 25)));
        DmgHelper::AddServicePeriod(net.Device(1), net.Device(2), MilliSeconds(9), MilliSeconds(3));
        for (uint32_t burst = 0; burst < 40; ++burst)
        {
            const uint32_t from = random->GetInteger(0, 3);
            const uint32_t to = (from + random->GetInteger(1, 3)) % 4;
            const uint32_t count = random->GetInteger(1, 90);
            const uint32_t bytes = random->GetInteger(0, 985);
            net.Send(MicroSeconds(random->GetInteger(0, 30000)), from, to, count, bytes);
        }
        DmgNetwork::Run(MilliSeconds(20));
        uint32_t open = net.fates.size();
        for (uint32_t i = 0; i < 4; ++i)
        {
            auto& log = net.logs[i];
            open -= log.done + log.drops[DmgDropReason::QUEUE_FULL] +
                    log.drops[DmgDropReason::RETRY_LIMIT];
            open -= net.Device(i)->GetMac()->GetQueuedPackets();
        }
        NS_TEST_EXPECT_MSG_EQ(open, 0U, "offered = done + dropped + queued, trial " << trial);

        DmgNetwork::Run(Seconds(5));
        uint32_t undelivered = 0;
        for (const auto& entry : net.fates)
        {
            const DmgNetwork::Fate& fate = entry.second;
            NS_TEST_ASSERT_MSG_EQ(fate.done + fate.dropped, 1U, "one verdict, trial " << trial);
            NS_TEST_ASSERT_MSG_LT(fate.delivered, 2U, "duplicate, trial " << trial);
            undelivered += fate.done > fate.delivered ? 1 : 0;
        }
        uint32_t held = 0;
        for (uint32_t i = 0; i < 4; ++i)
        {
            held += net.Device(i)->GetMac()->GetReorderedPackets();
            drops += net.logs[i].drops[DmgDropReason::RETRY_LIMIT];
            std::map<uint32_t, uint64_t> next;
            for (const uint64_t uid : net.logs[i].delivered)
            {
                NS_TEST_ASSERT_MSG_GT_OR_EQ(uid,
                                            next[net.fates[uid].from],
                                            "order, trial " << trial);
                next[net.fates[uid].from] = uid + 1;
            }
        }
        NS_TEST_EXPECT_MSG_EQ(undelivered + held,
                              0U,
                              "confirmed but not passed up, trial " << trial);
        Simulator::Destroy();
    }
    NS_TEST_EXPECT_MSG_GT(drops, 1000U, "the trials reach the retry limit");
}

ISAC_TEST(Streams, "AssignStreams fixes the traffic, whatever else draws numbers or listens")
{
    const auto run = [](bool disturbed, int64_t stream) {
        DmgHelper helper;
        helper.SetPhyAttribute("FrameErrorRate", DoubleValue(0.2));
        DmgNetwork net(helper, DmgNetwork::Ring(2, 4));
        DmgHelper::AssignStreams(net.devices, stream);
        if (disturbed)
        {
            test::ConnectLambda<const DmgPpdu&, const std::vector<uint8_t>&>(
                net.Device(0)->GetPhy(),
                "Sniffer",
                [](auto&&...) {});
        }
        net.Saturate(1);
        net.Saturate(2);
        DmgNetwork::Run(MilliSeconds(10));
        std::vector<std::pair<uint64_t, Time>> traffic;
        for (const DmgPpdu& ppdu : net.ppdus)
        {
            traffic.emplace_back(ppdu.uid, ppdu.start);
        }
        Simulator::Destroy();
        return traffic;
    };
    // Each run takes new automatic streams, so any variable left on one would show.
    const auto reference = run(false, 7);
    NS_TEST_EXPECT_MSG_EQ((run(true, 7) == reference), true, "same streams");
    NS_TEST_EXPECT_MSG_EQ((run(false, 70) == reference), false, "other streams");
}

} // namespace
