// SPDX-License-Identifier: GPL-2.0-or-later

#include "isac-letter-scene.h"

#include "../../model/internal/isac-vector-math.h"

#include "ns3/isac-error.h"
#include "ns3/isac-units.h"

#include <algorithm>
#include <tuple>

namespace ns3::isac::example::letter
{

namespace
{

constexpr int MOST_STATIC_PATHS = 8; // many more would not fit into the 45 degrees that there are

/// A scatterer, between a transmitter at (0, 0) and a receiver at (side, side).
struct Point
{
    Vector position;
    double length{0};        // of its path, in m
    double angle{0};         // unsigned, from the line of sight
    double bistaticAngle{0}; // between the devices, as seen from it
};

double
AngleBetween(const Vector& a, const Vector& b)
{
    return std::atan2(std::abs(a.x * b.y - a.y * b.x), internal::Dot(a, b));
}

Point
DrawPoint(const Vector& rx, internal::Random& random)
{
    const Vector position{random.Uniform(0, rx.x), random.Uniform(0, rx.y), 0};
    return {position,
            position.GetLength() + (position - rx).GetLength(),
            AngleBetween(rx, rx - position),
            AngleBetween(position, position - rx)};
}

/// The line of sight, then points that can be told from it and from one another.
std::vector<Point>
DrawPoints(const Band& band, std::size_t scatterers, internal::Random& random)
{
    const Vector rx{band.side, band.side, 0};
    const double tapLength = SPEED_OF_LIGHT / band.sounding.bandwidth;
    const double widest = 2 * std::acos(tapLength / (2 * band.resolution));
    std::vector<Point> points{{Vector(), rx.GetLength(), 0, 0}};
    for (int draws = 1; points.size() <= scatterers; ++draws)
    {
        const Point point = DrawPoint(rx, random);
        const auto collides = [&](const Point& other) {
            return std::abs(point.angle - other.angle) < 0.05 ||
                   std::abs(point.length - other.length) < tapLength ||
                   CalculateDistance(point.position, other.position) < 1;
        };
        if (point.bistaticAngle < widest && CalculateDistance(point.position, rx) >= 1 &&
            std::none_of(points.begin(), points.end(), collides))
        {
            points.push_back(point);
        }
        else if (draws % 10000 == 0)
        {
            points.resize(1); // the points so far may have left no room
        }
    }
    return points;
}

} // namespace

double
Band::GetTopDoppler() const
{
    return topSpeed / wavelength;
}

double
Band::GetPeriod() const
{
    return 1 / (6 * GetTopDoppler());
}

std::vector<double>
Setting::GetTimes(std::size_t trial) const
{
    if (traffic)
    {
        return traffic->windows[trial % traffic->windows.size()];
    }
    const double period = periodFactor * band.GetPeriod();
    std::vector<double> times(static_cast<std::size_t>(windowMs / 1e3 / period + 1e-9));
    for (std::size_t k = 0; k < times.size(); ++k)
    {
        times[k] = k * period;
    }
    return times;
}

bool
Setting::operator==(const Setting& other) const
{
    const auto key = [](const Setting& s) {
        return std::tie(s.band.ghz,
                        s.staticPaths,
                        s.windowMs,
                        s.snrDb,
                        s.aoaStdDeg,
                        s.periodFactor,
                        s.lastingAngleError,
                        s.rxMoves,
                        s.traffic);
    };
    return key(*this) == key(other);
}

Vector
Scene::GetVelocity() const
{
    return internal::Scale(DirectionOf(heading), speed);
}

Scene
DrawScene(const Setting& setting, internal::Random& random)
{
    if (setting.staticPaths < 0 || setting.staticPaths > MOST_STATIC_PATHS)
    {
        Fail("the letter's scene cannot hold ",
             setting.staticPaths,
             " static paths. Give at most ",
             MOST_STATIC_PATHS,
             ".");
    }
    const Band& band = setting.band;
    const std::vector<Point> points = DrawPoints(band, setting.staticPaths + 1, random);
    const double direct = points[0].length;
    Scene scene;
    scene.paths.emplace_back();
    for (auto point = points.begin() + 1; point != points.end(); ++point)
    {
        // The letter's amplitude, which is not that of the radar equation.
        const double amplitude = std::sqrt(band.wavelength / (2 * TWO_PI)) * direct / point->length;
        scene.paths.push_back(
            {point->angle,
             std::lround((point->length - direct) / SPEED_OF_LIGHT * band.sounding.bandwidth),
             std::polar(amplitude, random.Uniform(0, TWO_PI))});
    }
    scene.doppler = random.Uniform(100, band.GetTopDoppler());
    scene.doppler *= random.Uniform() < 0.5 ? -1 : 1;
    scene.speed = random.Uniform(0.5, band.topSpeed) * (setting.rxMoves ? 1 : 0);
    scene.heading = random.Uniform(-135, 45) * DEGREE;
    return scene;
}

} // namespace ns3::isac::example::letter
