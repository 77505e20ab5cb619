// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef ISAC_HALL_H
#define ISAC_HALL_H

// The places that the examples and the tests sense in.

#include "ns3/isac-sensing-helper.h"
#include "ns3/node-container.h"

namespace ns3::isac::example
{

/// A walk back and forth between two points, in m and m/s. With no speed it stays at the first.
struct Walk
{
    Vector from;
    Vector to{};
    double speed{0};

    /// Where the walker is after so many seconds.
    Vector At(double time) const;
};

struct Reflector
{
    Vector position;
    double crossSection{0}; ///< in m^2
};

struct Layout
{
    Walk accessPoint;
    Walk station;
    std::vector<Walk> people;
    std::vector<Reflector> reflectors;
    Vector size; ///< of the floor, in m
};

/// A hall of 30 x 20 m for 802.11ax: a walking station, a walking person and five reflectors.
Layout MakeHall();

/// A room of 10 x 8 m for 802.11ad, with the same cast.
Layout MakeRoom();

/**
 * The same cast drawn at random on a floor, from an ns-3 stream. For so long, all paths' lengths
 * stay at least a separation apart and at most a reach behind the direct one (in m), and everything
 * stays 1 m from the devices. With no separation, paths fall where they may.
 */
Layout MakeRandomLayout(const Vector& size,
                        double separation,
                        double reach,
                        Time duration,
                        int64_t stream);

/// A layout's nodes, each with its mobility model.
struct Hall
{
    Hall(const Layout& layout, uint32_t contenderCount, Time duration);

    /// Add the people and the reflectors to a helper's scene.
    void AddScatterers(SensingHelper& sensing) const;

    /// The station, then the contenders.
    NodeContainer GetStations() const;

    Ptr<Node> accessPoint;
    Ptr<Node> station;
    NodeContainer contenders;
    std::vector<Ptr<MobilityModel>> people;
    std::vector<Reflector> reflectors;
};

} // namespace ns3::isac::example

#endif // ISAC_HALL_H
