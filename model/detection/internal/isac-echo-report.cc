// SPDX-License-Identifier: GPL-2.0-or-later

#include "isac-echo-report.h"

#include "../../internal/isac-vector-math.h"

#include "ns3/isac-units.h"

#include <algorithm>
#include <numeric>

namespace ns3::isac::internal
{

namespace
{

constexpr double LEAST_REFERENCE_SNR =
    30;                                  // in one packet; below it the alignment follows the noise
constexpr double LEAST_LOS_POWER = 1e-4; // against the reference, for an earlier path to be the LOS

// The squared correlation of two gains across the array. With 2 x 2 elements: 8 and 4 degrees.
constexpr double SAME_DIRECTION = 0.97;
constexpr double SAME_PLACE = 0.993;

/// Turns gains by packet and channel into one series with its directions.
struct Beamformer
{
    const CirWindow& window;
    const DirectionFinder& rx;
    const DirectionFinder& tx;
    Eigen::Index antennas;

    PathSeries Form(const Eigen::MatrixXcd& gains,
                    const Eigen::VectorXcd& mean,
                    double variance) const
    {
        // A path's gains are the product of the two arrays' responses; one power step parts them.
        const auto matrix = mean.reshaped(antennas, mean.size() / antennas);
        const Eigen::VectorXcd atTx =
            matrix.transpose().lazyProduct(matrix.col(0).conjugate()).normalized();
        const Eigen::VectorXcd atRx = matrix.lazyProduct(atTx.conjugate());
        const PlaneWave arrival = rx.Find(atRx, variance);
        const PlaneWave departure =
            tx.Find(matrix.transpose().lazyProduct(atRx.normalized().conjugate()), variance);

        // The phase is that at the arrays' centres, so that it carries on from window to window.
        const double phase = std::arg(arrival.gain) + std::arg(departure.gain);
        const Eigen::VectorXcd beam =
            mean.normalized().conjugate() * std::polar(1 / std::sqrt(mean.size()), phase);
        const Eigen::ArrayXd scale = (window.weights > 0).select(window.weights.inverse(), 0);
        const Eigen::VectorXcd values = gains.lazyProduct(beam).array() * scale;
        PathSeries series;
        series.gains.assign(values.begin(), values.end());
        series.arrival = Repeat(arrival);
        series.departure = Repeat(departure);
        return series;
    }

    DirectionSeries Repeat(const PlaneWave& wave) const
    {
        return {wave.direction ? std::vector<Vector>(window.packets, *wave.direction)
                               : std::vector<Vector>(),
                wave.deviation};
    }
};

/// False for a piece of a path that turns, whose gain comes and goes within the window.
bool
IsSteady(const Echo& echo)
{
    return echo.gains.bottomRows<GAIN_TERMS - 1>().squaredNorm() < 0.1 * echo.GetPower();
}

enum class Kinship
{
    NONE,
    PART,    // of the stronger path, whose series needs it
    SIDEBAND // of it, but so far off in rate that the series is better without
};

/**
 * Whatever modulates a path splits it, or gives it sidebands, at its own delay and direction: a
 * turn within the window, swinging limbs, or an echo too near the reference to be parted from it.
 */
Kinship
GetKinship(const CirWindow& window, const Echo& weak, const Echo& strong, double noise)
{
    const double taps = std::abs(weak.delay - strong.delay);
    const double cells = std::abs(weak.rate - strong.rate) * 2 * window.halfSpan;
    const double ratio = weak.GetPower() / strong.GetPower();
    const double alike = std::norm(weak.gains.row(0).dot(strong.gains.row(0))) /
                         (weak.GetPower() * strong.GetPower());
    const bool hasArray = window.channels > 1;
    if (taps > 0.6)
    {
        return Kinship::NONE;
    }
    // The weaker a sideband is, the more of its direction is noise or another path's.
    const bool mayBeAlike = alike > 0.9 || (1 - alike) * weak.GetPower() * window.packets <
                                               (10 + 2 * window.channels) * noise;
    if (ratio < (cells < 2 || !hasArray ? 0.01 : 1e-3) || (hasArray && ratio < 0.1 && mayBeAlike))
    {
        return cells < 4 || ratio > 0.01 ? Kinship::PART : Kinship::SIDEBAND;
    }
    const bool isSplit =
        alike > SAME_DIRECTION && (cells < 2 || !IsSteady(weak) || !IsSteady(strong));
    return hasArray && (isSplit || (alike > SAME_PLACE && taps < 0.25)) ? Kinship::PART
                                                                        : Kinship::NONE;
}

bool
IsOnReference(const Echo& echo)
{
    return std::abs(echo.delay) < 1.1 * LEAST_DELAY || (echo.delay < 0 && echo.delay > -1);
}

/// A beat in the reference shakes the alignment, which gives every path ghosts around its delay.
bool
IsGhost(const CirWindow& window, const Echo& echo, const std::vector<Echo>& echoes, double impurity)
{
    const auto spread = [&echo](double delay) {
        const double taps = std::abs(echo.delay - delay);
        return taps < 2.5 ? 0.3 / std::max(1.0, Square(2 * taps)) : 0;
    };
    double ghosts = Square(impurity) * window.steering.squaredNorm() * spread(0);
    for (const Echo& other : echoes)
    {
        ghosts += &other == &echo || IsOnReference(other)
                      ? 0
                      : impurity * other.GetPower() * spread(other.delay);
    }
    return echo.GetPower() < ghosts;
}

/// Aligning on a reference that beats with a near echo also makes harmonics of that beat.
bool
IsHarmonic(const CirWindow& window, const Echo& echo, const std::vector<Echo>& echoes)
{
    const double span = 2 * window.halfSpan;
    return std::abs(echo.delay) < 1.5 &&
           std::any_of(echoes.begin(), echoes.end(), [&](const Echo& near) {
               return IsOnReference(near) && near.GetPower() > echo.GetPower() &&
                      std::abs(near.rate) * span > 1 &&
                      std::abs(std::abs(echo.rate) - 2 * std::abs(near.rate)) * span < 0.3;
           });
}

/// The share of the energy of the paths on the reference that their misfit may put at a delay.
double
LeftoverShare(double delay)
{
    return std::abs(delay) < 2 ? 0.1 : 0.03 / Square(delay);
}

/// For each echo, the one that it is reported as part of: itself, another, or none.
std::vector<std::optional<std::size_t>>
FindOwners(const CirWindow& window, const std::vector<Echo>& echoes, const Residual& residual)
{
    std::vector<std::size_t> order(echoes.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(), [&](auto a, auto b) {
        return echoes[a].GetPower() > echoes[b].GetPower();
    });
    const auto energy = [&](std::size_t e) {
        return echoes[e].GetPower() * residual.overlap(e, e);
    };
    double unresolved = 0;
    for (const std::size_t e : order)
    {
        unresolved += IsOnReference(echoes[e]) ? energy(e) : 0;
    }

    std::vector<std::optional<std::size_t>> owners(echoes.size());
    const double impurity = window.GetImpurity();
    const double lastTap = window.taps - 2 - window.lock[window.packets / 2];
    for (auto e = order.begin(); e != order.end(); ++e)
    {
        const Echo& echo = echoes[*e];
        // What is left of a path on the reference is made up for by weak ones on both sides.
        if (IsOnReference(echo) || echo.delay > lastTap ||
            IsGhost(window, echo, echoes, impurity) || IsHarmonic(window, echo, echoes) ||
            energy(*e) < LeftoverShare(echo.delay) * unresolved ||
            (echo.delay < 0 && echo.GetPower() < LEAST_LOS_POWER * window.steering.squaredNorm()))
        {
            continue;
        }
        const auto parent = std::find_if(order.begin(), e, [&](auto other) {
            return owners[other] == other &&
                   GetKinship(window, echo, echoes[other], residual.noise) != Kinship::NONE;
        });
        if (parent == e)
        {
            owners[*e] = *e;
        }
        else if (GetKinship(window, echo, echoes[*parent], residual.noise) == Kinship::PART)
        {
            owners[*e] = *parent;
        }
    }
    return owners;
}

/// An unresolved neighbour changes both a gain's modulus and its phase. The first can be seen, and
/// shows how much of the rate the second may be.
double
DriftRateVariance(const CirWindow& window, const Echo& echo)
{
    const double slope = echo.gains.row(0).dot(echo.gains.row(1)).real() / echo.GetPower();
    const double bend = echo.gains.row(2).squaredNorm() / echo.GetPower();
    return 4 * (std::max(0.0, Square(slope) - Square(0.3 * window.halfSpan)) + bend) /
           Square(TWO_PI * window.halfSpan);
}

} // namespace

std::vector<ReportedPath>
ReportPaths(const CirWindow& window,
            const std::vector<Echo>& echoes,
            const Residual& residual,
            const FitSettings& settings,
            const DirectionFinder& rx,
            const DirectionFinder& tx,
            Eigen::Index antennas)
{
    const Beamformer beamformer{window, rx, tx, antennas};
    std::vector<ReportedPath> paths{
        {beamformer.Form(window.reference, window.steering, residual.noise / window.packets),
         0,
         0}};
    if (!(window.steering.squaredNorm() > (LEAST_REFERENCE_SNR + window.channels) * residual.noise))
    {
        return paths;
    }

    const auto owners = FindOwners(window, echoes, residual);
    const std::vector<EchoErrors> errors = GetEchoErrors(window, echoes, residual, settings);
    const Eigen::Index channels = window.channels;
    for (std::size_t e = 0; e < echoes.size(); ++e)
    {
        if (owners[e] != e)
        {
            continue;
        }
        // The data with every other path taken out, so that the estimator sees the real noise.
        Eigen::MatrixXcd gains =
            residual.matched.Columns(e * channels, channels) / residual.overlap(e, e);
        for (std::size_t part = 0; part < echoes.size(); ++part)
        {
            if (owners[part] == e)
            {
                gains += residual.model.Columns(part * channels, channels);
            }
        }
        const Echo& echo = echoes[e];
        paths.push_back(
            {beamformer.Form(gains, echo.gains.row(0).transpose(), errors[e].gainVariance),
             echo.delay,
             echo.rate});
        paths.back().series.rateStd =
            std::sqrt(errors[e].extraRateVariance + DriftRateVariance(window, echo));
    }

    // The line of sight comes first, even when something in the way has made it the weaker.
    std::sort(paths.begin(), paths.end(), [](const auto& a, const auto& b) {
        return a.delay < b.delay;
    });
    paths[0].series.role = PathRole::LOS;
    for (auto path = paths.rbegin(); path != paths.rend(); ++path)
    {
        path->delay -= paths[0].delay;
        path->rate -= paths[0].rate;
    }
    return paths;
}

} // namespace ns3::isac::internal
