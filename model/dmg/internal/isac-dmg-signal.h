// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef ISAC_DMG_SIGNAL_H
#define ISAC_DMG_SIGNAL_H

#include "isac-dmg-frame.h"

#include "ns3/vector.h"

#include <cmath>
#include <memory>
#include <vector>

namespace ns3::isac
{

/// A signal at a receiver.
struct DmgSignal
{
    Time start;       ///< When it arrives
    Time end;         ///< When it has passed
    double power{0};  ///< In W; before the receive antenna unless stated otherwise
    Vector direction; ///< Toward its source, in the world frame
    std::shared_ptr<const DmgFrame> frame; ///< Its content; null if it is not 802.11ad
};

/**
 * @param db a ratio in dB
 * @return the ratio of powers
 */
inline double
DmgDbToRatio(double db)
{
    return std::pow(10.0, db / 10);
}

/**
 * @param signals any signals
 * @param from the start of a stretch of time
 * @param to the first instant after it
 * @return the highest total power within the stretch, in W
 */
double GetPeakPower(const std::vector<DmgSignal>& signals, Time from, Time to);

/**
 * @param signals signals that have all started
 * @param now the present time
 * @param threshold a power, in W
 * @return the first time from now at which their total is under the threshold
 */
Time GetEnergyEnd(const std::vector<DmgSignal>& signals, Time now, double threshold);

/// The outcome of a reception.
struct DmgDecoding
{
    uint64_t mpdus{0}; ///< Bit i is set if MPDU i was decoded
    double sinrDb{0};  ///< The lowest SINR during the preamble and the header
};

/**
 * Decode each MPDU whose SINR, and the header's, never falls under what the sensitivity implies.
 * @param wanted the PPDU, with its power after the receive antenna
 * @param others the other signals, likewise
 * @param noiseFigureDb the receiver's noise figure
 * @return the outcome
 */
DmgDecoding Decode(const DmgSignal& wanted,
                   const std::vector<DmgSignal>& others,
                   double noiseFigureDb);

/**
 * @param noiseFigureDb a receiver's noise figure
 * @return its noise over the chip rate at 290 K, in dBm
 */
double GetDmgNoiseDbm(double noiseFigureDb);

} // namespace ns3::isac

#endif // ISAC_DMG_SIGNAL_H
