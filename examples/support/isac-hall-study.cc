// SPDX-License-Identifier: GPL-2.0-or-later

#include "isac-hall-study.h"

#include "../../model/internal/isac-random.h"
#include "../../model/internal/isac-vector-math.h"

#include "ns3/isac-units.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <algorithm>

namespace ns3::isac::example
{

using namespace internal;

namespace
{

constexpr int64_t GAP_STREAM = 1;
constexpr int64_t CROSSING_STREAM = 2;
constexpr int64_t AWKWARD_STREAM = 3;
constexpr int64_t PASSER_STREAM = 4;

Layout
DrawLayout(double taps, const ScriptedRun& run)
{
    const bool isDmg = run.ppdu.sounding.format == Sounding::GOLAY;
    const double tap = SPEED_OF_LIGHT / run.ppdu.sounding.bandwidth;
    return MakeRandomLayout((isDmg ? MakeRoom() : MakeHall()).size,
                            taps * tap,
                            isDmg ? 20 : 70,
                            run.duration,
                            0);
}

void
ForEachRun(int count, const std::function<void()>& action)
{
    const uint64_t first = RngSeedManager::GetRun();
    for (int i = 0; i < count; ++i)
    {
        RngSeedManager::SetRun(first + i);
        action();
    }
    RngSeedManager::SetRun(first);
}

/// How much longer a person's path is than the direct one, in m.
double
ExcessOf(const Walk& person, const Layout& layout, double time)
{
    const Vector tx = layout.accessPoint.At(time);
    const Vector rx = layout.station.At(time);
    const Vector at = person.At(time);
    return CalculateDistance(tx, at) + CalculateDistance(at, rx) - CalculateDistance(tx, rx);
}

Layout
DrawCrossing(const ScriptedRun& run, bool resolvable)
{
    // They meet where the layout's own person is halfway, whose path is a tap clear of the others.
    Layout layout = DrawLayout(1, run);
    const double half = run.duration.GetSeconds() / 2;
    const double tap = SPEED_OF_LIGHT / run.ppdu.sounding.bandwidth;
    const Vector meeting = layout.people[0].At(half);
    Random random(CROSSING_STREAM);
    const auto walk = [&](double heading, double aside) {
        const double speed = random.Uniform(0.8, 1.6);
        const Vector middle = meeting + Scale(DirectionOf(heading + TWO_PI / 4), aside);
        const Vector way = Scale(DirectionOf(heading), speed * half);
        return Walk{middle - way, middle + way, speed};
    };
    const auto areApart = [&](double time) {
        const double first = ExcessOf(layout.people[0], layout, time);
        const double second = ExcessOf(layout.people[1], layout, time);
        return std::min({first, second, std::abs(first - second)}) >= tap;
    };
    int attempts = 0;
    do
    {
        const double heading = random.Uniform(0, TWO_PI);
        layout.people = {walk(heading, 0), walk(heading + random.Uniform(30, 330) * DEGREE, 0.3)};
    } while (resolvable && !(areApart(0) && areApart(2 * half)) && ++attempts < 1000);
    return layout;
}

/// The name of the path that lies nearest to a person, in delay and direction.
std::string
NameOf(const Walk& person, const Layout& layout, const PathWindow& window, double tap)
{
    const double time = (window.start + window.end).GetSeconds() / 2;
    const Vector toward = Unit(person.At(time) - layout.station.At(time));
    const double delay = ExcessOf(person, layout, time) / SPEED_OF_LIGHT;
    const auto distance = [&](const PathSeries& path) {
        const double turn = path.arrival.perPacket.empty()
                                ? 1
                                : CalculateDistance(path.arrival.perPacket[0], toward);
        return std::abs(*path.excessDelay - delay) / tap + 3 * turn;
    };
    return std::min_element(window.paths.begin(),
                            window.paths.end(),
                            [&](const auto& a, const auto& b) { return distance(a) < distance(b); })
        ->name;
}

} // namespace

Recording
Simulate(const Layout& layout, const ScriptedRun& run)
{
    const Hall hall(layout, 0, run.duration);
    Random random(GAP_STREAM);
    const Ptr<NetDevice> device =
        InstallScriptedLink(hall.accessPoint, hall.station, run.ppdu, [&] {
            return Seconds(run.gap.GetSeconds() * (1 + run.jitter * random.Uniform(-1, 1)));
        });
    SensingHelper sensing;
    hall.AddScatterers(sensing);
    if (run.configure)
    {
        run.configure(sensing);
    }
    Recording recording;
    recording.Watch(sensing.Install(device).Get(0));
    Simulator::Stop(run.duration);
    Simulator::Run();
    Simulator::Destroy();
    return recording;
}

Tally
StudyHalls(int count,
           double taps,
           const ScriptedRun& run,
           const std::function<void(Layout&)>& adjust)
{
    Tally tally;
    ForEachRun(count, [&] {
        Layout layout = DrawLayout(taps, run);
        if (adjust)
        {
            adjust(layout);
        }
        tally.Add(Simulate(layout, run).rows);
    });
    return tally;
}

Tally
StudyPassersBy(int count, ScriptedRun run, bool besideStation, bool oneAntenna)
{
    run.configure = [oneAntenna](SensingHelper& sensing) {
        sensing.SetEstimator("coherent", "Moving", StringValue("none"));
        if (oneAntenna)
        {
            sensing.SetArrayAttribute("Rows", UintegerValue(1));
            sensing.SetArrayAttribute("Columns", UintegerValue(1));
        }
    };
    return StudyHalls(count, 1, run, [besideStation](Layout& layout) {
        Random random(PASSER_STREAM);
        const Vector way = layout.accessPoint.from - layout.station.from;
        const Vector along = Scale(way, besideStation ? 0 : random.Uniform());
        const Vector aside = Scale(DirectionOf(AzimuthOf(way) + TWO_PI / 4),
                                   besideStation ? 0.6 : random.Uniform(-1, 1));
        const Vector from = layout.station.from + along + aside;
        const Vector heading = DirectionOf(random.Uniform(0, TWO_PI));
        layout.people.push_back({from, from + Scale(heading, 10), random.Uniform(0.8, 1.6)});
        layout.station.speed = 0;
    });
}

Tally
StudyAwkwardHalls(int count)
{
    Tally tally;
    ForEachRun(count, [&] {
        Random random(AWKWARD_STREAM);
        const auto sometimes = [&random](double share) { return random.Uniform() < share; };
        ScriptedRun run;
        run.ppdu = MakePpdu(sometimes(0.7) ? 160 : 20 << static_cast<int>(random.Uniform(0, 3)),
                            random.Uniform(0, 45));
        run.duration = MilliSeconds(100);
        run.gap =
            Seconds(sometimes(0.2) ? random.Uniform(0.004, 0.04) : random.Uniform(0.002, 0.004));
        run.jitter = sometimes(0.3) ? 0 : random.Uniform();
        Layout layout = DrawLayout(0, run);
        layout.station.speed *= sometimes(0.15) ? 0 : 1;
        layout.people[0].speed *= sometimes(0.1) ? 0 : 1;
        layout.reflectors.resize(sometimes(0.3) ? static_cast<int>(random.Uniform(0, 5)) : 5);
        Vector previous = layout.people[0].from;
        for (Reflector& reflector : layout.reflectors)
        {
            // On the line through the station and the access point or the last scatterer.
            const Vector& station = layout.station.from;
            const Vector way = (sometimes(0.5) ? layout.accessPoint.from : previous) - station;
            if (sometimes(0.2))
            {
                reflector.position =
                    station + Scale(way, sometimes(0.1) ? 1 : random.Uniform(-1, 2));
            }
            previous = reflector.position;
        }
        tally.Add(Simulate(layout, run).rows);
    });
    return tally;
}

int
StudyCrossings(int count, const ScriptedRun& run, bool resolvable)
{
    int kept = 0;
    ForEachRun(count, [&] {
        const Layout layout = DrawCrossing(run, resolvable);
        const std::vector<PathWindow> windows = Simulate(layout, run).windows;
        const double tap = 1 / run.ppdu.sounding.bandwidth;
        const auto names = [&](const PathWindow& window) {
            return std::pair(NameOf(layout.people[0], layout, window, tap),
                             NameOf(layout.people[1], layout, window, tap));
        };
        const auto before = names(windows.front());
        kept += before.first != before.second && before == names(windows.back()) ? 1 : 0;
    });
    return kept;
}

} // namespace ns3::isac::example
