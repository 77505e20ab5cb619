// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef ISAC_LETTER_TRIALS_H
#define ISAC_LETTER_TRIALS_H

// Many trials of one setting, and their statistics.

#include "isac-letter-scene.h"

#include <array>
#include <optional>

namespace ns3::isac::example::letter
{

enum Quantity
{
    DOPPLER,
    HEADING,
    SPEED,
    QUANTITIES
};

/// The name in letter.csv.
std::string NameOf(Quantity quantity);

/// Of |error| / |truth|, where a window without an answer has an infinite error.
struct Quartiles
{
    double q1{0};
    double median{0};
    double q3{0};
};

/// One estimator's statistics; for "bound", those of one whose errors are Gaussian at the bound.
struct Outcome
{
    std::string estimator;
    std::array<Quartiles, QUANTITIES> errors{};
    std::optional<double> answered{};  ///< the share of windows with an answer
    std::optional<double> ambiguous{}; ///< the share of windows that are ambiguous
    std::optional<double> starved{};   ///< the share of windows with too few packets
    std::optional<double> coverage{};  ///< the share of Dopplers within 1.96 deviations
    std::optional<double> outliers{};  ///< the share of Dopplers beyond 6 deviations
};

struct RunOptions
{
    std::size_t trials{10000};
    bool waveform{false};
    unsigned threads{1}; ///< has no effect on the results
};

/// An outcome for each estimator, then the bound's. Settings that can have the same scenes do.
std::vector<Outcome> RunTrials(const Setting& setting,
                               const std::vector<std::string>& estimators,
                               const RunOptions& options);

/// The mean CPU time that an estimator takes over a window, in s.
double TimeEstimator(const Setting& setting, const std::string& estimator, std::size_t trials);

} // namespace ns3::isac::example::letter

#endif // ISAC_LETTER_TRIALS_H
