// SPDX-License-Identifier: GPL-2.0-or-later

#include "isac-he-channel.h"

#include "../model/internal/isac-compat.h"

#include "ns3/isac-error.h"
#include "ns3/wifi-helper.h"

namespace ns3::isac
{

void
SelectHeChannel(WifiHelper& wifi, WifiPhyHelper& phy, double band, uint32_t width)
{
    const bool isHigh = band == 5 || band == 6;
    if (!(isHigh || band == 2.4) ||
        !(width == 20 || width == 40 || (isHigh && (width == 80 || width == 160))))
    {
        Fail("802.11ax has no ",
             width,
             " MHz channel at ",
             band,
             " GHz. Choose 20 or 40 MHz at 2.4 GHz, or 20, 40, 80 or 160 MHz at 5 or 6 GHz.");
    }
    compat::SelectHeChannel<WifiStandard>(wifi, phy, band, width);
}

} // namespace ns3::isac
