// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef ISAC_PATH_TABLE_H
#define ISAC_PATH_TABLE_H

// Windows of paths made straight from the linear model, with no radio and no detection.

#include "../../model/internal/isac-random.h"
#include "isac-recording.h"

#include "ns3/isac-units.h"

namespace ns3::isac::example
{

struct TablePath
{
    PathRole role{PathRole::STATIC};
    Vector arrival;
    Vector departure;
    double doppler{0}; ///< in Hz
    double amplitude{1};
};

struct Table
{
    double wavelength{0.005};
    std::vector<double> times; ///< in s
    Vector rxVelocity;
    Vector txVelocity;
    std::vector<TablePath> paths; ///< the line of sight first
    double snrDb{15};             ///< of a path of amplitude 1 in one packet
    double angleStd{2 * DEGREE};  ///< in one packet
};

/// What to draw.
struct TableKind
{
    Estimator::Moving moving{Estimator::RX};
    int statics{4};
    int targets{1};
    bool labelled{true};
};

/**
 * At 60 GHz: everything placed at random in a 20 m square, 96 packets in 16 ms, moving devices at
 * 0.5 to 2 m/s, and targets at 100 to 800 Hz either way.
 */
Table DrawTable(const TableKind& kind, internal::Random& random);

/// The table as a receiver has it, with noise and a random phase in every packet. A path's name is
/// its index. Unless labelled, only the line of sight has a role.
PathWindow Observe(const Table& table, bool labelled, internal::Random& random);

/// An estimator whose limits suit DrawTable.
Ptr<Estimator> MakeTableEstimator(const std::string& name, Estimator::Moving moving);

/// An estimator's rows for a window of a table, with their truth.
std::vector<Estimate> EstimateTable(Estimator& estimator,
                                    const Table& table,
                                    const PathWindow& window);

/// Draw and estimate so many tables, each as a link of its own.
Tally StudyTables(const TableKind& kind, int trials, int64_t stream);

/// The same with tables made to be awkward: paths in line or on top of one another, devices and
/// targets at rest, few, bunched or sparse packets, paths that drop out, and any SNR or none.
Tally StudyAwkwardTables(int trials, int64_t stream);

} // namespace ns3::isac::example

#endif // ISAC_PATH_TABLE_H
