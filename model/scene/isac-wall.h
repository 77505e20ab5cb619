// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef ISAC_WALL_H
#define ISAC_WALL_H

#include "ns3/object.h"
#include "ns3/vector.h"

#include <array>
#include <optional>

namespace ns3::isac
{

/**
 * @ingroup isac
 * A thin, flat rectangle at rest: a wall, a floor or a ceiling. Both faces reflect like a mirror,
 * and a path that passes through it is weakened.
 */
class Wall : public Object
{
  public:
    /// @return the TypeId
    static TypeId GetTypeId();

    /**
     * @param corner one corner, in m
     * @param first one edge from that corner, in m
     * @param second the other edge, at a right angle to the first, in m
     */
    Wall(const Vector& corner, const Vector& first, const Vector& second);

    /// @return the corners in order round the edge, in m
    std::array<Vector, 4> GetCorners() const;

    /**
     * @param from one end of a path, in m
     * @param to its other end, in m
     * @return where it is mirrored, if that is on the wall and both ends are off one face
     */
    std::optional<Vector> Reflect(const Vector& from, const Vector& to) const;

    /**
     * @param from one end of a straight line, in m
     * @param to its other end, in m
     * @return what the line loses here, in dB: 0 unless it passes through
     */
    double GetBlockage(const Vector& from, const Vector& to) const;

    /// @return the loss of a reflection, in dB
    double GetReflectionLoss() const;

  private:
    /**
     * @param point in m
     * @return its signed distance from the wall's plane in m, which is 0 within rounding of it
     */
    double GetHeight(const Vector& point) const;

    /**
     * @param point in m
     * @return whether its foot on the wall's plane is on the wall
     */
    bool Covers(const Vector& point) const;

    Vector m_corner;               ///< in m
    std::array<Vector, 2> m_edges; ///< from that corner, in m
    Vector m_normal;               ///< a unit vector
    double m_reflectionLoss{0};    ///< in dB
    double m_transmissionLoss{0};  ///< in dB
};

} // namespace ns3::isac

#endif // ISAC_WALL_H
