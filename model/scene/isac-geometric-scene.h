// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef ISAC_GEOMETRIC_SCENE_H
#define ISAC_GEOMETRIC_SCENE_H

#include "isac-scatterer.h"
#include "isac-scene.h"

namespace ns3::isac
{

/**
 * @ingroup isac
 * The line of sight and one echo from each scatterer, by the bistatic radar equation.
 */
class GeometricScene : public Scene
{
  public:
    /// @return the TypeId
    static TypeId GetTypeId();

    /// @param scatterer one more, which may be added while the simulation runs
    void AddScatterer(Ptr<Scatterer> scatterer);

    ChannelTruth GetChannel(const Endpoint& tx,
                            const Endpoint& rx,
                            double frequency,
                            double bandwidth) const override;

  protected:
    void DoDispose() override;

  private:
    std::vector<Ptr<Scatterer>> m_scatterers; ///< in the order added
};

} // namespace ns3::isac

#endif // ISAC_GEOMETRIC_SCENE_H
