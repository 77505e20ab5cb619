// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef ISAC_HE_CHANNEL_H
#define ISAC_HE_CHANNEL_H

#include <cstdint>

namespace ns3
{
class WifiHelper;
class WifiPhyHelper;
} // namespace ns3

namespace ns3::isac
{

/**
 * @ingroup isac
 * Choose 802.11ax and a channel, in a way that works on every supported ns-3 release.
 * Sensing does not need this: any Wi-Fi set-up will do.
 * @param wifi gets the standard
 * @param phy gets the band's first channel of that width
 * @param band 2.4, 5 or 6, in GHz
 * @param width 20 or 40, or above 2.4 GHz also 80 or 160, in MHz
 */
void SelectHeChannel(WifiHelper& wifi, WifiPhyHelper& phy, double band, uint32_t width);

} // namespace ns3::isac

#endif // ISAC_HE_CHANNEL_H
