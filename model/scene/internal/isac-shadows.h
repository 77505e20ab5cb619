// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef ISAC_SHADOWS_H
#define ISAC_SHADOWS_H

#include "ns3/isac-target.h"
#include "ns3/isac-wall.h"

namespace ns3::isac::internal
{

/// A body, with the index of the scatterer that it belongs to.
struct OwnedBody
{
    Target::Body body;
    std::size_t owner;
};

/**
 * What walls and bodies take from the straight lines that start at one device.
 *
 * Every leg of a path starts at a device. So the bodies are filed by bearing, nearest first, and a
 * leg looks only at a bounded number on its own bearing.
 */
class Shadows
{
  public:
    /// For a line that belongs to no scatterer.
    static constexpr std::size_t NOBODY = SIZE_MAX;

    /// The walls and bodies must outlive it. A body that the device is inside casts no shadow.
    Shadows(const Vector& device,
            const std::vector<Ptr<Wall>>& walls,
            const std::vector<OwnedBody>& bodies);

    /// The loss in dB on the way to a point, leaving out the body of the point's owner.
    double GetLoss(const Vector& point, std::size_t owner = NOBODY) const
    {
        return m_walls.empty() && m_entries.empty() ? 0 : AddLosses(point, owner);
    }

  private:
    struct Entry
    {
        double range; ///< in the plane, to the body's near side, in m
        const OwnedBody* owned;
    };

    double AddLosses(const Vector& point, std::size_t owner) const;

    Vector m_device;
    const std::vector<Ptr<Wall>>& m_walls;
    std::vector<Entry> m_entries;      ///< by sector, then by range
    std::vector<std::size_t> m_starts; ///< of each sector in m_entries, and of none after the last
};

} // namespace ns3::isac::internal

#endif // ISAC_SHADOWS_H
