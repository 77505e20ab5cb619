// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef ISAC_DMG_SECTOR_ANTENNA_H
#define ISAC_DMG_SECTOR_ANTENNA_H

#include "ns3/antenna-model.h"

namespace ns3::isac
{

/**
 * @ingroup isac
 * The default beam of an 802.11ad device: a round main lobe along +x on a flat side-lobe floor.
 * At an angle a from the axis the gain is MaxGain - min(12 (a / Beamwidth)^2, SideLobeLevel) dBi.
 */
class DmgSectorAntenna : public AntennaModel
{
  public:
    /// @return the TypeId
    static TypeId GetTypeId();

    /**
     * @param direction a direction in the antenna's frame
     * @return the gain, in dBi
     */
    double GetGainDb(Angles direction) override;

  private:
    double m_maxGainDb{0};       ///< Gain on the axis, in dBi
    double m_beamwidthDeg{0};    ///< Full width at half power, in degrees
    double m_sideLobeLevelDb{0}; ///< Depth of the floor under the peak, in dB
};

} // namespace ns3::isac

#endif // ISAC_DMG_SECTOR_ANTENNA_H
