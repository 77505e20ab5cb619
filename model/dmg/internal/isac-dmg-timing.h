// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef ISAC_DMG_TIMING_H
#define ISAC_DMG_TIMING_H

#include "ns3/nstime.h"

// The intervals of the 802.11ad MAC. They are functions because a Time made before main would
// not survive a change of resolution.
namespace ns3::isac::dmgtiming
{

/// @return the short interframe space
inline Time
Sifs()
{
    return MicroSeconds(3);
}

/// @return the backoff slot
inline Time
Slot()
{
    return MicroSeconds(5);
}

/// @return the space between the frames of a sector sweep
inline Time
Sbifs()
{
    return MicroSeconds(1);
}

/// @return the space between the parts of a beacon header
inline Time
Mbifs()
{
    return MicroSeconds(9);
}

/// @return EIFS minus DIFS: SIFS and an ACK at MCS 0
inline Time
EifsExtension()
{
    return Sifs() + NanoSeconds(13164);
}

/// @return how long after its PPDU a sender waits for the answer to end
inline Time
ResponseTimeout()
{
    return EifsExtension() + Slot() + NanoSeconds(200);
}

/// @return how long a receiver takes to notice a preamble; the model's choice, within the STF
inline Time
Detection()
{
    return MicroSeconds(1);
}

/// @return the time left free at the end of a period, which covers a round trip over 150 m
inline Time
PeriodGuard()
{
    return MicroSeconds(1);
}

} // namespace ns3::isac::dmgtiming

#endif // ISAC_DMG_TIMING_H
