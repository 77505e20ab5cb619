// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef ISAC_ANTENNA_ARRAY_H
#define ISAC_ANTENNA_ARRAY_H

#include "ns3/object.h"
#include "ns3/vector.h"

#include <vector>

namespace ns3
{
class PhasedArrayModel;
}

namespace ns3::isac
{

/**
 * @ingroup isac
 * Where a device's antenna elements are. By default they form a horizontal 2 x 2 grid, which
 * measures the two direction cosines that horizontal motion needs, with no mirror image.
 */
class AntennaArray : public Object
{
  public:
    /// The most elements that an array may have.
    static constexpr std::size_t MAX_ELEMENTS = 64;

    /// The furthest that an element may be from their centre, in wavelengths.
    static constexpr double MAX_RADIUS = 10;

    /// @return the TypeId
    static TypeId GetTypeId();

    AntennaArray();
    ~AntennaArray() override;

    /**
     * Replace the grid.
     * @param positions of the elements in the device's own frame, in wavelengths
     */
    void SetElements(const std::vector<Vector>& positions);

    /// @return the positions about their centre, in the world frame, in wavelengths
    std::vector<Vector> GetElements() const;

    /// @return the standard deviation of each element's fixed phase error, in radians
    double GetPhaseErrorStd() const;

  protected:
    void DoDispose() override;

  private:
    uint32_t m_rows{0};                  ///< along the device's x axis
    uint32_t m_columns{0};               ///< along the device's y axis
    double m_spacing{0};                 ///< in wavelengths
    double m_azimuth{0};                 ///< in degrees
    double m_elevation{0};               ///< in degrees
    double m_phaseErrorStd{0};           ///< in degrees
    std::vector<Vector> m_elements;      ///< in place of the grid, if not empty
    Ptr<PhasedArrayModel> m_phasedArray; ///< in place of both, if not null
};

} // namespace ns3::isac

#endif // ISAC_ANTENNA_ARRAY_H
