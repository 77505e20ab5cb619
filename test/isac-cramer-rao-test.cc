// SPDX-License-Identifier: GPL-2.0-or-later

#include "../model/internal/isac-random.h"
#include "../model/internal/isac-vector-math.h"
#include "isac-test.h"

#include "ns3/isac-cramer-rao.h"
#include "ns3/isac-units.h"

#include <Eigen/Cholesky>
#include <complex>

using namespace ns3;
using namespace ns3::isac;
using isac::internal::Square;

namespace
{

test::Suite g_suite("isac-cramer-rao");

BoundPath
MakePath(double azimuthDeg, double snr, bool isTarget = false)
{
    BoundPath path;
    path.isTarget = isTarget;
    path.snr = snr;
    path.arrival.direction = DirectionOf(azimuthDeg * DEGREE);
    return path;
}

/// Ten packets 1 ms apart.
BoundProblem
MakeProblem(const std::vector<BoundPath>& paths, const std::optional<Vector>& rxVelocity)
{
    BoundProblem problem{0.06, {}, paths, rxVelocity, std::nullopt};
    for (int k = 0; k < 10; ++k)
    {
        problem.times.push_back(k * 1e-3);
    }
    return problem;
}

/// The textbook bound on the frequency of one tone in those packets, in Hz^2.
double
ToneVariance(double snr)
{
    return 6 / (Square(TWO_PI * 1e-3) * snr * 10 * (10 * 10 - 1));
}

ISAC_TEST(AtRest, "With both devices at rest, the variances of two tones add")
{
    const auto bound =
        GetCramerRaoBound(MakeProblem({MakePath(0, 1000), MakePath(30, 10, true)}, std::nullopt));
    NS_TEST_ASSERT_MSG_EQ(bound.dopplerStd.size(), 1, "targets");
    NS_TEST_EXPECT_MSG_EQ_TOL(Square(bound.dopplerStd[0]) / (ToneVariance(1000) + ToneVariance(10)),
                              1,
                              1e-12,
                              "variance");
    NS_TEST_EXPECT_MSG_EQ(bound.rxVelocity.has_value(), false, "no velocity");
}

// With paths from 0, 90 and 180 degrees, vx = wavelength (r0 - r180) / 2, and a target at 270
// degrees has the Doppler r270 + r90 - r0 - r180. Moving along x turns the paths at 90 and 270
// degrees by speed / wavelength for each radian of angle error, and the others not at all.
ISAC_TEST(Cross, "Four paths at right angles give the bound that is derived by hand")
{
    BoundProblem problem = MakeProblem(
        {MakePath(0, 100), MakePath(90, 100), MakePath(180, 100), MakePath(270, 100, true)},
        Vector(3, 0, 0));
    for (BoundPath& path : problem.paths)
    {
        path.arrival.azimuth = {0.05, 0.01};
    }
    const auto bound = GetCramerRaoBound(problem);
    const double fromAngle = Square(3 / 0.06) * (Square(0.05) / 10 + Square(0.01));
    NS_TEST_EXPECT_MSG_EQ_TOL(Square(bound.dopplerStd.at(0)),
                              4 * ToneVariance(100) + 2 * fromAngle,
                              1e-9,
                              "Doppler");
    NS_TEST_EXPECT_MSG_EQ_TOL(bound.rxVelocity.value_or(VelocityBound()).along,
                              0.06 * std::sqrt(ToneVariance(100) / 2),
                              1e-9,
                              "speed");
}

ISAC_TEST(Undetermined, "What the window does not determine has an infinite bound")
{
    const auto doppler = [](const std::vector<BoundPath>& paths) {
        return GetCramerRaoBound(MakeProblem(paths, Vector(1, 2, 0))).dopplerStd.at(0);
    };
    const BoundPath los = MakePath(10, 1e6);
    const BoundPath target = MakePath(70, 10, true);
    NS_TEST_EXPECT_MSG_EQ(std::isinf(doppler({target})), true, "no reference");
    NS_TEST_EXPECT_MSG_EQ(std::isinf(doppler({los, MakePath(40, 10), target})), true, "one static");
    NS_TEST_EXPECT_MSG_EQ(std::isinf(doppler({los, MakePath(40, 10), MakePath(40, 3), target})),
                          true,
                          "two from one direction");
    // A static path from the target's own direction is all the reference that it needs.
    NS_TEST_EXPECT_MSG_EQ_TOL(Square(doppler({los, MakePath(70, 10), target})),
                              2 * ToneVariance(10),
                              1e-6,
                              "a twin");

    BoundProblem problem = MakeProblem({los, target}, std::nullopt);
    problem.times.assign(3, 0.1);
    NS_TEST_EXPECT_MSG_EQ(std::isinf(GetCramerRaoBound(problem).dopplerStd.at(0)), true, "no span");
}

ISAC_TEST(BadInput, "A problem that is not filled in is refused")
{
    const auto failure = [](const BoundProblem& problem) {
        return test::FailureOf([&] { GetCramerRaoBound(problem); });
    };
    ISAC_EXPECT_CONTAINS(failure({}), "wavelength");
    ISAC_EXPECT_CONTAINS(failure(MakeProblem({MakePath(0, -3)}, std::nullopt)), "not dB");
    ISAC_EXPECT_CONTAINS(failure(MakeProblem({BoundPath()}, Vector())), "arrival");
}

/**
 * The second method: every measurement of a window over its deviation, as a function of the changes
 * to every unknown, in the order in which they are taken. Both devices move.
 */
class RawModel
{
  public:
    RawModel(const BoundProblem& problem, const Eigen::VectorXd& changes)
        : m_problem(problem),
          m_changes(changes)
    {
        const Vector rx = problem.rxVelocity.value_or(Vector()) + Vector{Take(), Take(), 0};
        const Vector tx = problem.txVelocity.value_or(Vector()) + Vector{Take(), Take(), 0};
        std::vector<double> rates;
        for (const BoundPath& path : problem.paths)
        {
            rates.push_back(path.isTarget ? 40 + Take() : 0);
        }
        std::vector<double> offsets{0}; // the first is one with the paths' own phases
        while (offsets.size() < problem.times.size())
        {
            offsets.push_back(Take());
        }
        for (std::size_t i = 0; i < rates.size(); ++i)
        {
            const BoundPath& path = problem.paths[i];
            rates[i] += AddDirection(path.arrival, rx);
            rates[i] += AddDirection(path.departure, tx);
            const std::complex<double> gain{1 + Take(), Take()};
            for (std::size_t k = 0; k < offsets.size(); ++k)
            {
                const auto value =
                    gain * std::polar(std::sqrt(2 * path.snr),
                                      offsets[k] + TWO_PI * rates[i] * problem.times[k]);
                values.insert(values.end(), {value.real(), value.imag()});
            }
        }
    }

    std::vector<double> values;
    Eigen::Index unknowns{0};

  private:
    double Take()
    {
        return unknowns++ < m_changes.size() ? m_changes[unknowns - 1] : 0;
    }

    /// The lasting error is an unknown of its own, with a measurement of 0 as its prior.
    double AddAngle(double truth, const AngleError& error)
    {
        const double angle = truth + Take();
        const double bias = Take();
        values.insert(values.end(), m_problem.times.size(), (angle + bias) / error.perPacket);
        values.push_back(bias / error.perWindow);
        return angle;
    }

    double AddDirection(const BoundDirection& end, const Vector& velocity)
    {
        const double azimuth = AddAngle(AzimuthOf(end.direction), end.azimuth);
        const double elevation = AddAngle(ElevationOf(end.direction), end.elevation);
        return isac::internal::Dot(DirectionOf(azimuth, elevation), velocity) /
               m_problem.wavelength;
    }

    const BoundProblem& m_problem;
    const Eigen::VectorXd& m_changes;
};

/// The inverse of the Fisher matrix, from central differences of the raw model.
Eigen::MatrixXd
NumericalBound(const BoundProblem& problem)
{
    constexpr double STEP = 1e-5;
    const Eigen::VectorXd none;
    const RawModel truth(problem, none);
    const Eigen::Index count = truth.unknowns;
    const auto measure = [&](const Eigen::VectorXd& changes) {
        const RawModel model(problem, changes);
        return Eigen::VectorXd::Map(model.values.data(), model.values.size()).eval();
    };
    Eigen::MatrixXd jacobian(truth.values.size(), count);
    for (Eigen::Index i = 0; i < count; ++i)
    {
        const Eigen::VectorXd step = STEP * Eigen::VectorXd::Unit(count, i);
        jacobian.col(i) = (measure(step) - measure(-step)) / (2 * STEP);
    }
    const Eigen::MatrixXd fisher = jacobian.transpose().lazyProduct(jacobian);
    return fisher.ldlt().solve(Eigen::MatrixXd::Identity(count, count));
}

BoundProblem
DrawProblem(isac::internal::Random& random)
{
    const auto vector = [&] { return Vector{random.Normal(), random.Normal(), random.Normal()}; };
    const auto error = [&] {
        return AngleError{random.Uniform(0.01, 0.1), random.Uniform(0.002, 0.02)};
    };
    BoundProblem problem{0.05, {}, {}, vector(), vector()};
    for (int i = 0; i < 9; ++i)
    {
        problem.times.push_back(random.Uniform(0, 0.05));
        problem.paths.push_back({i == 2 || i == 5,
                                 std::pow(10, random.Uniform(0, 3)),
                                 {vector(), error(), error()},
                                 {vector(), error(), error()}});
    }
    return problem;
}

ISAC_TEST(Numerical, "The bound is that of the whole Fisher matrix, in 3-D with both ends moving")
{
    isac::internal::Random random(1);
    for (int trial = 0; trial < 10; ++trial)
    {
        const BoundProblem problem = DrawProblem(random);
        const CramerRaoBound bound = GetCramerRaoBound(problem);
        const Eigen::MatrixXd covariance = NumericalBound(problem);
        const VelocityBound rx = bound.rxVelocity.value_or(VelocityBound());
        const VelocityBound tx = bound.txVelocity.value_or(VelocityBound());
        Eigen::Index i = 0;
        for (const double deviation :
             {rx.x, rx.y, tx.x, tx.y, bound.dopplerStd.at(0), bound.dopplerStd.at(1)})
        {
            NS_TEST_EXPECT_MSG_EQ_TOL(Square(deviation) / covariance(i, i), 1, 1e-5, i);
            ++i;
        }
        const Vector velocity = problem.txVelocity.value_or(Vector());
        const Eigen::Vector2d across = Eigen::Vector2d(-velocity.y, velocity.x).normalized();
        const double variance = across.dot(covariance.block<2, 2>(2, 2) * across);
        NS_TEST_EXPECT_MSG_EQ_TOL(Square(tx.across) / variance, 1, 1e-5, "across");
    }
}

} // namespace
