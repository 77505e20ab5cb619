// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef ISAC_VECTOR_MATH_H
#define ISAC_VECTOR_MATH_H

// Vector products, which ns-3 has only from release 3.42.

#include "ns3/vector.h"

#include <cmath>

namespace ns3::isac::internal
{

inline double
Dot(const Vector& a, const Vector& b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

inline Vector
Scale(const Vector& a, double factor)
{
    return {a.x * factor, a.y * factor, a.z * factor};
}

/// The unit vector along a, or zero if a is zero.
inline Vector
Unit(const Vector& a)
{
    const double length = std::sqrt(Dot(a, a));
    return length > 0 ? Scale(a, 1 / length) : a;
}

inline bool
IsFinite(const Vector& a)
{
    return std::isfinite(Dot(a, a));
}

inline double
Square(double x)
{
    return x * x;
}

} // namespace ns3::isac::internal

#endif // ISAC_VECTOR_MATH_H
