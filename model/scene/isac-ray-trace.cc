// SPDX-License-Identifier: GPL-2.0-or-later

#include "isac-ray-trace.h"

#include "ns3/isac-error.h"
#include "ns3/isac-units.h"

namespace ns3::isac
{

namespace
{

void
Turn(Vector& direction, double angle)
{
    direction = DirectionOf(AzimuthOf(direction) + angle, ElevationOf(direction));
}

} // namespace

Ray
RayTrace::GetShortestRay() const
{
    const Ray* shortest = nullptr;
    for (const std::vector<Ray>& rays : steps)
    {
        for (const Ray& ray : rays)
        {
            shortest = !shortest || ray.delay < shortest->delay ? &ray : shortest;
        }
    }
    if (!shortest)
    {
        Fail(name, ": the trace has no ray in any step. Choose another link, or trace again.");
    }
    return *shortest;
}

void
RayTrace::Align(const Vector& tx, const Vector& rx)
{
    const Ray shortest = GetShortestRay();
    const double atTx = AzimuthOf(rx - tx) - AzimuthOf(shortest.departure);
    const double atRx = AzimuthOf(tx - rx) - AzimuthOf(shortest.arrival);
    for (std::vector<Ray>& rays : steps)
    {
        for (Ray& ray : rays)
        {
            Turn(ray.departure, atTx);
            Turn(ray.arrival, atRx);
        }
    }
}

} // namespace ns3::isac
