// SPDX-License-Identifier: GPL-2.0-or-later

#include "isac-response.h"

#include <algorithm>
#include <array>

namespace ns3::isac::internal
{

namespace
{

constexpr double SAMPLES_PER_RIPPLE = 8;
constexpr double MOST_SAMPLES = 4096; // in one band
constexpr double LEAST_POWER = 1e-30; // so that a level in dB stays finite
constexpr std::size_t BLOCK = 16;

using Block = std::array<double, BLOCK>;

/// One path's response at evenly spaced offsets, a block at a time so that it vectorises.
class Sweep
{
  public:
    Sweep(const Path& path, double first, double spacing)
        : m_value(path.gain * std::polar(1.0, -TWO_PI * first * path.delay))
    {
        const std::complex<double> turn = std::polar(1.0, -TWO_PI * spacing * path.delay);
        for (std::size_t i = 0; i < BLOCK; ++i, m_blockTurn *= turn)
        {
            m_re[i] = m_blockTurn.real();
            m_im[i] = m_blockTurn.imag();
        }
    }

    void AddNext(Block& re, Block& im)
    {
        const std::complex<double> value = m_value;
        for (std::size_t i = 0; i < BLOCK; ++i)
        {
            re[i] += value.real() * m_re[i] - value.imag() * m_im[i];
            im[i] += value.real() * m_im[i] + value.imag() * m_re[i];
        }
        m_value *= m_blockTurn;
    }

  private:
    std::complex<double> m_value; // at the start of the next block
    std::complex<double> m_blockTurn{1};
    Block m_re{}; // the turns within a block
    Block m_im{};
};

} // namespace

std::vector<double>
GetBandPowers(const std::vector<Path>& paths, double lowest, double width, std::size_t bands)
{
    double earliest = INFINITY;
    double latest = 0;
    for (const Path& path : paths)
    {
        earliest = std::min(earliest, path.delay);
        latest = std::max(latest, path.delay);
    }
    const double ripples = width * std::max(latest - earliest, 0.0);
    const auto samples = static_cast<std::size_t>(
        std::clamp(std::ceil(SAMPLES_PER_RIPPLE * ripples), 1.0, MOST_SAMPLES));
    const double spacing = width / samples;

    std::vector<Sweep> sweeps;
    sweeps.reserve(paths.size());
    for (const Path& path : paths)
    {
        sweeps.emplace_back(path, lowest + spacing / 2, spacing);
    }
    std::vector<double> powers(bands, LEAST_POWER);
    for (std::size_t first = 0; first < bands * samples; first += BLOCK)
    {
        Block re{};
        Block im{};
        for (Sweep& sweep : sweeps)
        {
            sweep.AddNext(re, im);
        }
        for (std::size_t i = 0; i < std::min(BLOCK, bands * samples - first); ++i)
        {
            powers[(first + i) / samples] += (re[i] * re[i] + im[i] * im[i]) / samples;
        }
    }
    return powers;
}

} // namespace ns3::isac::internal
