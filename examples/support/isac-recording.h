// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef ISAC_RECORDING_H
#define ISAC_RECORDING_H

#include "ns3/isac-observer.h"

namespace ns3::isac::example
{

/// All that one observer reports. It must outlive the simulation.
struct Recording
{
    void Watch(Ptr<Observer> observer);

    /// The rows with a status.
    std::vector<Estimate> With(Status status) const;

    std::vector<Ppdu> ppdus;
    std::vector<PathWindow> windows;
    std::vector<Estimate> rows;
};

/// Counts and errors over one estimator's rows.
struct Tally
{
    /// Add the rows of some windows, whose answers carry their truth.
    void Add(const std::vector<Estimate>& rows);

    /// A quantile of the relative errors, or infinity if there are none. False targets count as
    /// infinite.
    double GetError(double share = 0.5) const;

    double windows{0};
    double answered{0};     ///< windows with an answer
    double answers{0};      ///< rows with the status ok
    double falseTargets{0}; ///< answers whose true Doppler is 0
    double covered{0};      ///< answers within 1.96 deviations of the truth
    double beyondSix{0};    ///< answers more than 6 deviations out
    double notFinite{0};    ///< answers that hold a NaN or an infinity
    std::vector<double> errors;
};

} // namespace ns3::isac::example

#endif // ISAC_RECORDING_H
