// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef ISAC_WALKING_PERSON_H
#define ISAC_WALKING_PERSON_H

#include "isac-target.h"

namespace ns3::isac
{

/**
 * @ingroup isac
 * A human target of ten points: a torso at the mobility model's position, a head, and two points
 * on each limb. The limbs swing along the velocity, further the higher it is.
 */
class WalkingPerson : public Target
{
  public:
    /// @return the TypeId
    static TypeId GetTypeId();

    WalkingPerson();

    /// @return the steps in a second; each foot takes every other one
    double GetStepRate() const;

    void GetParts(std::vector<Part>& parts) const override;

  private:
    double m_stepRate{0}; ///< in Hz
};

} // namespace ns3::isac

#endif // ISAC_WALKING_PERSON_H
