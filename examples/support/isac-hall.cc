// SPDX-License-Identifier: GPL-2.0-or-later

#include "isac-hall.h"

#include "ns3/constant-position-mobility-model.h"
#include "ns3/integer.h"
#include "ns3/isac-error.h"
#include "ns3/isac-units.h"
#include "ns3/random-variable-stream.h"
#include "ns3/waypoint-mobility-model.h"

#include <algorithm>

namespace ns3::isac::example
{

namespace
{

constexpr double PERSON_CROSS_SECTION = 1; // m^2
constexpr double HEIGHT = 1.5;             // m

Ptr<MobilityModel>
MakeMobility(const Walk& walk, Time duration)
{
    if (walk.speed == 0)
    {
        const auto fixed = CreateObject<ConstantPositionMobilityModel>();
        fixed->SetPosition(walk.from);
        return fixed;
    }
    const auto walker = CreateObject<WaypointMobilityModel>();
    const double leg = CalculateDistance(walk.from, walk.to) / walk.speed;
    for (int turn = 0; (turn - 1) * leg <= duration.GetSeconds(); ++turn)
    {
        walker->AddWaypoint({Seconds(turn * leg), turn % 2 == 0 ? walk.from : walk.to});
    }
    return walker;
}

Ptr<Node>
MakeNode(const Walk& walk, Time duration)
{
    const auto node = CreateObject<Node>();
    node->AggregateObject(MakeMobility(walk, duration));
    return node;
}

/// Whether a layout keeps MakeRandomLayout's distances.
bool
IsSpreadOut(const Layout& layout, double separation, double reach, double duration)
{
    const int steps = static_cast<int>(duration * 20) + 1;
    for (int step = 0; step <= steps; ++step)
    {
        const double time = duration * step / steps;
        const Vector tx = layout.accessPoint.At(time);
        const Vector rx = layout.station.At(time);
        std::vector<double> lengths{CalculateDistance(tx, rx)};
        double nearest = lengths[0];
        const auto add = [&](const Vector& point) {
            lengths.push_back(CalculateDistance(tx, point) + CalculateDistance(point, rx));
            nearest =
                std::min({nearest, CalculateDistance(tx, point), CalculateDistance(point, rx)});
        };
        for (const Walk& person : layout.people)
        {
            add(person.At(time));
        }
        for (const Reflector& reflector : layout.reflectors)
        {
            add(reflector.position);
        }
        std::sort(lengths.begin(), lengths.end());
        const auto tooNear = [separation](double a, double b) { return b - a < separation; };
        if (nearest < 1 || lengths.back() - lengths.front() > reach ||
            std::adjacent_find(lengths.begin(), lengths.end(), tooNear) != lengths.end())
        {
            return false;
        }
    }
    return true;
}

} // namespace

Vector
Walk::At(double time) const
{
    const double legs = speed > 0 ? std::fmod(time * speed / CalculateDistance(from, to), 2) : 0;
    const double share = legs < 1 ? legs : 2 - legs;
    return {from.x + share * (to.x - from.x),
            from.y + share * (to.y - from.y),
            from.z + share * (to.z - from.z)};
}

Layout
MakeHall()
{
    return {{{2, 10, HEIGHT}},
            {{10, 6, HEIGHT}, {21.5, 10, HEIGHT}, 1.2},
            {{{14, 18.5, HEIGHT}, {8, 14, HEIGHT}, 1.0}},
            {{{6, 1, HEIGHT}, 2},
             {{27, 3, HEIGHT}, 4},
             {{29, 17, HEIGHT}, 4},
             {{1, 19, HEIGHT}, 3},
             {{19, 0.5, HEIGHT}, 2}},
            {30, 20, 0}};
}

Layout
MakeRoom()
{
    return {{{1, 4, HEIGHT}},
            {{5, 2.5, HEIGHT}, {7.5, 4, HEIGHT}, 1.2},
            {{{4.5, 7.5, HEIGHT}, {3, 5.5, HEIGHT}, 1.0}},
            {{{3, 0.3, HEIGHT}, 1},
             {{9.5, 1, HEIGHT}, 2},
             {{9.7, 7, HEIGHT}, 2},
             {{0.4, 7.6, HEIGHT}, 1},
             {{6.5, 0.2, HEIGHT}, 1}},
            {10, 8, 0}};
}

Layout
MakeRandomLayout(const Vector& size, double separation, double reach, Time duration, int64_t stream)
{
    const auto uniform =
        CreateObjectWithAttributes<UniformRandomVariable>("Stream", IntegerValue(stream));
    const auto point = [&] {
        return Vector{uniform->GetValue(0, size.x), uniform->GetValue(0, size.y), HEIGHT};
    };
    const auto walk = [&] { return Walk{point(), point(), uniform->GetValue(0.8, 1.6)}; };
    const auto isLong = [](const Walk& some) { return CalculateDistance(some.from, some.to) > 3; };
    const double seconds = duration.GetSeconds();
    for (int attempt = 0; attempt < 20000; ++attempt)
    {
        Layout layout{{point()}, walk(), {walk()}, {}, size};
        if (!isLong(layout.station) || !isLong(layout.people[0]) ||
            !IsSpreadOut(layout, separation, reach, seconds))
        {
            continue;
        }
        for (int tries = 0; tries < 100; ++tries)
        {
            layout.reflectors.push_back({point(), uniform->GetValue(0.5, 4)});
            if (!IsSpreadOut(layout, separation, reach, seconds))
            {
                layout.reflectors.pop_back();
            }
            if (layout.reflectors.size() == 5)
            {
                return layout;
            }
        }
    }
    Fail("no random layout keeps its paths ",
         separation,
         " m apart for ",
         seconds,
         " s. Use a shorter duration.");
}

Hall::Hall(const Layout& layout, uint32_t contenderCount, Time duration)
    : accessPoint(MakeNode(layout.accessPoint, duration)),
      station(MakeNode(layout.station, duration)),
      reflectors(layout.reflectors)
{
    // On an arc around the access point, so that none captures the channel by being nearer.
    const Vector& centre = layout.accessPoint.from;
    const double inward = AzimuthOf(Vector(layout.size.x / 2, layout.size.y / 2, 0) - centre);
    for (uint32_t i = 0; i < contenderCount; ++i)
    {
        const Vector way = DirectionOf(inward + 2 * ((i + 0.5) / contenderCount - 0.5));
        const double radius = layout.size.y / 3;
        contenders.Add(
            MakeNode({{centre.x + radius * way.x, centre.y + radius * way.y, 1}}, duration));
    }
    for (const Walk& person : layout.people)
    {
        people.push_back(MakeMobility(person, duration));
    }
}

void
Hall::AddScatterers(SensingHelper& sensing) const
{
    for (const auto& person : people)
    {
        sensing.AddScatterer(person, PERSON_CROSS_SECTION);
    }
    for (const Reflector& reflector : reflectors)
    {
        sensing.AddScatterer(reflector.position, reflector.crossSection);
    }
}

NodeContainer
Hall::GetStations() const
{
    return {NodeContainer(station), contenders};
}

} // namespace ns3::isac::example
