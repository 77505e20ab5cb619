// SPDX-License-Identifier: GPL-2.0-or-later

#include "isac-wall.h"

#include "../internal/isac-vector-math.h"

#include "ns3/double.h"
#include "ns3/isac-error.h"

#include <algorithm>

namespace ns3::isac
{

NS_OBJECT_ENSURE_REGISTERED(Wall);

using namespace internal;

namespace
{

constexpr double ROUNDING = 1e-7; // m

} // namespace

TypeId
Wall::GetTypeId()
{
    static TypeId tid = TypeId("ns3::isac::Wall")
                            .SetParent<Object>()
                            .SetGroupName("Isac")
                            .AddAttribute("ReflectionLoss",
                                          "The loss of a reflection at any angle, in dB.",
                                          DoubleValue(10),
                                          MakeDoubleAccessor(&Wall::m_reflectionLoss),
                                          MakeDoubleChecker<double>(0, 1000))
                            .AddAttribute("TransmissionLoss",
                                          "The loss of a path that passes through, in dB.",
                                          DoubleValue(15),
                                          MakeDoubleAccessor(&Wall::m_transmissionLoss),
                                          MakeDoubleChecker<double>(0, 1000));
    return tid;
}

Wall::Wall(const Vector& corner, const Vector& first, const Vector& second)
    : m_corner(corner),
      m_edges{first, second},
      m_normal(Unit({first.y * second.z - first.z * second.y,
                     first.z * second.x - first.x * second.z,
                     first.x * second.y - first.y * second.x}))
{
    if (!IsFinite(corner) || !IsFinite(first) || !IsFinite(second) ||
        !(m_normal.GetLength() > 0.5) || std::abs(Dot(Unit(first), Unit(second))) > 1e-3)
    {
        Fail("a wall at ",
             corner,
             " with the edges ",
             first,
             " and ",
             second,
             " is no rectangle. Give two finite edges at a right angle, each with a length.");
    }
}

std::array<Vector, 4>
Wall::GetCorners() const
{
    return {m_corner,
            m_corner + m_edges[0],
            m_corner + m_edges[0] + m_edges[1],
            m_corner + m_edges[1]};
}

double
Wall::GetHeight(const Vector& point) const
{
    const double height = Dot(point, m_normal) - Dot(m_corner, m_normal);
    return std::abs(height) < ROUNDING ? 0 : height;
}

bool
Wall::Covers(const Vector& point) const
{
    const Vector offset = point - m_corner;
    return std::all_of(m_edges.begin(), m_edges.end(), [&offset](const Vector& edge) {
        const double along = Dot(offset, edge);
        return along > -ROUNDING && along < Dot(edge, edge) + ROUNDING;
    });
}

std::optional<Vector>
Wall::Reflect(const Vector& from, const Vector& to) const
{
    const double first = GetHeight(from);
    const double second = GetHeight(to);
    if (!(first * second > 0))
    {
        return std::nullopt;
    }
    const Vector image = from - Scale(m_normal, 2 * first);
    const Vector point = image + Scale(to - image, first / (first + second));
    return Covers(point) ? std::optional(point) : std::nullopt;
}

double
Wall::GetBlockage(const Vector& from, const Vector& to) const
{
    const double first = GetHeight(from);
    const double second = GetHeight(to);
    return first * second < 0 && Covers(from + Scale(to - from, first / (first - second)))
               ? m_transmissionLoss
               : 0;
}

double
Wall::GetReflectionLoss() const
{
    return m_reflectionLoss;
}

} // namespace ns3::isac
