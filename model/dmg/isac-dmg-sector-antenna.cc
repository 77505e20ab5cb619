// SPDX-License-Identifier: GPL-2.0-or-later

#include "isac-dmg-sector-antenna.h"

#include "ns3/double.h"

#include <algorithm>
#include <cmath>

namespace ns3::isac
{

NS_OBJECT_ENSURE_REGISTERED(DmgSectorAntenna);

TypeId
DmgSectorAntenna::GetTypeId()
{
    static TypeId tid = TypeId("ns3::isac::DmgSectorAntenna")
                            .SetParent<AntennaModel>()
                            .SetGroupName("Isac")
                            .AddConstructor<DmgSectorAntenna>()
                            .AddAttribute("MaxGain",
                                          "The gain on the beam's axis, in dBi.",
                                          DoubleValue(15),
                                          MakeDoubleAccessor(&DmgSectorAntenna::m_maxGainDb),
                                          MakeDoubleChecker<double>(-50, 60))
                            .AddAttribute("Beamwidth",
                                          "The main lobe's full width at half power, in degrees.",
                                          DoubleValue(30),
                                          MakeDoubleAccessor(&DmgSectorAntenna::m_beamwidthDeg),
                                          MakeDoubleChecker<double>(0.1, 360))
                            .AddAttribute("SideLobeLevel",
                                          "How far the side-lobe floor lies under the peak, in dB.",
                                          DoubleValue(15),
                                          MakeDoubleAccessor(&DmgSectorAntenna::m_sideLobeLevelDb),
                                          MakeDoubleChecker<double>(0, 200));
    return tid;
}

double
DmgSectorAntenna::GetGainDb(Angles direction)
{
    const double offAxis =
        std::acos(std::sin(direction.GetInclination()) * std::cos(direction.GetAzimuth()));
    const double widths = RadiansToDegrees(offAxis) / m_beamwidthDeg;
    return m_maxGainDb - std::min(12 * widths * widths, m_sideLobeLevelDb);
}

} // namespace ns3::isac
