// SPDX-License-Identifier: GPL-2.0-or-later

#include "isac-ray-tracks.h"

#include "../../internal/isac-vector-math.h"

#include "ns3/isac-units.h"

#include <algorithm>
#include <tuple>

namespace ns3::isac::internal
{

namespace
{

// How far a ray is expected to stray in one step. Ten times as far, it is another ray.
constexpr double SPEED_SPREAD = 20;       // m/s, of a new ray's length
constexpr double SPEED_CHANGE_SPREAD = 2; // m/s, from the speed that it had
constexpr double ANGLE_SPREAD = 0.1;      // radians
constexpr double GAIN_SPREAD = 3;         // dB
constexpr double MOST_COST = 100;
constexpr double MOST_GAIN_COST = 25;     // a ray may be shadowed at once
constexpr std::ptrdiff_t NEIGHBOURS = 32; // tried on each side in delay

double
AmplitudeOf(const Ray& ray)
{
    return std::pow(10, ray.gainDb / 20);
}

double
Unlikeness(const Ray& a, const Ray& b)
{
    const Vector departure = a.departure - b.departure;
    const Vector arrival = a.arrival - b.arrival;
    return (Dot(departure, departure) + Dot(arrival, arrival)) / Square(ANGLE_SPREAD) +
           std::min(Square((a.gainDb - b.gainDb) / GAIN_SPREAD), MOST_GAIN_COST);
}

Vector
Turn(const Vector& from, const Vector& to, double share)
{
    return Unit(Scale(from, 1 - share) + Scale(to, share));
}

} // namespace

RayTracks::RayTracks(std::vector<std::vector<Ray>> steps, double step)
    : m_steps(steps.size()),
      m_step(step)
{
    uint64_t ids = 0;
    for (std::size_t k = 0; k < steps.size(); ++k)
    {
        std::vector<Ray> rays = std::move(steps[k]);
        std::stable_sort(rays.begin(), rays.end(), [](const Ray& a, const Ray& b) {
            return a.delay < b.delay;
        });
        m_steps[k].reserve(rays.size());
        for (const Ray& ray : rays)
        {
            m_steps[k].push_back({ray});
        }
        if (k > 0)
        {
            Match(m_steps[k - 1], m_steps[k]);
        }
        for (Knot& knot : m_steps[k])
        {
            knot.id = knot.previous == NONE ? ids++ : m_steps[k - 1][knot.previous].id;
        }
    }
    SetSlopes();
}

void
RayTracks::Match(std::vector<Knot>& before, std::vector<Knot>& after) const
{
    std::vector<std::tuple<double, int32_t, int32_t>> pairs;
    for (const Knot& from : before)
    {
        const double expected = from.ray.delay + from.change;
        const double spread =
            (from.previous == NONE ? SPEED_SPREAD : SPEED_CHANGE_SPREAD) * m_step / SPEED_OF_LIGHT;
        const auto isEarly = [expected](const Knot& knot) { return knot.ray.delay < expected; };
        const auto centre = std::partition_point(after.begin(), after.end(), isEarly);
        const auto last = centre + std::min(NEIGHBOURS, after.end() - centre);
        for (auto to = centre - std::min(NEIGHBOURS, centre - after.begin()); to != last; ++to)
        {
            const double cost =
                Square((to->ray.delay - expected) / spread) + Unlikeness(from.ray, to->ray);
            if (cost < MOST_COST)
            {
                pairs.emplace_back(cost, &from - before.data(), to - after.begin());
            }
        }
    }
    std::sort(pairs.begin(), pairs.end());
    for (const auto& [cost, from, to] : pairs)
    {
        if (before[from].next == NONE && after[to].previous == NONE)
        {
            before[from].next = to;
            after[to].previous = from;
            after[to].change = after[to].ray.delay - before[from].ray.delay;
        }
    }
}

void
RayTracks::SetSlopes()
{
    // Matching left each knot the difference behind it. This makes it the central one.
    for (std::size_t k = 0; k + 1 < m_steps.size(); ++k)
    {
        for (Knot& knot : m_steps[k])
        {
            if (knot.next != NONE)
            {
                const double ahead = m_steps[k + 1][knot.next].change;
                knot.change = knot.previous == NONE ? ahead : (knot.change + ahead) / 2;
            }
        }
    }
}

RaySample
RayTracks::Extend(const Knot& knot, double steps, double share) const
{
    return {knot.id,
            knot.ray.delay + steps * knot.change,
            knot.change / m_step,
            share * AmplitudeOf(knot.ray),
            knot.ray.departure,
            knot.ray.arrival};
}

RaySample
RayTracks::Blend(const Knot& from, const Knot& to, double share) const
{
    // The cubic with both knots' delays and slopes, so that the Doppler has no jumps.
    const double rise = to.ray.delay - from.ray.delay;
    const double square = 3 * rise - 2 * from.change - to.change;
    const double cube = from.change + to.change - 2 * rise;
    return {from.id,
            from.ray.delay + share * (from.change + share * (square + share * cube)),
            (from.change + share * (2 * square + 3 * share * cube)) / m_step,
            (1 - share) * AmplitudeOf(from.ray) + share * AmplitudeOf(to.ray),
            Turn(from.ray.departure, to.ray.departure, share),
            Turn(from.ray.arrival, to.ray.arrival, share)};
}

std::vector<RaySample>
RayTracks::Sample(double time) const
{
    const std::size_t k = std::min(static_cast<std::size_t>(time / m_step), m_steps.size() - 1);
    const double share = time / m_step - k;
    const bool isLast = k + 1 == m_steps.size();
    std::vector<RaySample> samples;
    samples.reserve(m_steps[k].size());
    for (const Knot& knot : m_steps[k])
    {
        samples.push_back(knot.next == NONE ? Extend(knot, share, isLast ? 1 : 1 - share)
                                            : Blend(knot, m_steps[k + 1][knot.next], share));
    }
    if (!isLast && share > 0)
    {
        for (const Knot& knot : m_steps[k + 1])
        {
            if (knot.previous == NONE)
            {
                samples.push_back(Extend(knot, share - 1, share));
            }
        }
    }
    return samples;
}

double
RayTracks::GetDuration() const
{
    return m_steps.size() * m_step;
}

} // namespace ns3::isac::internal
