// SPDX-License-Identifier: GPL-2.0-or-later

// The Q-D readers and the ray-traced scene.

#include "../model/internal/isac-random.h"
#include "isac-test.h"

#include "ns3/isac-error.h"
#include "ns3/isac-qd-reader.h"
#include "ns3/isac-ray-trace-scene.h"
#include "ns3/isac-units.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <set>

using namespace ns3;
using namespace ns3::isac;
using isac::test::FailureOf;

namespace
{

isac::test::Suite g_suite("isac-ray-trace");

constexpr double FREQUENCY = 60e9;
const std::string JSON =
    R"({"tx":0,"rx":1,"paaTx":0,"paaRx":0,"delay":[[1E-8,2E-8],[],1E-8],"gain":[[-77,-99],[],-78],)"
    R"("phase":[[0,3],[],0],"aodEl":[[90,60],[],90],"aodAz":[[0,90],[],0],)"
    R"("aoaEl":[[90,180],[],90],"aoaAz":[[180,0],[],180]})";
const std::string TEXT = "2\n1e-08,2e-08\n-77,-99\n0,3\n90,60\n0,90\n90,180\n180,0\n0\n"
                         "1\n1e-08\n-78\n0\n90\n0\n90\n180\n";

std::string
Replaced(std::string text, const std::string& from, const std::string& to)
{
    for (auto at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size()))
    {
        text.replace(at, from.size(), to);
    }
    return text;
}

/// A file's rays as text, or the error that it gives.
std::string
Read(const std::string& bytes,
     const std::optional<QdLink>& link = {},
     const std::string& name = "f")
{
    std::istringstream stream(bytes);
    std::ostringstream text;
    try
    {
        for (const auto& rays : ReadQd(stream, name, link).steps)
        {
            for (const Ray& ray : rays)
            {
                text << ray.delay << ' ' << ray.gainDb << ' ';
                for (const Vector& way : {ray.departure, ray.arrival})
                {
                    text << std::lround(10 * way.x) << ',' << std::lround(10 * way.y) << ','
                         << std::lround(10 * way.z) << ' ';
                }
            }
            text << '|';
        }
    }
    catch (const InputError& error)
    {
        return error.what();
    }
    return text.str();
}

ISAC_TEST(Forms, "every way to write a trace gives the same rays")
{
    std::string upper = Replaced(Replaced(JSON, "paa", "PAA_"), "delay", "Delay");
    upper = Replaced(Replaced(upper, "aodEl", "AODEL"), "\"tx", "\"TX");
    const std::string other = Replaced(Replaced(JSON, "\"rx\":1", "\"rx\":2"), "-77", "-70");
    std::string wide = "\xFF\xFE";
    for (const char c : JSON)
    {
        wide += {c, '\0'};
    }
    for (const std::string& bytes : {JSON,
                                     upper,
                                     wide,
                                     "\xEF\xBB\xBF" + Replaced(JSON, ",", " ,\r\n\t"),
                                     other + JSON,
                                     "[" + JSON + ",\n" + other + "]\n",
                                     Replaced(JSON, "\"gain", R"("x":{"gain":[null,"y"]},"gain)"),
                                     TEXT,
                                     TEXT.substr(0, TEXT.size() - 1),
                                     "\xEF\xBB\xBF" + Replaced(TEXT, "\n", ",\r\n\r\n"),
                                     Replaced(Replaced(TEXT, ",", " , "), "\n", "\r")})
    {
        // Elevations count from the zenith.
        NS_TEST_EXPECT_MSG_EQ(Read(bytes),
                              "1e-08 -77 10,0,0 -10,0,0 2e-08 -99 0,9,5 0,0,-10 ||"
                              "1e-08 -78 10,0,0 -10,0,0 |",
                              bytes);
    }
    ISAC_EXPECT_CONTAINS(Read(JSON + other, QdLink{0, 2}), "1e-08 -70");
}

ISAC_TEST(CutOff, "a file that is cut anywhere within a link or a step says so")
{
    for (std::size_t size = 1; size < JSON.size(); ++size)
    {
        const std::string error = Read(JSON.substr(0, size));
        ISAC_EXPECT_CONTAINS(error,
                             "f, line 1, column " + std::to_string(size) + ": the file is cut off");
    }
    ISAC_EXPECT_CONTAINS(Read(JSON + "\n{\"tx\":1"), "line 2, column 7: the file is cut off");
    for (std::size_t size = 1; size < TEXT.find("180,0") + 4; ++size)
    {
        ISAC_EXPECT_CONTAINS(Read(TEXT.substr(0, size)), "cut off");
    }
}

ISAC_TEST(BadFiles, "a bad file gives its name, the place and the cause")
{
    const std::string many = "{\"delay\":[[" + Replaced(std::string(10001, 'x'), "x", "0,");
    for (const auto& [bytes, cause] : std::vector<std::pair<std::string, std::string>>{
             {"", "is empty"},
             {"0\n0\n", "no ray in any step"},
             {Replaced(JSON, "[-77,-99]", "[-77]"),
              "rays of step 0 is 1 in 'gain' and 2 in 'delay'"},
             {Replaced(JSON, ",-78", ""), "steps is 2 in 'gain' and 3"},
             {Replaced(JSON, "aoaAz", "other"), "lacks the key 'aoaAz'"},
             {Replaced(JSON, "\"rx\"", "\"to\""), "lacks the key 'rx'"},
             {Replaced(JSON, "\"rx\":1", "\"rx\":3"),
              "without the link tx=0 rx=1. It has tx=0 rx=3."},
             {Replaced(JSON, "-78", "null"), "step 2 of 'gain' holds null"},
             {Replaced(JSON, "-78", "NaN"), "not valid at the key 'gain'"},
             {Replaced(JSON, "2E-8", "20"), "step 0 has a delay of 20. Give it in seconds"},
             {Replaced(JSON, "phase", "GAIN"), "comes twice"},
             {Replaced(JSON, "]}", "],}"), "not valid at the key 'aoaAz'"},
             {JSON + JSON, "a second time"},
             {JSON + "x", "should start here"},
             {"{\"x\":" + std::string(100000, '['), "column 13: the JSON is nested more than 8"},
             {"{\"x\":\"" + std::string(1 << 21, 'x'), "longer than 1 MiB"},
             {std::string(1 << 21, '1'), "longer than 1 MiB"},
             {many, "more than 10000 rays in one step"},
             {"1e300\n", "more than 10000 rays in one step"},
             {Replaced(TEXT, "-77,-99", "-77"),
              "line 3, column 3: the gain line of step 0 has 1 values for 2"},
             {Replaced(TEXT, "-78", "-Inf"),
              "line 12, column 4: the gain line of step 2 holds '-Inf'"},
             {"time,delay\n", "should start with its number of rays"}})
    {
        const std::string error = Read(bytes);
        ISAC_EXPECT_CONTAINS(error, "f, line ");
        ISAC_EXPECT_CONTAINS(error, cause);
    }
    ISAC_EXPECT_CONTAINS(Read(TEXT, QdLink{2, 1}, "a/Tx2Rx10.txt"), "Give Tx2Rx1.txt");
    NS_TEST_EXPECT_MSG_EQ(Read(TEXT, QdLink{2, 1}, "a/Tx2Rx1.txt"), Read(TEXT), "the right file");
}

ChannelTruth
ChannelAt(const Scene& scene, Time time, double distance = 3, uint32_t tx = 0)
{
    Simulator::Stop(time - Simulator::Now());
    Simulator::Run();
    return scene.GetChannel({tx, {}}, {1 - tx, {distance, 0, 0}}, FREQUENCY, 1e9);
}

/// A ray with the gain of free space over its length, less a loss.
Ray
MakeRay(double length, double lossDb)
{
    const double gainDb = -20 * std::log10(2 * TWO_PI * length * FREQUENCY / SPEED_OF_LIGHT);
    return {length / SPEED_OF_LIGHT, gainDb - lossDb, {1, 0, 0}, {0, 1, 0}};
}

ISAC_TEST(Crossing, "like rays that cross, in any order, keep their own delay, phase and Doppler")
{
    // Each step turns the moving rays by most of a cycle or more, which the phase could not follow.
    const auto lengths = [](double t) {
        return std::vector{3.0, 5.0, 4.903 + 2 * t + 3 * t * t, 5.2 - 3 * t};
    };
    isac::internal::Random random(1);
    RayTrace trace{"t", {}};
    for (int step = 0; step < 50; ++step)
    {
        auto& rays = trace.steps.emplace_back();
        for (const double length : lengths(0.002 * step))
        {
            const auto place = static_cast<long>(random.Uniform(0, rays.size() + 1.0));
            rays.insert(rays.begin() + place, MakeRay(length, length == 3 ? 0 : 10));
        }
    }
    const auto scene = CreateObject<RayTraceScene>();
    scene->AddLink(0, 1, trace, MilliSeconds(2));
    const double wavelength = SPEED_OF_LIGHT / FREQUENCY;
    for (Time time = MilliSeconds(2); time < MilliSeconds(96); time += MicroSeconds(730))
    {
        const double t = time.GetSeconds();
        const ChannelTruth channel = ChannelAt(*scene, time);
        NS_TEST_ASSERT_MSG_EQ(channel.paths.size(), 4, "at " << t);
        for (const Path& path : channel.paths)
        {
            // Ids follow the delays of step 0.
            const std::size_t i = std::vector{0, 2, 1, 3}.at(path.id);
            const double length = lengths(t)[i];
            const double speed = std::vector{0.0, 0.0, 2 + 6 * t, -3.0}[i];
            const auto gain = std::polar((i == 0 ? 1 : std::sqrt(0.1)) * 3 / length,
                                         -TWO_PI * length / wavelength);
            NS_TEST_ASSERT_MSG_LT(std::abs(path.gain - gain), 1e-6, "ray " << i << " at " << t);
            NS_TEST_ASSERT_MSG_EQ_TOL(path.doppler, -speed / wavelength, 1e-3, "ray " << i);
            NS_TEST_ASSERT_MSG_EQ(path.kind,
                                  (i == 0   ? Path::LOS
                                   : i == 1 ? Path::STATIC
                                            : Path::TARGET),
                                  i);
        }
    }
}

ISAC_TEST(ComeAndGo, "a ray fades in or out over one step, and a trace has an end")
{
    const auto scene = CreateObject<RayTraceScene>();
    const Ray direct = MakeRay(3, 0);
    scene->AddLink(0,
                   1,
                   {"t", {{direct, MakeRay(6, 0)}, {direct, MakeRay(12, 0)}}},
                   Seconds(0.002));
    const ChannelTruth channel = ChannelAt(*scene, MicroSeconds(500), 3, 1);
    NS_TEST_ASSERT_MSG_EQ(channel.paths.size(), 3, "the two are not joined");
    NS_TEST_EXPECT_MSG_EQ_TOL(std::abs(channel.paths[1].gain), 0.75 / 2, 1e-9, "going");
    NS_TEST_EXPECT_MSG_EQ_TOL(std::abs(channel.paths[2].gain), 0.25 / 4, 1e-9, "coming");
    NS_TEST_EXPECT_MSG_EQ(channel.paths[0].arrival.x, 1, "backwards, the angles swap");
    NS_TEST_EXPECT_MSG_EQ(ChannelAt(*scene, MilliSeconds(4)).paths.size(),
                          2,
                          "the last step lasts");
    ISAC_EXPECT_CONTAINS(FailureOf([&] { ChannelAt(*scene, MicroSeconds(4001)); }),
                         "t: the trace ends after step 1, at 0.004 s");
    ISAC_EXPECT_CONTAINS(FailureOf([&] { ChannelAt(*scene, MilliSeconds(4), 0); }), "same place");
    ISAC_EXPECT_CONTAINS(FailureOf([&] {
                             scene->GetChannel({0, {}}, {2, {}}, FREQUENCY, 1);
                         }),
                         "no ray trace between node 0 and node 2");
}

ISAC_TEST(Align, "aligning turns each end's frame until the shortest ray points at the other end")
{
    RayTrace trace{"t", {{{2e-8, -90, {0, 0.6, 0.8}, {1, 0, 0}}, MakeRay(3, 0)}}};
    trace.Align({1, 1, 0}, {1, 4, 0});
    const Ray& echo = trace.steps[0][0];
    NS_TEST_EXPECT_MSG_LT(CalculateDistance(echo.departure, {-0.6, 0, 0.8}),
                          1e-12,
                          "a quarter turn");
    NS_TEST_EXPECT_MSG_LT(CalculateDistance(echo.arrival, {-1, 0, 0}), 1e-12, "half a turn");
}

ISAC_TEST(Nist, "in NIST's traces one path follows the target's own file")
{
    const char* folder = std::getenv("ISAC_QD_DIR");
    if (!folder)
    {
        Skip("ISAC_QD_DIR does not name the folder of NIST's traces");
        return;
    }
    for (const auto& [name, step] :
         {std::pair{"/living-room", 0.002}, {"/point-target", 2.0 / 256}})
    {
        Simulator::Destroy();
        const RayTrace all = ReadQdFile(std::string(folder) + name + "/qdOutput.json");
        const auto target = ReadQdFile(std::string(folder) + name + "/qdTargetOutput.json").steps;
        const auto scene = CreateObject<RayTraceScene>();
        scene->AddLink(0, 1, all, Seconds(step));
        std::set<uint64_t> ids;
        for (std::size_t k = 0; k + 1 < target.size(); ++k)
        {
            const double rise = target[k + 1].at(0).delay - target[k].at(0).delay;
            const double delay = target[k][0].delay + rise / 2;
            const auto paths =
                ChannelAt(*scene, Seconds((k + 0.5) * step), all.steps[0][0].delay * SPEED_OF_LIGHT)
                    .paths;
            const Path& path =
                *std::min_element(paths.begin(), paths.end(), [delay](auto& a, auto& b) {
                    return std::abs(a.delay - delay) < std::abs(b.delay - delay);
                });
            ids.insert(path.id);
            NS_TEST_ASSERT_MSG_EQ_TOL(path.doppler / (-FREQUENCY * rise / step),
                                      1,
                                      0.01,
                                      name << k);
            NS_TEST_ASSERT_MSG_EQ_TOL(std::abs(paths[0].gain), 1, 1e-3, "the line of sight");
        }
        NS_TEST_EXPECT_MSG_EQ(ids.size(), 1, name);
    }
}

} // namespace
