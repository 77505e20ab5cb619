// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef ISAC_PERIODOGRAM_H
#define ISAC_PERIODOGRAM_H

#include <Eigen/Core>
#include <vector>

namespace ns3::isac::internal
{

/// Complex samples as two arrays, which vectorise better than one.
struct Samples
{
    Eigen::ArrayXf re;
    Eigen::ArrayXf im;
};

/// exp(j 2 pi cycles), accurate for any number of cycles.
Samples Phasors(const Eigen::ArrayXd& cycles);

/**
 * |sum_k z_k exp(-j 2 pi rate t_k)|^2 on an even grid of rates, at any packet times.
 *
 * The grid is cut into blocks. Shifting the samples to a block's centre leaves the same few
 * offsets in every block, and each offset's cosine and sine serve both of its signs, so the whole
 * grid is one small real matrix product.
 */
class Periodogram
{
  public:
    /// A grid a quarter of 1 / span fine that covers +-maxRate, for times in s about their mean.
    Periodogram(const Eigen::ArrayXd& times, double maxRate);

    /// The power at every rate of the grid.
    Eigen::ArrayXf GetPower(const Samples& samples) const;

    /// The rate in Hz at a possibly fractional position on the grid.
    double GetRate(double position) const;

  private:
    double m_step;
    Eigen::Index m_halfBlock;
    Eigen::Index m_blocks;
    Eigen::MatrixXf m_offsets; ///< packets by offsets: the cosines, then the sines
    Eigen::MatrixXf m_centres; ///< packets by blocks: the cosines, then the sines
};

} // namespace ns3::isac::internal

#endif // ISAC_PERIODOGRAM_H
