// SPDX-License-Identifier: GPL-2.0-or-later

#include "isac-dmg-test-network.h"
#include "isac-test.h"

#include "ns3/angles.h"
#include "ns3/constant-position-mobility-model.h"
#include "ns3/constant-spectrum-propagation-loss.h"
#include "ns3/constant-velocity-mobility-model.h"
#include "ns3/double.h"
#include "ns3/isac-dmg-mcs.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"
#include "ns3/waveform-generator.h"

#include <cmath>
#include <set>

using namespace ns3;
using namespace ns3::isac;
using test::DmgNetwork;

namespace
{

test::Suite g_suite("isac-dmg-phy");

/// Friis's loss on channel 2, in dB.
double
FreeSpaceDb(double distance)
{
    return 20 * std::log10(4 * M_PI * distance * 60.48e9 / 299792458);
}

/// Radiate a burst of noise over channel 2 from a point.
void
Jam(const DmgNetwork& net, Vector position, double dbm, Time start, Time duration)
{
    const auto mobility = CreateObject<ConstantPositionMobilityModel>();
    mobility->SetPosition(position);
    const auto psd = Create<SpectrumValue>(Create<SpectrumModel>(Bands{{60e9, 60.5e9, 61e9}}));
    *psd = std::pow(10, dbm / 10 - 3) / 1e9;
    const auto jammer = CreateObject<WaveformGenerator>();
    jammer->SetMobility(mobility);
    jammer->SetChannel(net.Device(0)->GetPhy()->GetChannel());
    jammer->SetTxPowerSpectralDensity(psd);
    jammer->SetPeriod(duration * 2);
    jammer->SetDutyCycle(0.5);
    Simulator::Schedule(start, &WaveformGenerator::Start, jammer);
    Simulator::Schedule(start + duration, &WaveformGenerator::Stop, jammer);
}

ISAC_TEST(LinkBudget,
          "RxOk gives the transmitter's record, the beam and the SNR of the link budget")
{
    DmgHelper helper;
    helper.SetMacAttribute("TrnUnits", UintegerValue(4));
    DmgNetwork net(helper, {{0, 0, 2}, {3, 4, 14}, {-3, -4, -10}});
    net.Send(MilliSeconds(3), 1, 0, 10);
    DmgNetwork::Run(MilliSeconds(4));

    const auto& heard = net.logs[0].receptions;
    NS_TEST_ASSERT_MSG_EQ(heard.size(), 1U, "one firing for the whole A-MPDU");
    const DmgPpdu sent = net.Sent(DmgFrameKind::DATA).at(0);
    NS_TEST_EXPECT_MSG_EQ(heard[0].ppdu.uid, sent.uid, "identifier");
    NS_TEST_EXPECT_MSG_EQ(sent.psduBytes, 9U * 1536 + 1534, "delimiters and padding");
    NS_TEST_EXPECT_MSG_EQ(sent.duration, DmgMcs(12).GetDuration(sent.psduBytes, 4), "with TRN");
    NS_TEST_EXPECT_MSG_EQ((heard[0].beam == DmgBeam::SECTOR), true, "beam");
    const double noiseDbm = -173.975 + 92.455 + 10;
    NS_TEST_EXPECT_MSG_EQ_TOL(heard[0].sinrDb,
                              20 + 15 + 15 - FreeSpaceDb(13) - noiseDbm,
                              0.01,
                              "SNR");

    const DmgNetwork::Reception overheard = net.logs[2].receptions.back();
    NS_TEST_EXPECT_MSG_EQ(overheard.ppdu.uid,
                          net.Sent(DmgFrameKind::BLOCK_ACK).at(0).uid,
                          "overheard");
    NS_TEST_EXPECT_MSG_EQ_TOL(overheard.sinrDb, heard[0].sinrDb - 15, 1e-6, "through a side lobe");
    std::set<uint64_t> uids;
    for (const DmgPpdu& ppdu : net.ppdus)
    {
        uids.insert(ppdu.uid);
    }
    NS_TEST_EXPECT_MSG_EQ(uids.size(), 32U + 2, "identifiers are unique");
}

ISAC_TEST(Sweep, "Each beacon leaves on its own sector and is received quasi-omni")
{
    DmgNetwork net(DmgHelper(), {{0, 0, 0}, {0, 5, 0}});
    DmgNetwork::Run(MilliSeconds(3));
    const auto& heard = net.logs[1].receptions;
    NS_TEST_ASSERT_MSG_EQ(heard.size(), 32U, "beacons");
    NS_TEST_EXPECT_MSG_EQ((heard[8].beam == DmgBeam::QUASI_OMNI), true, "beam");
    NS_TEST_EXPECT_MSG_EQ(heard[31].ppdu.start, MicroSeconds(31 * 39), "spacing");
    NS_TEST_EXPECT_MSG_EQ_TOL(heard[8].sinrDb - heard[24].sinrDb, 15, 1e-6, "toward and away");
    NS_TEST_EXPECT_MSG_EQ_TOL(heard[8].sinrDb - heard[9].sinrDb,
                              12 * std::pow(11.25 / 30, 2),
                              1e-6,
                              "next sector");
}

ISAC_TEST(Sensitivity, "Each MCS works just above its sensitivity and not just below")
{
    for (uint32_t mcs = 0; mcs <= 12; ++mcs)
    {
        for (const double margin : {-0.1, 0.1})
        {
            DmgHelper helper;
            helper.SetMacAttribute("Mcs", UintegerValue(mcs));
            helper.SetPhyAttribute("CcaSensitivity", DoubleValue(-100));
            DmgNetwork net(helper, DmgNetwork::Ring(1, 5));
            const auto loss = CreateObject<ConstantSpectrumPropagationLossModel>();
            loss->SetLossDb(50 - FreeSpaceDb(5) - DmgMcs(mcs).GetSensitivityDbm() - margin);
            net.Device(0)->GetPhy()->GetChannel()->AddSpectrumPropagationLossModel(loss);
            net.Send(MilliSeconds(3), 1, 0, 3, 500);
            DmgNetwork::Run(MilliSeconds(5));
            NS_TEST_EXPECT_MSG_EQ(net.logs[0].delivered.size(),
                                  (margin > 0 ? 3U : 0U),
                                  "MCS " << mcs);
            Simulator::Destroy();
        }
    }
}

ISAC_TEST(Steering, "Any antenna model is turned toward the peer")
{
    DmgHelper helper;
    const DmgNetwork sector(helper, {{1, 1, 1}});
    const Ptr<DmgPhy> phy = sector.Device(0)->GetPhy();
    const double half = DegreesToRadians(15);
    NS_TEST_EXPECT_MSG_EQ_TOL(phy->GetGainDb({-2, 4, 6}, {0, 3, 4}), 15, 1e-9, "on the axis");
    NS_TEST_EXPECT_MSG_EQ_TOL(phy->GetGainDb({2, -4, -6}, {0, 3, 4}), 0, 1e-9, "behind");
    NS_TEST_EXPECT_MSG_EQ_TOL(phy->GetGainDb({0, std::cos(half), std::sin(half)}, {1, 9, 1}),
                              12,
                              1e-9,
                              "above");
    NS_TEST_EXPECT_MSG_EQ_TOL(phy->GetGainDb({std::sin(half), 0, -std::cos(half)}, {1, 1, 0}),
                              12,
                              1e-9,
                              "peer below");
    NS_TEST_EXPECT_MSG_EQ(phy->GetGainDb({0, 1, 0}, {1, 9, 1}, DmgBeam::QUASI_OMNI),
                          0,
                          "quasi-omni");

    helper.SetAntenna("ns3::ParabolicAntennaModel", "Beamwidth", DoubleValue(90));
    const DmgNetwork parabolic(helper, {{1, 1, 1}});
    NS_TEST_EXPECT_MSG_EQ_TOL(parabolic.Device(0)->GetPhy()->GetGainDb({1, 1, 0}, {1, 9, 1}),
                              -3,
                              1e-9,
                              "45 degrees off");
}

ISAC_TEST(Walking,
          "With defaults, MCS 12 follows a station that walks past at 15 m on every channel")
{
    for (uint32_t channel = 1; channel <= 6; ++channel)
    {
        DmgHelper helper;
        helper.SetPhyAttribute("ChannelNumber", UintegerValue(channel));
        DmgNetwork net(helper, {{0, 0, 2.5}, {15, 0, 1}});
        net.Device(1)->GetNode()->GetObject<ConstantVelocityMobilityModel>()->SetVelocity(
            {-1, 1, 0});
        for (uint32_t second = 0; second < 15; ++second)
        {
            net.Send(Seconds(second), 1, 0, 10);
        }
        DmgNetwork::Run(Seconds(15));
        NS_TEST_EXPECT_MSG_EQ(net.logs[0].delivered.size(), 150U, "channel " << channel);
        NS_TEST_EXPECT_MSG_EQ(net.logs[1].timeouts, 0U, "channel " << channel);
        Simulator::Destroy();
    }
}

ISAC_TEST(OneSpot, "Devices at one spot exchange packets")
{
    DmgNetwork net(DmgHelper(), {Vector(), Vector()});
    net.Send(Time(), 1, 0, 5);
    DmgNetwork::Run(MilliSeconds(4));
    NS_TEST_EXPECT_MSG_EQ(net.logs[0].delivered.size(), 5U, "delivered");
}

ISAC_TEST(Burst, "A burst of noise in the beam costs only the MPDUs under it; in a side lobe, none")
{
    // The signal arrives at -32 dBm and needs 18.5 dB; the noise at -43 dBm, or 15 dB lower.
    for (const double x : {10.0, -10.0})
    {
        DmgNetwork net(DmgHelper(), DmgNetwork::Ring(1, 5));
        net.Send(MilliSeconds(3), 1, 0, 64);
        Jam(net, {x, 0, 0}, 30, MicroSeconds(3080), MicroSeconds(20));
        DmgNetwork::Run(MilliSeconds(4));
        const std::vector<DmgPpdu> data = net.Sent(DmgFrameKind::DATA);
        NS_TEST_EXPECT_MSG_EQ(net.logs[0].delivered.size(), 64U, "delivered");
        NS_TEST_ASSERT_MSG_EQ(data.size(), (x > 0 ? 2U : 1U), "data PPDUs");
        // An MPDU lasts 2.66 us, so 20 us touch 8 or 9.
        NS_TEST_EXPECT_MSG_EQ((x < 0 || data[1].mpdus == 8 || data[1].mpdus == 9), true, "retried");
        Simulator::Destroy();
    }
}

ISAC_TEST(Energy, "Foreign energy holds the medium only from -48 dBm")
{
    for (const double dbm : {-47.0, -49.0})
    {
        DmgNetwork net(DmgHelper(), DmgNetwork::Ring(1, 5));
        Jam(net, {6, 0, 0}, dbm + FreeSpaceDb(1), MilliSeconds(3), MilliSeconds(1));
        net.Send(MicroSeconds(3100), 1, 0, 1);
        DmgNetwork::Run(MilliSeconds(5));
        NS_TEST_EXPECT_MSG_EQ((net.Sent(DmgFrameKind::DATA).at(0).start > MilliSeconds(4)),
                              (dbm > -48),
                              dbm << " dBm");
        Simulator::Destroy();
    }
}

ISAC_TEST(HalfDuplex, "Two devices that send at once hear nothing of each other")
{
    DmgHelper helper;
    helper.SetMacAttribute("CwMin", UintegerValue(0));
    helper.SetMacAttribute("CwMax", UintegerValue(0));
    DmgNetwork net(helper, DmgNetwork::Ring(1, 5));
    net.Send(Time(), 0, 1, 1);
    net.Send(Time(), 1, 0, 1);
    DmgNetwork::Run(MicroSeconds(2569 + 18 + 30));
    NS_TEST_EXPECT_MSG_EQ(net.logs[0].timeouts + net.logs[1].timeouts, 2U, "timeouts");
    NS_TEST_EXPECT_MSG_EQ(net.logs[0].delivered.size() + net.logs[1].delivered.size(),
                          0U,
                          "delivered");
}

ISAC_TEST(Channels, "Networks on neighbouring channels of one medium do not hear each other")
{
    DmgHelper helper;
    DmgNetwork first(helper, DmgNetwork::Ring(1, 5));
    helper.SetChannel(first.Device(0)->GetPhy()->GetChannel());
    helper.SetPhyAttribute("ChannelNumber", UintegerValue(3));
    DmgNetwork second(helper, DmgNetwork::Ring(1, 4));
    first.Send(Time(), 1, 0, 64);
    second.Send(Time(), 1, 0, 64);
    DmgNetwork::Run(MilliSeconds(4));
    NS_TEST_EXPECT_MSG_EQ(first.logs[1].receptions.size(), 33U, "own beacons and one BlockAck");
    NS_TEST_EXPECT_MSG_EQ(second.logs[1].receptions.size(), 33U, "own beacons and one BlockAck");
}

} // namespace
