// SPDX-License-Identifier: GPL-2.0-or-later

#include "isac-shadows.h"

#include "../../internal/isac-vector-math.h"

#include "ns3/isac-units.h"

#include <algorithm>
#include <numeric>

namespace ns3::isac::internal
{

namespace
{

constexpr double MOST_BODY_LOSS = 60; // dB; diffraction fills a deeper shadow
constexpr std::size_t MOST_IN_SECTOR = 64;
constexpr double SECTORS_PER_BODY = 2; // that a typical body covers

/// The least distance from a body's axis to the line from a point along a vector.
double
GetMiss(const Target::Body& body, const Vector& from, const Vector& along)
{
    const Vector start(from.x - body.bottom.x, from.y - body.bottom.y, from.z - body.bottom.z);
    const double flat = Square(along.x) + Square(along.y);
    double share =
        flat > 0 ? std::clamp(-(start.x * along.x + start.y * along.y) / flat, 0.0, 1.0) : 0;
    const Vector offset(start.x,
                        start.y,
                        start.z - std::clamp(start.z + share * along.z, 0.0, body.length));
    const double whole = Dot(along, along);
    share = whole > 0 ? std::clamp(-Dot(offset, along) / whole, 0.0, 1.0) : 0;
    return std::sqrt(Square(offset.x + share * along.x) + Square(offset.y + share * along.y) +
                     Square(offset.z + share * along.z));
}

/// The loss sets in smoothly over the outer half of the radius, so that no echo is switched.
double
GetBodyLoss(const Target::Body& body, const Vector& from, const Vector& along)
{
    const double depth = std::clamp(2 - 2 * GetMiss(body, from, along) / body.radius, 0.0, 1.0);
    return body.loss * depth * depth * (3 - 2 * depth);
}

/// The sector of a bearing from -2 pi up, before it is wrapped.
std::size_t
SectorOf(double bearing, std::size_t sectors)
{
    return static_cast<std::size_t>((bearing / TWO_PI + 1) * sectors);
}

} // namespace

Shadows::Shadows(const Vector& device,
                 const std::vector<Ptr<Wall>>& walls,
                 const std::vector<OwnedBody>& bodies)
    : m_device(device),
      m_walls(walls)
{
    struct Seen
    {
        Entry entry;
        double bearing;
        double halfWidth;
    };

    std::vector<Seen> seen;
    double turns = 0;
    for (const OwnedBody& owned : bodies)
    {
        const double radius = owned.body.radius;
        const Vector offset = owned.body.bottom - device;
        if (IsFinite(offset) && GetMiss(owned.body, device, {}) > radius)
        {
            const double range = std::sqrt(Square(offset.x) + Square(offset.y));
            const double halfWidth = range > radius ? std::asin(radius / range) : TWO_PI / 2;
            seen.push_back({{range - radius, &owned}, AzimuthOf(offset), halfWidth});
            turns += 2 * halfWidth / TWO_PI;
        }
    }
    if (seen.empty())
    {
        return;
    }
    std::sort(seen.begin(), seen.end(), [](const Seen& a, const Seen& b) {
        return std::pair(a.entry.range, a.entry.owned) < std::pair(b.entry.range, b.entry.owned);
    });
    const auto sectors =
        static_cast<std::size_t>(seen.size() * std::min(SECTORS_PER_BODY / turns, 1.0)) + 1;
    const auto forEachSector = [&](const auto& visit) {
        for (const auto& [entry, bearing, halfWidth] : seen)
        {
            const std::size_t first = SectorOf(bearing - halfWidth, sectors);
            const std::size_t end =
                std::min(SectorOf(bearing + halfWidth, sectors) + 1, first + sectors);
            for (std::size_t i = first; i < end; ++i)
            {
                visit(i % sectors, entry);
            }
        }
    };
    m_starts.resize(sectors + 1);
    forEachSector([this](std::size_t sector, const Entry&) { ++m_starts[sector + 1]; });
    std::partial_sum(m_starts.begin(), m_starts.end(), m_starts.begin());
    m_entries.resize(m_starts.back());
    std::vector<std::size_t> next = m_starts;
    forEachSector(
        [&](std::size_t sector, const Entry& entry) { m_entries[next[sector]++] = entry; });
}

double
Shadows::AddLosses(const Vector& point, std::size_t owner) const
{
    double wallLoss = 0;
    for (const Ptr<Wall>& wall : m_walls)
    {
        wallLoss += wall->GetBlockage(m_device, point);
    }
    const Vector along = point - m_device;
    if (m_entries.empty() || !IsFinite(along))
    {
        return wallLoss;
    }
    const double range = std::sqrt(Square(along.x) + Square(along.y));
    const std::size_t sectors = m_starts.size() - 1;
    const std::size_t sector = SectorOf(AzimuthOf(along), sectors) % sectors;
    const Entry* entry = m_entries.data() + m_starts[sector];
    const Entry* const end =
        entry + std::min(m_starts[sector + 1] - m_starts[sector], MOST_IN_SECTOR);
    double bodyLoss = 0;
    for (; entry != end && entry->range <= range && bodyLoss < MOST_BODY_LOSS; ++entry)
    {
        if (entry->owned->owner != owner)
        {
            bodyLoss += GetBodyLoss(entry->owned->body, m_device, along);
        }
    }
    return wallLoss + std::min(bodyLoss, MOST_BODY_LOSS);
}

} // namespace ns3::isac::internal
