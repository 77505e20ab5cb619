// SPDX-License-Identifier: GPL-2.0-or-later

#include "isac-test.h"

#include "ns3/isac-error.h"

using namespace ns3;
using namespace ns3::isac;

namespace
{

test::Suite g_suite("isac-error");

ISAC_TEST(OneLine, "Fail prints one line and exits with status 1")
{
    const std::string message = test::FailureOf([] { Fail("MCS ", 13, " is unknown."); });
    NS_TEST_EXPECT_MSG_EQ(message, "isac: error: MCS 13 is unknown.\n", "the message");
}

} // namespace
