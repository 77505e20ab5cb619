// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef ISAC_RAY_TRACKS_H
#define ISAC_RAY_TRACKS_H

#include "ns3/isac-ray-trace.h"

#include <cstdint>

namespace ns3::isac::internal
{

/// A ray between two steps.
struct RaySample
{
    uint64_t id;      ///< the same for as long as the ray lasts
    double delay;     ///< in s
    double slope;     ///< of the delay, in s/s
    double amplitude; ///< the received over the transmitted
    Vector departure;
    Vector arrival;
};

/// The rays of a trace, followed from step to step.
class RayTracks
{
  public:
    /// There is at least one step, and they are so many seconds apart.
    RayTracks(std::vector<std::vector<Ray>> steps, double step);

    /// The rays at a time in s, from 0 up to GetDuration.
    std::vector<RaySample> Sample(double time) const;

    /// In s. The last step lasts as long as the others.
    double GetDuration() const;

  private:
    static constexpr int32_t NONE = -1;

    struct Knot
    {
        Ray ray;
        uint64_t id{0};
        int32_t previous{NONE}; ///< its index in the step before
        int32_t next{NONE};     ///< its index in the step after
        double change{0};       ///< of the delay, in s a step
    };

    void Match(std::vector<Knot>& before, std::vector<Knot>& after) const;
    void SetSlopes();
    RaySample Extend(const Knot& knot, double steps, double share) const;
    RaySample Blend(const Knot& from, const Knot& to, double share) const;

    std::vector<std::vector<Knot>> m_steps;
    double m_step;
};

} // namespace ns3::isac::internal

#endif // ISAC_RAY_TRACKS_H
