// SPDX-License-Identifier: GPL-2.0-or-later

#include "isac-test.h"

#include "ns3/isac-dmg-mcs.h"
#include "ns3/isac-dmg-schedule.h"
#include "ns3/object-factory.h"
#include "ns3/uinteger.h"

#include <array>

using namespace ns3;
using namespace ns3::isac;

namespace
{

test::Suite g_suite("isac-dmg-timing");

ISAC_TEST(Durations, "PPDU durations match the reference values to the chip")
{
    // MCS, octets, TRN units, chips and nanoseconds, worked out separately from the TXTIME rules.
    const std::vector<std::array<uint32_t, 5>> references{{0, 14, 0, 23168, 13164},
                                                          {0, 26, 0, 26240, 14910},
                                                          {0, 32, 0, 33152, 18837},
                                                          {0, 1023, 0, 539520, 306546},
                                                          {1, 14, 0, 5440, 3091},
                                                          {4, 14, 0, 5440, 3091},
                                                          {4, 32, 0, 5440, 3091},
                                                          {1, 1500, 0, 59712, 33928},
                                                          {5, 1500, 0, 21312, 12110},
                                                          {8, 1500, 0, 13632, 7746},
                                                          {12, 1500, 0, 9024, 5128},
                                                          {9, 65535, 0, 373568, 212255},
                                                          {12, 262143, 0, 803648, 456619},
                                                          {0, 64, 2, 56704, 32219},
                                                          {12, 1500, 4, 33600, 19091}};
    for (const auto& [mcs, bytes, units, chips, nanoseconds] : references)
    {
        const uint32_t expectedChips = chips;
        NS_TEST_EXPECT_MSG_EQ(DmgMcs(mcs).GetChips(bytes, units),
                              expectedChips,
                              "MCS " << mcs << ", " << bytes);
        NS_TEST_EXPECT_MSG_EQ(DmgMcs(mcs).GetDuration(bytes, units),
                              NanoSeconds(nanoseconds),
                              "MCS " << mcs << ", " << bytes);
    }
}

ISAC_TEST(Rates, "Data rates and channel centres are the standard's")
{
    const std::array<double, 13>
        rates{27.5, 385, 770, 962.5, 1155, 1251.25, 1540, 1925, 2310, 2502.5, 3080, 3850, 4620};
    for (uint32_t mcs = 0; mcs < rates.size(); ++mcs)
    {
        NS_TEST_EXPECT_MSG_EQ_TOL(DmgMcs(mcs).GetDataRate(), rates[mcs] * 1e6, 1, "MCS " << mcs);
    }
    NS_TEST_EXPECT_MSG_EQ(GetDmgChannelFrequency(1), 58.32e9, "channel 1");
    NS_TEST_EXPECT_MSG_EQ(GetDmgChannelFrequency(6), 69.12e9, "channel 6");
}

ISAC_TEST(Limits, "The longest PSDU is the last within the length field and 2 ms")
{
    const std::array<uint32_t, 5> longest{1023, 96117, 192234, 240292, 262143};
    for (uint32_t index = 0; index <= 12; ++index)
    {
        const DmgMcs mcs(index);
        NS_TEST_EXPECT_MSG_EQ(mcs.GetMaxPsduBytes(), longest[std::min(index, 4U)], "MCS " << index);
        for (uint32_t units = 0; units <= 16; ++units)
        {
            NS_TEST_EXPECT_MSG_LT_OR_EQ(mcs.GetDuration(mcs.GetMaxPsduBytes(units), units),
                                        MilliSeconds(2),
                                        "MCS " << index);
        }
    }
}

ISAC_TEST(BeaconHeader, "The beacon header lasts its sweep, its A-BFT and two MBIFS")
{
    NS_TEST_EXPECT_MSG_EQ(CreateObject<DmgSchedule>()->GetBeaconHeaderDuration(),
                          MicroSeconds(1247 + 8 * 163 + 18),
                          "default");
    const auto other = CreateObjectWithAttributes<DmgSchedule>("Sectors",
                                                               UintegerValue(8),
                                                               "AbftFrames",
                                                               UintegerValue(16));
    NS_TEST_EXPECT_MSG_EQ(other->GetBeaconHeaderDuration(),
                          MicroSeconds(311 + 8 * 290 + 18),
                          "8 sectors, 16 frames");
}

} // namespace
