// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef ISAC_RESPONSE_H
#define ISAC_RESPONSE_H

// From a path's length to its phase, and from paths to their frequency response.

#include "ns3/isac-path.h"
#include "ns3/isac-units.h"

namespace ns3::isac::internal
{

/// The gain of a path of an amplitude and a length.
inline std::complex<double>
GainOf(double amplitude, double length, double wavelength)
{
    const double cycles = length / wavelength;
    return std::polar(amplitude, -TWO_PI * (cycles - std::floor(cycles)));
}

/**
 * The mean of |sum of gain exp(-j 2 pi offset delay)|^2 over each of some bands that lie side by
 * side. The lowest starts at an offset from the carrier; that and their width are in Hz.
 */
std::vector<double> GetBandPowers(const std::vector<Path>& paths,
                                  double lowest,
                                  double width,
                                  std::size_t bands);

} // namespace ns3::isac::internal

#endif // ISAC_RESPONSE_H
