// SPDX-License-Identifier: GPL-2.0-or-later

#include "isac-walking-person.h"

#include "../internal/isac-vector-math.h"

#include "ns3/double.h"
#include "ns3/isac-units.h"
#include "ns3/simulator.h"

#include <array>
#include <complex>

namespace ns3::isac
{

NS_OBJECT_ENSURE_REGISTERED(WalkingPerson);

using namespace internal;

namespace
{

/// A point's speed is the walk's times 1 + swing cos(stride phase) + surge cos(2 stride phase).
struct Limb
{
    double up;    // from the torso, as a share of the height
    double left;  // likewise
    double swing; // 1 for a foot, which comes to rest once in each stride
    double surge;
    double share; // of the cross-section
};

constexpr std::array<Limb, 10> LIMBS{{{0, 0, 0, 0.08, 0.50},          // torso
                                      {0.25, 0, 0, 0.08, 0.08},       // head
                                      {-0.28, 0.05, 0.4, 0, 0.07},    // thighs
                                      {-0.28, -0.05, -0.4, 0, 0.07},  //
                                      {-0.55, 0.05, 1, 0, 0.06},      // shins and feet
                                      {-0.55, -0.05, -1, 0, 0.06},    //
                                      {0.04, 0.12, -0.25, 0, 0.03},   // upper arms
                                      {0.04, -0.12, 0.25, 0, 0.03},   //
                                      {-0.14, 0.13, -0.6, 0, 0.05},   // forearms
                                      {-0.14, -0.13, 0.6, 0, 0.05}}}; //

} // namespace

TypeId
WalkingPerson::GetTypeId()
{
    static TypeId tid = TypeId("ns3::isac::WalkingPerson")
                            .SetParent<Target>()
                            .SetGroupName("Isac")
                            .AddAttribute("StepRate",
                                          "The steps in a second, at any speed.",
                                          DoubleValue(1.8),
                                          MakeDoubleAccessor(&WalkingPerson::m_stepRate),
                                          MakeDoubleChecker<double>(0.2, 10));
    return tid;
}

WalkingPerson::WalkingPerson()
    : Target(HUMAN)
{
}

double
WalkingPerson::GetStepRate() const
{
    return m_stepRate;
}

void
WalkingPerson::GetParts(std::vector<Part>& parts) const
{
    Target::GetParts(parts);
    const Part whole = parts[0];
    const Vector walk(whole.velocity.x, whole.velocity.y, 0);
    const Vector ahead = Dot(walk, walk) > 0 ? Unit(walk) : Vector(1, 0, 0);
    const double height = GetHeight();

    const double rate = TWO_PI * m_stepRate / 2;
    const std::complex<double> stride =
        std::polar(1.0, rate * Simulator::Now().GetSeconds() + GetPhase());
    const std::complex<double> step = stride * stride;
    parts.clear();
    for (const Limb& limb : LIMBS)
    {
        const Vector rest(-ahead.y * limb.left, ahead.x * limb.left, limb.up);
        const double lead = (limb.swing * stride.imag() + limb.surge * step.imag() / 2) / rate;
        const double haste = limb.swing * stride.real() + limb.surge * step.real();
        parts.push_back({whole.position + Scale(rest, height) + Scale(walk, lead),
                         whole.velocity + Scale(walk, haste),
                         whole.crossSection * limb.share});
    }
}

} // namespace ns3::isac
