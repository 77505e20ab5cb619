// SPDX-License-Identifier: GPL-2.0-or-later

#include "isac-geometric-scene.h"

#include "../internal/isac-vector-math.h"

#include "ns3/isac-error.h"
#include "ns3/isac-units.h"
#include "ns3/object-vector.h"

namespace ns3::isac
{

NS_OBJECT_ENSURE_REGISTERED(GeometricScene);

using namespace internal;

namespace
{

std::complex<double>
GainOf(double amplitude, double length, double wavelength)
{
    const double cycles = length / wavelength;
    return std::polar(amplitude, -TWO_PI * (cycles - std::floor(cycles)));
}

} // namespace

TypeId
GeometricScene::GetTypeId()
{
    static TypeId tid = TypeId("ns3::isac::GeometricScene")
                            .SetParent<Scene>()
                            .SetGroupName("Isac")
                            .AddConstructor<GeometricScene>()
                            .AddAttribute("Scatterers",
                                          "The scatterers, in the order added.",
                                          ObjectVectorValue(),
                                          MakeObjectVectorAccessor(&GeometricScene::m_scatterers),
                                          MakeObjectVectorChecker<Scatterer>());
    return tid;
}

void
GeometricScene::AddScatterer(Ptr<Scatterer> scatterer)
{
    if (!scatterer || !scatterer->GetMobility())
    {
        Fail("a scatterer has no mobility model. Call SetMobility before adding it.");
    }
    m_scatterers.push_back(scatterer);
}

ChannelTruth
GeometricScene::GetChannel(const Endpoint& tx,
                           const Endpoint& rx,
                           double frequency,
                           double /* bandwidth */) const
{
    const double wavelength = SPEED_OF_LIGHT / frequency;
    const double direct = CalculateDistance(tx.position, rx.position);
    ChannelTruth channel{tx, rx, {}, direct >= wavelength, 1};
    channel.paths.reserve(m_scatterers.size() + 1);

    Path los;
    los.delay = direct / SPEED_OF_LIGHT;
    los.gain = GainOf(1, direct, wavelength);
    los.arrival = Unit(tx.position - rx.position);
    los.departure = Scale(los.arrival, -1);
    channel.paths.push_back(los);

    for (std::size_t i = 0; i < m_scatterers.size(); ++i)
    {
        const Scatterer& scatterer = *m_scatterers[i];
        // Against Friis, the radar equation gives the amplitude radius * direct / (out * back).
        const double radius = std::sqrt(scatterer.GetCrossSection() / (2 * TWO_PI));
        if (radius == 0)
        {
            continue;
        }
        Path echo;
        echo.id = i + 1;
        echo.point = scatterer.GetMobility()->GetPosition();
        const double out = CalculateDistance(echo.point, tx.position);
        const double back = CalculateDistance(echo.point, rx.position);
        // Nearer than this, a point would scatter more power than the device sends.
        if (!(std::min(out, back) >= std::max(radius, wavelength)))
        {
            channel.valid = false;
            continue;
        }
        const Vector velocity = scatterer.GetMobility()->GetVelocity();
        echo.kind = Dot(velocity, velocity) > 0 ? Path::TARGET : Path::STATIC;
        echo.delay = (out + back) / SPEED_OF_LIGHT;
        echo.gain = GainOf(radius * direct / (out * back), out + back, wavelength);
        echo.arrival = Scale(echo.point - rx.position, 1 / back);
        echo.departure = Scale(echo.point - tx.position, 1 / out);
        echo.doppler = -Dot(velocity, echo.arrival + echo.departure) / wavelength;
        channel.paths.push_back(echo);
    }
    return channel;
}

void
GeometricScene::DoDispose()
{
    m_scatterers.clear();
    Scene::DoDispose();
}

} // namespace ns3::isac
