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
constexpr double SAME_DIRECTION = 0.97;  // the squared correlation of two gains across the array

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
        const Eigen::VectorXcd values = gains.lazyProduct(beam).array() / window.weights;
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

double
CellsApart(const CirWindow& window, const Echo& a, const Echo& b)
{
    return std::abs(a.rate - b.rate) * 2 * window.halfSpan;
}

/**
 * Whatever modulates a path gives it sidebands at its own delay and direction: a turn within the
 * window, swinging limbs, or an echo too near the reference to be parted from it.
 */
bool
IsSideband(const CirWindow& window, const Echo& weak, const Echo& strong)
{
    if (std::abs(weak.delay - strong.delay) > 0.6)
    {
        return false;
    }
    const double ratio = weak.GetPower() / strong.GetPower();
    if (window.channels == 1)
    {
        return ratio < 0.01;
    }
    const double alike = std::norm(weak.gains.row(0).dot(strong.gains.row(0))) /
                         (weak.GetPower() * strong.GetPower());
    // The weaker a sideband is, the more of its direction is noise or another path's.
    const bool isNear = CellsApart(window, weak, strong) < 2;
    return ratio < (isNear ? 0.01 : 1e-3) || (ratio < 0.1 && alike > 0.9) ||
           (isNear && alike > SAME_DIRECTION);
}

bool
IsOnReference(const Echo& echo)
{
    return std::abs(echo.delay) < 1.1 * LEAST_DELAY || (echo.delay < 0 && echo.delay > -1);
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
    const double lastTap = window.taps - 2 - window.lock[window.packets / 2];
    for (auto e = order.begin(); e != order.end(); ++e)
    {
        const Echo& echo = echoes[*e];
        // What is left of a path on the reference is made up for by weak ones on both sides.
        if (IsOnReference(echo) || echo.delay > lastTap ||
            (std::abs(echo.delay) < 2 && energy(*e) < 0.1 * unresolved) ||
            (echo.delay < 0 && echo.GetPower() < LEAST_LOS_POWER * window.steering.squaredNorm()))
        {
            continue;
        }
        const auto parent = std::find_if(order.begin(), e, [&](auto other) {
            return owners[other] == other && IsSideband(window, echo, echoes[other]);
        });
        if (parent == e)
        {
            owners[*e] = *e;
        }
        else if (CellsApart(window, echo, echoes[*parent]) < 4)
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
    return (std::max(0.0, Square(slope) - Square(0.3 * window.halfSpan)) + bend) /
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
