// SPDX-License-Identifier: GPL-2.0-or-later

#include "isac-periodogram.h"

#include "ns3/isac-error.h"
#include "ns3/isac-limits.h"
#include "ns3/isac-units.h"

namespace ns3::isac::internal
{

namespace
{

/// The cosines, then the sines, of 2 pi (first + column * step) t, by a phasor recurrence.
Eigen::MatrixXf
PhasorTable(const Eigen::ArrayXd& times, double first, double step, Eigen::Index count)
{
    Eigen::MatrixXf table(times.size(), 2 * count);
    const Samples start = Phasors(times * first);
    const Samples turn = Phasors(times * step);
    table.col(0) = start.re;
    table.col(count) = start.im;
    for (Eigen::Index column = 1; column < count; ++column)
    {
        const auto re = table.col(column - 1).array();
        const auto im = table.col(count + column - 1).array();
        table.col(column) = re * turn.re - im * turn.im;
        table.col(count + column) = re * turn.im + im * turn.re;
    }
    return table;
}

} // namespace

Samples
Phasors(const Eigen::ArrayXd& cycles)
{
    // Whole cycles are removed in double precision; single is enough for what remains.
    const Eigen::ArrayXf phase = ((cycles - cycles.rint()) * TWO_PI).cast<float>();
    return {phase.cos(), phase.sin()};
}

Periodogram::Periodogram(const Eigen::ArrayXd& times, double maxRate)
    : m_step(0.25 / (times[times.size() - 1] - times[0]))
{
    const double half = maxRate / m_step;
    if (!(2 * half <= MAX_SEARCH_RATES))
    {
        Fail("searching rates up to ",
             maxRate,
             " Hz over ",
             0.25 / m_step,
             " s needs more than ",
             MAX_SEARCH_RATES,
             " grid points. Use a shorter window, or lower MaxSpeed and MaxDoppler.");
    }
    // Two points beyond each end let a peak at the limit show as one.
    m_blocks = static_cast<Eigen::Index>(std::ceil(std::sqrt((half + 2) / 3)));
    m_halfBlock = static_cast<Eigen::Index>(std::ceil((half + 2) / m_blocks));
    const double blockWidth = 2 * m_halfBlock * m_step;
    m_offsets = PhasorTable(times, m_step / 2, m_step, m_halfBlock);
    m_centres = PhasorTable(times, -(m_blocks - 1) * blockWidth / 2, blockWidth, m_blocks);
}

Eigen::ArrayXf
Periodogram::GetPower(const Samples& samples) const
{
    Eigen::MatrixXf shifted(samples.re.size(), 2 * m_blocks);
    for (Eigen::Index block = 0; block < m_blocks; ++block)
    {
        const auto cosine = m_centres.col(block).array();
        const auto sine = m_centres.col(m_blocks + block).array();
        shifted.col(2 * block) = samples.re * cosine + samples.im * sine;
        shifted.col(2 * block + 1) = samples.im * cosine - samples.re * sine;
    }
    const Eigen::MatrixXf sums = m_offsets.transpose() * shifted;

    Eigen::ArrayXf power(2 * m_halfBlock * m_blocks);
    for (Eigen::Index block = 0; block < m_blocks; ++block)
    {
        const auto reCos = sums.col(2 * block).head(m_halfBlock).array();
        const auto reSin = sums.col(2 * block).tail(m_halfBlock).array();
        const auto imCos = sums.col(2 * block + 1).head(m_halfBlock).array();
        const auto imSin = sums.col(2 * block + 1).tail(m_halfBlock).array();
        auto part = power.segment(2 * m_halfBlock * block, 2 * m_halfBlock);
        part.head(m_halfBlock) = ((reCos - imSin).square() + (imCos + reSin).square()).reverse();
        part.tail(m_halfBlock) = (reCos + imSin).square() + (imCos - reSin).square();
    }
    return power;
}

double
Periodogram::GetRate(double position) const
{
    return (position + 0.5 - m_halfBlock * m_blocks) * m_step;
}

} // namespace ns3::isac::internal
