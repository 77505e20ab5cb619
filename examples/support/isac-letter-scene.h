// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef ISAC_LETTER_SCENE_H
#define ISAC_LETTER_SCENE_H

// The random scenes of the letter by Ventura, Bhalli, Rossi and Pegoraro.

#include "../../model/internal/isac-random.h"

#include "ns3/isac-sounding.h"
#include "ns3/vector.h"

#include <complex>
#include <memory>
#include <string>

namespace ns3::isac::example::letter
{

/// One of the letter's three systems.
struct Band
{
    int ghz;           ///< its name
    double wavelength; ///< in m
    double topSpeed;   ///< in m/s
    double side;       ///< of the square, in m
    double resolution; ///< the coarsest bistatic range resolution allowed, in m
    double offsetStd;  ///< of the residual carrier offset in Hz, and of the phase offset in radians
    Sounding sounding;
    double oversampling; ///< the SNR counts the noise of this many times the bandwidth

    double GetTopDoppler() const;

    /// The longest period at which no phase difference can wrap, in s.
    double GetPeriod() const;
};

inline constexpr Band BAND_60{60, 0.005, 5, 20, 1, 0.22e6, {Sounding::GOLAY, 1760e6, 768}, 16};
inline constexpr Band BAND_28{28, 0.0107, 10, 50, 5, 0.12e6, {Sounding::FLAT_OFDM, 400e6, 3332}, 1};
inline constexpr Band BAND_5{5, 0.06, 20, 100, 5, 0.02e6, {Sounding::FLAT_OFDM, 160e6, 2048}, 1};

/// The packet times of a link, cut into windows.
struct PacketTimes
{
    std::string name;
    std::vector<std::vector<double>> windows; ///< in s after each window's start
};

/// What stays the same in all trials of one box of a plot.
struct Setting
{
    Band band{BAND_60};
    int staticPaths{2};
    double windowMs{16};
    double snrDb{5};               ///< of the line of sight
    double aoaStdDeg{5};           ///< the angles' error
    double periodFactor{1};        ///< the period over Band::GetPeriod
    bool lastingAngleError{false}; ///< whether it is drawn for each window, not for each packet
    bool rxMoves{true};
    std::shared_ptr<const PacketTimes> traffic{}; ///< in place of periodic packets, if not null

    /// The packet times of a trial, in s.
    std::vector<double> GetTimes(std::size_t trial) const;

    bool operator==(const Setting& other) const;
};

/// A path, in a frame where the line of sight arrives from +x.
struct Echo
{
    double azimuth{0};            ///< of its arrival, in radians
    long tap{0};                  ///< behind the line of sight
    std::complex<double> gain{1}; ///< at time 0
};

struct Scene
{
    static constexpr std::size_t LOS = 0;
    static constexpr std::size_t TARGET = 1;

    std::vector<Echo> paths; ///< the line of sight, the target, then the static ones
    double doppler{0};       ///< of the target, in Hz
    double speed{0};         ///< of the receiver, in m/s
    double heading{0};       ///< of the receiver, in radians

    Vector GetVelocity() const;
};

Scene DrawScene(const Setting& setting, internal::Random& random);

} // namespace ns3::isac::example::letter

#endif // ISAC_LETTER_SCENE_H
