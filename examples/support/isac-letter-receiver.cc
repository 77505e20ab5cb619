// SPDX-License-Identifier: GPL-2.0-or-later

#include "isac-letter-receiver.h"

#include "ns3/double.h"
#include "ns3/isac-units.h"
#include "ns3/object-factory.h"

#include <algorithm>

namespace ns3::isac::example::letter
{

namespace
{

/// The SNR of the line of sight in the sounding's bandwidth, in dB.
double
InBandSnrDb(const Setting& setting)
{
    return setting.snrDb + 10 * std::log10(setting.band.oversampling);
}

/// The letter knows the line of sight's angle exactly. A miscalibrated array would not.
double
AngleStdOf(const Setting& setting, std::size_t path)
{
    return path != Scene::LOS || setting.lastingAngleError ? setting.aoaStdDeg * DEGREE : 0;
}

/// The frequency at which a path turns, without the clock offsets, in Hz.
double
RateOf(const Scene& scene, std::size_t path, double wavelength)
{
    return (path == Scene::TARGET ? scene.doppler : 0) +
           scene.speed * std::cos(scene.heading - scene.paths[path].azimuth) / wavelength;
}

DirectionSeries
MeasureAngles(double azimuth,
              double deviation,
              bool lasting,
              std::size_t packets,
              internal::Random& random)
{
    const auto draw = [&] { return DirectionOf(azimuth + deviation * random.Normal()); };
    DirectionSeries series;
    series.perPacket.assign(packets, draw());
    for (std::size_t k = 1; k < packets && !lasting && deviation > 0; ++k)
    {
        series.perPacket[k] = draw();
    }
    return series;
}

} // namespace

Receiver::Receiver(const Setting& setting, bool waveform, int64_t stream)
    : m_setting(setting),
      m_angleErrors(stream),
      m_offsets(stream + 1)
{
    const Band& band = setting.band;
    m_ppdu.frequency = SPEED_OF_LIGHT / band.wavelength;
    m_ppdu.sounding = band.sounding;
    m_ppdu.snrDb = InBandSnrDb(setting);
    if (waveform)
    {
        m_sounder = std::make_unique<WaveformSounder>(band.sounding, stream + 2);
        return;
    }
    m_radio = CreateObject<Radio>();
    m_radio->SetAttribute("TimingOffset", TimeValue(Time(0)));
    m_radio->SetAttribute("CarrierOffset", DoubleValue(0));
    m_radio->SetAttribute("CarrierOffsetStd", DoubleValue(band.offsetStd));
    m_radio->SetAttribute("PhaseOffsetStd", DoubleValue(band.offsetStd / DEGREE));
    m_radio->SetAttribute("MaxExcessPath", DoubleValue(1)); // the shortest response: 12 taps on
    m_radio->AssignStreams(stream + 2);
}

Cir
Receiver::Sound(const ChannelTruth& channel, double time, std::size_t taps)
{
    if (m_radio)
    {
        m_ppdu.start = NanoSeconds(static_cast<int64_t>(std::llround(time * 1e9)));
        return m_radio->Sound(m_ppdu, channel);
    }
    const double carrierOffset = m_setting.band.offsetStd * m_offsets.Normal();
    const double phaseOffset = m_setting.band.offsetStd * m_offsets.Normal();
    std::vector<Path> paths = channel.paths;
    for (Path& path : paths)
    {
        path.gain *= std::polar(1.0, TWO_PI * carrierOffset * time + phaseOffset);
    }
    return m_sounder->Sound(paths, m_ppdu.snrDb, 0, taps);
}

PathWindow
Receiver::Observe(const Scene& scene, const std::vector<double>& times)
{
    PathWindow window;
    window.end = Seconds(m_setting.windowMs / 1e3);
    window.wavelength = m_setting.band.wavelength;
    window.times = times;
    ChannelTruth channel;
    std::vector<long> taps;
    std::vector<double> rates;
    for (std::size_t i = 0; i < scene.paths.size(); ++i)
    {
        // On whole taps neither the pulses nor the noise reach from one path to another, so the
        // radio may put the paths side by side and spare the empty taps between them.
        taps.push_back(m_radio ? i : scene.paths[i].tap);
        rates.push_back(RateOf(scene, i, window.wavelength));
        channel.paths.emplace_back().delay = taps[i] / m_ppdu.sounding.bandwidth;

        PathSeries& path = window.paths.emplace_back();
        path.name = std::to_string(i);
        path.role = i == Scene::LOS      ? PathRole::LOS
                    : i == Scene::TARGET ? PathRole::TARGET
                                         : PathRole::STATIC;
        path.gains.resize(times.size());
        path.arrival = MeasureAngles(scene.paths[i].azimuth,
                                     AngleStdOf(m_setting, i),
                                     m_setting.lastingAngleError,
                                     times.size(),
                                     m_angleErrors);
    }

    const long lastTap = *std::max_element(taps.begin(), taps.end());
    for (std::size_t k = 0; k < times.size(); ++k)
    {
        for (std::size_t i = 0; i < taps.size(); ++i)
        {
            channel.paths[i].gain =
                scene.paths[i].gain * std::polar(1.0, TWO_PI * rates[i] * times[k]);
        }
        const Cir cir = Sound(channel, times[k], lastTap + 1);
        for (std::size_t i = 0; i < taps.size(); ++i)
        {
            window.paths[i].gains[k] = cir.At(taps[i] - cir.firstTap);
        }
    }
    return window;
}

Ptr<Estimator>
MakeEstimator(const std::string& name, const Setting& setting)
{
    ObjectFactory factory;
    factory.SetTypeId(Estimator::Lookup(name));
    factory.Set("MaxSpeed", DoubleValue(setting.band.topSpeed));
    factory.Set("MaxDoppler", DoubleValue(setting.band.GetTopDoppler()));
    factory.Set("AngleStd", DoubleValue(setting.lastingAngleError ? setting.aoaStdDeg : 0));
    return factory.Create<Estimator>();
}

CramerRaoBound
GetBound(const Setting& setting, const Scene& scene, const std::vector<double>& times)
{
    BoundProblem problem;
    problem.wavelength = setting.band.wavelength;
    problem.times = times;
    if (setting.rxMoves)
    {
        problem.rxVelocity = scene.GetVelocity();
    }
    const double snr =
        std::pow(10, InBandSnrDb(setting) / 10) * setting.band.sounding.processingGain;
    for (std::size_t i = 0; i < scene.paths.size(); ++i)
    {
        BoundPath& path = problem.paths.emplace_back();
        path.isTarget = i == Scene::TARGET;
        path.snr = snr * std::norm(scene.paths[i].gain);
        path.arrival.direction = DirectionOf(scene.paths[i].azimuth);
        AngleError& error = path.arrival.azimuth;
        (setting.lastingAngleError ? error.perWindow : error.perPacket) = AngleStdOf(setting, i);
    }
    return GetCramerRaoBound(problem);
}

} // namespace ns3::isac::example::letter
