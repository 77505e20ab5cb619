// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef ISAC_TARGET_H
#define ISAC_TARGET_H

#include "isac-scatterer.h"

#include "ns3/nstime.h"

#include <array>
#include <functional>
#include <set>
#include <vector>

namespace ns3
{
class Node;
}

namespace ns3::isac
{

/**
 * @ingroup isac
 * A scatterer of one of the classes of 3GPP TR 38.901. It has that class's cross-section, which may
 * fluctuate, and a body that weakens the paths through it.
 */
class Target : public Scatterer
{
  public:
    /// What a target is.
    enum Class
    {
        HUMAN,     ///< a person
        SMALL_UAV, ///< a small drone
        LARGE_UAV, ///< a large drone
        VEHICLE,   ///< a car
        AGV        ///< an automated guided vehicle
    };

    /// One point that scatters, at one instant.
    struct Part
    {
        Vector position;        ///< in m
        Vector velocity;        ///< in m/s
        double crossSection{0}; ///< in m^2
    };

    /// An upright cylinder with round ends.
    struct Body
    {
        Vector bottom;    ///< the lower end of its axis, in m
        double length{0}; ///< of its axis, in m
        double radius{0}; ///< in m
        double loss{0};   ///< of a path through it, in dB
    };

    /// @return the TypeId
    static TypeId GetTypeId();

    /// @param targetClass sets the cross-section, its spread and the size
    explicit Target(Class targetClass);

    /**
     * Say that it carries a node. It then neither blocks nor echoes on that node's links. The node
     * whose mobility model it follows is carried without this call.
     * @param node the node
     */
    void Carry(Ptr<const Node> node);

    /**
     * @param node a node's id
     * @return whether it carries that node
     */
    bool Carries(uint32_t node) const;

    /// @param parts gets its points now, in place of what it held; the first is the main one
    virtual void GetParts(std::vector<Part>& parts) const;

    /// @return its body now
    Body GetBody() const;

    /**
     * @param cosine of the angle at the target between the transmitter and the receiver
     * @return the cross-section at that angle over that at 0
     */
    double GetBistaticFactor(double cosine) const;

  protected:
    /// Set the class's cross-section, in place of the attribute's default.
    void NotifyConstructionCompleted() override;

    /// @return the cross-section now, with its fluctuation, in m^2
    double GetFluctuatingCrossSection() const;

    /// @return from its lowest point to its highest, in m
    double GetHeight() const;

    /// @return a random phase of its own, in radians
    double GetPhase() const;

  private:
    friend class GeometricScene;

    /// @param normal gives normal numbers, which fix its fluctuation and phase for all time
    void Draw(const std::function<double()>& normal);

    /// One term of the fluctuation.
    struct Wave
    {
        double rate{0};  ///< in radians for each FluctuationTime
        double phase{0}; ///< at time 0, in radians
    };

    Class m_class;                ///< what it is
    bool m_fluctuates{false};     ///< whether the cross-section fluctuates
    Time m_fluctuationTime;       ///< after which its correlation is 1 / e
    double m_height{0};           ///< in m, or 0 for the class's
    double m_width{0};            ///< in m, or 0 for the class's
    double m_blockageLoss{0};     ///< in dB
    std::set<uint32_t> m_carried; ///< the ids of nodes
    std::array<Wave, 16> m_waves; ///< their sum is nearly normal
    double m_phase{0};            ///< in radians
};

} // namespace ns3::isac

#endif // ISAC_TARGET_H
