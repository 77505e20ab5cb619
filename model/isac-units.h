// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef ISAC_UNITS_H
#define ISAC_UNITS_H

#include "ns3/vector.h"

#include <cmath>

namespace ns3::isac
{

/// The speed of light, in m/s.
inline constexpr double SPEED_OF_LIGHT = 299792458.0;

/// One turn, in radians.
inline constexpr double TWO_PI = 6.283185307179586476925;

/// One degree, in radians.
inline constexpr double DEGREE = TWO_PI / 360;

/**
 * @ingroup isac
 * @param azimuth anticlockwise from +x, in radians
 * @param elevation above the horizontal, in radians
 * @return the unit vector with these angles
 */
inline Vector
DirectionOf(double azimuth, double elevation = 0)
{
    return {std::cos(elevation) * std::cos(azimuth),
            std::cos(elevation) * std::sin(azimuth),
            std::sin(elevation)};
}

/**
 * @ingroup isac
 * @param direction a vector of any length
 * @return its angle anticlockwise from +x, in radians
 */
inline double
AzimuthOf(const Vector& direction)
{
    return std::atan2(direction.y, direction.x);
}

/**
 * @ingroup isac
 * @param direction a vector of any length
 * @return its angle above the horizontal, in radians
 */
inline double
ElevationOf(const Vector& direction)
{
    return std::atan2(direction.z, std::hypot(direction.x, direction.y));
}

} // namespace ns3::isac

#endif // ISAC_UNITS_H
