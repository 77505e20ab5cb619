// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef ISAC_GOLAY_H
#define ISAC_GOLAY_H

#include <cstddef>
#include <vector>

namespace ns3::isac
{

/// Chips of +1 and -1, first in time first, before the rotation by a quarter turn for each chip.
using Chips = std::vector<int>;

/**
 * @ingroup isac
 * Two sequences whose autocorrelations cancel at every lag but 0.
 */
struct GolayPair
{
    Chips a; ///< Ga
    Chips b; ///< Gb
};

/**
 * @ingroup isac
 * @param length 32, 64 or 128 chips
 * @return the pair of IEEE 802.11ad
 */
GolayPair MakeGolayPair(std::size_t length);

/**
 * @ingroup isac
 * Correlating a preamble with the first 1024 chips of this field leaves no sidelobe within 128
 * chips of a path.
 * @return the 1152 chips of the 802.11ad channel estimation field: Gu512, Gv512 and Gv128
 */
Chips MakeChannelEstimationField();

/**
 * @ingroup isac
 * Between two others of its kind, this subfield leaves no sidelobe within 64 chips of a path.
 * Alone, it has sidelobes from the next chip on.
 * @return the 768 chips of the 802.11ay TRN subfield of the first transmit chain
 */
Chips MakeTrnSubfield();

} // namespace ns3::isac

#endif // ISAC_GOLAY_H
